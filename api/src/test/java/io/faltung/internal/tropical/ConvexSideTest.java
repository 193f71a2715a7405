package io.faltung.internal.tropical;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.Witnesses;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConvexSideTest extends FastPath {
  private long[] convex(int n) {
    long[] values = random.longs(n, -1000, 1000).sorted().toArray();
    Arrays.parallelPrefix(values, Long::sum);
    return values;
  }

  @Test
  void convexSidesAreSeen() {
    Kind<long[]> longs = kind("MIN_PLUS longs", long[].class);
    Kind<double[]> doubles = kind("MAX_PLUS doubles", double[].class);
    long[] gappy =
        random.longs(1500, -99_999, 99_999).map(x -> x % 3 == 0 ? Long.MAX_VALUE : x).toArray();
    Arrays.fill(gappy, 100, 1400, Long.MAX_VALUE);
    long[] huge = Arrays.stream(gappy).map(x -> Math.min(x, Long.MAX_VALUE / 2)).toArray();
    for (long[] signal :
        List.of(random.longs(1500, -99_999, 99_999).toArray(), convex(1500), gappy, huge)) {
      long[] kernel = convex(1200);
      Arrays.fill(kernel, 0, 7, Long.MAX_VALUE);
      reaches("convex kernel", longs, longs.convolution(), Grid.of(signal), Grid.of(kernel));
      convexSignalNeedsNoFallback(longs, /* signal= */ kernel, /* kernel= */ signal);
      reaches(
          "convex kernel",
          longs,
          longs.convolution().axes(0).stride(2),
          Grid.of(signal, 750, 2),
          Grid.of(kernel));
      witnessed(Arithmetic.MIN_PLUS, signal, kernel);
      witnessed(Arithmetic.MIN_PLUS, kernel, signal);
      // Sums of these round, and tie after rounding.
      double[] rough =
          Arrays.stream(signal)
              .mapToDouble(x -> x == Long.MAX_VALUE ? -INF : x / 7e9 + 1e9)
              .toArray();
      double[] concave =
          Arrays.stream(kernel)
              .mapToDouble(x -> x == Long.MAX_VALUE ? -INF : -x * 0x1p-33)
              .toArray();
      reaches(
          "convex kernel",
          doubles,
          doubles.convolution().mode(Mode.SAME).boundary(Boundary.REFLECT),
          Grid.of(rough),
          Grid.of(concave));
      rough[77] = Double.NaN;
      reaches("convex kernel", doubles, doubles.convolution(), Grid.of(rough), Grid.of(concave));
    }
  }

  /**
   * The plan cannot know that the signal will be convex, so this gives the algorithm a fallback
   * that fails.
   */
  private static void convexSignalNeedsNoFallback(Kind<long[]> kind, long[] signal, long[] kernel) {
    Domain<long[]> domain = kind.domain();
    Geometry g =
        Geometry.of(
            new int[] {signal.length}, new int[] {kernel.length}, Mode.SAME, null, Boundary.ZERO);
    Candidate<long[]> fallback =
        new Candidate<>(
            Approach.DIRECT,
            () -> "",
            Double.MAX_VALUE,
            () -> {
              throw new AssertionError("the fallback ran");
            });
    long[] out = new long[signal.length];
    new ConvexSide<>(domain.tropical())
        .consider(Job.of(domain, g, kernel, Approach.AUTO).against(fallback))
        .prepare()
        .get()
        .convolve(
            new Signal<>(domain.storage(), signal, domain.fill(Boundary.ZERO, signal)),
            new Sink<>(domain.storage(), out),
            1);
    assertThat(out)
        .isEqualTo(
            kind.convolution().mode(Mode.SAME).method(Method.REFERENCE).apply(signal, kernel));
  }

  @Test
  void witnessesAreTheLowestBestSplit() {
    for (Arithmetic arithmetic :
        List.of(Arithmetic.MIN_PLUS, Arithmetic.MAX_PLUS, Arithmetic.MAX_MIN)) {
      long zero = arithmetic == Arithmetic.MIN_PLUS ? Long.MAX_VALUE : Long.MIN_VALUE;
      witnessed(
          arithmetic,
          random.longs(300, 0, 9).map(x -> x < 5 ? zero : x).toArray(),
          random.longs(77, 0, 9).toArray());
      witnessed(arithmetic, new long[] {zero, 1}, new long[] {2, zero});
    }
    assertThat(
            Convolution.ofDoubles(Arithmetic.MIN_PLUS)
                .witnesses(new double[] {1, Double.NaN, 1}, new double[] {0, 0})
                .splits())
        .containsExactly(0, 1, 1, 2);
  }

  private static void witnessed(Arithmetic arithmetic, long[] a, long[] b) {
    Witnesses<long[]> found = Convolution.ofLongs(arithmetic).witnesses(a, b);
    long zero = arithmetic == Arithmetic.MIN_PLUS ? Long.MAX_VALUE : Long.MIN_VALUE;
    int[] expected =
        IntStream.range(0, found.values().length)
            .map(
                w ->
                    IntStream.rangeClosed(Math.max(0, w - b.length + 1), Math.min(w, a.length - 1))
                        .filter(
                            u ->
                                a[u] != zero
                                    && b[w - u] != zero
                                    && found.values()[w]
                                        == (arithmetic == Arithmetic.MAX_MIN
                                            ? Math.min(a[u], b[w - u])
                                            : a[u] + b[w - u]))
                        .findFirst()
                        .orElse(-1))
            .toArray();
    assertThat(found.splits()).isEqualTo(expected);
  }
}
