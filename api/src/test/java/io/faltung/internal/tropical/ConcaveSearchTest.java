package io.faltung.internal.tropical;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.Witnesses;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ConcaveSearchTest extends FastPath {
  @Test
  void aConcaveSideGivesTheReferenceAndItsWitnesses() {
    Kind<long[]> kind = kind("MIN_PLUS longs", long[].class);
    for (int round = 0; round < 12; round++) {
      int m = 700 + random.nextInt(900);
      long[] k =
          LongStream.range(0, m)
              .map(v -> v < 3 ? Long.MAX_VALUE : Math.min(9 * v, 900 - 2 * v))
              .toArray();
      long[] x =
          random
              .longs(300 + random.nextInt(4000), 0, 2000)
              .map(v -> v % 7 == 0 ? Long.MAX_VALUE : v)
              .toArray();
      Convolution<long[]> c = kind.convolution().mode(round % 2 == 0 ? Mode.FULL : Mode.SAME);
      kind.check(c, Grid.of(x), Grid.of(k));
      kind.check(c, Grid.of(k), Grid.of(x));
      for (long[][] sides : List.of(new long[][] {x, k}, new long[][] {k, x})) {
        Witnesses<long[]> found = kind.convolution().witnesses(sides[0], sides[1]);
        for (int i = 0; i < found.values().length; i += 37) {
          int row = i;
          assertThat(found.splits()[i])
              .isEqualTo(
                  IntStream.range(
                          Math.max(0, i - sides[1].length + 1), Math.min(sides[0].length, i + 1))
                      .filter(
                          u ->
                              sides[0][u] < Long.MAX_VALUE
                                  && sides[1][row - u] < Long.MAX_VALUE
                                  && sides[0][u] + sides[1][row - u] == found.values()[row])
                      .findFirst()
                      .orElse(-1));
        }
      }
    }
  }

  @Test
  void aLongConcaveKernelIsSeen() {
    reaches(
        "concave kernel",
        kind("MAX_PLUS doubles", double[].class),
        Convolution.ofDoubles(Arithmetic.MAX_PLUS),
        Grid.of(random.doubles(3000, 0, 1e6).toArray()),
        Grid.of(IntStream.range(0, 2500).mapToDouble(v -> 0.25 * v * v).toArray()));
  }
}
