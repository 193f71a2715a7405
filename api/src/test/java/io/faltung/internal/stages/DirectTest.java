package io.faltung.internal.stages;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.FastPath;
import io.faltung.Kernels;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.SampleType;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Geometry;
import io.faltung.internal.linear.DotProducts;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.Spacing;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectTest extends FastPath {
  /** Returns a domain whose planner has only a slow algorithm, so that each pass is direct. */
  private static <A> Domain<A> alone(Domain<A> all) {
    return all.keeping(
        algorithm -> algorithm instanceof Passes || algorithm instanceof DotProducts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          floats | 41 263 | 0 | 7 7 | SAME
          doubles | 301 71 | 0 | 4 5 | FULL
          floats | 21 401 3 | 0 | 5 3 1 | SAME
          doubles | 13 177 3 | 0 | 3 4 1 | VALID
          floats | 75 33 4 | 0 | 35 2 1 | SAME
          floats | 3 7 150 2 | 1 | 1 2 6 1 | FULL
          floats | 43 2100 3 | 0 | 9 4 1 | SAME
          doubles | 27 3100 | 0 | 8 2 | FULL
          doubles | 150 300 | 0 | 30 3 | VALID
          """)
  void agreesWithTheReference(String type, String n, int down, String m, Mode mode) {
    Kind<Object> kind = kind("SUM_PRODUCT " + type, Object.class);
    List<Factor<Object>> factors =
        IntStream.of(down, down + 1)
            .mapToObj(axis -> new Factor<>(axis, kind.grid(random, 0, shape(m)[axis]).data()))
            .toList();
    for (Boundary boundary : List.of(Boundary.ZERO, Boundary.MIRROR, Boundary.WRAP)) {
      Geometry g = Geometry.of(shape(n), shape(m), mode, null, boundary);
      Object signal =
          kind.grid(random, boundary.equals(Boundary.ZERO) ? 0.001 : 0, shape(n)).data();
      kind.agree(
          method -> {
            Object out = kind.domain().storage().allocate(g.outputs());
            Approach approach = method == Method.REFERENCE ? Approach.REFERENCE : Approach.DIRECT;
            separable(alone(kind.domain()), g, factors, approach, 1 + method.ordinal())
                .convolve(signal, out);
            return out;
          },
          n,
          g.taps());
    }
  }

  /** A region is read in place, and a buffer is copied. A mark anywhere must be noticed in both. */
  @ParameterizedTest
  @CsvSource({"0, 0", "10, 700", "17, 700", "18, 700", "20, 1", "20, 1499", "39, 700"})
  void samplesInPlaceGiveTheBitsOfACopy(int row, int column) {
    Geometry g = Geometry.of(shape("40 1500"), shape("5 3"), Mode.SAME, null, Boundary.MIRROR);
    PreparedJob<float[]> job =
        separable(
            alone(kind("SUM_PRODUCT floats", float[].class).domain()),
            g,
            List.of(
                new Factor<>(0, new float[] {1, 4, 6, 4, 2}),
                new Factor<>(1, new float[] {0.01f, 0.02f, 0.03f})),
            Approach.DIRECT,
            2);
    float[] all = Kernels.toFloats(random.doubles(50 * 1600).toArray());
    View<float[]> region = View.of(Grid.of(all, 50, 1600)).region(shape("3 9"), g.signal());
    for (float mark : new float[] {1, -Float.MAX_VALUE}) {
      all[(3 + row) * 1600 + 9 + column] = mark;
      FloatBuffer buffer = ByteBuffer.allocateDirect(4 * g.outputs()).asFloatBuffer();
      buffer.put(0, region.toGrid().data());
      float[] inPlace = new float[g.outputs()];
      float[] copied = new float[g.outputs()];
      job.convolve(region, View.of(Grid.of(inPlace, g.output())));
      job.convolve(View.of(buffer, g.signal()), View.of(Grid.of(copied, g.output())));
      assertThat(inPlace).isEqualTo(copied).doesNotContain(Float.NEGATIVE_INFINITY);
    }
  }

  @Test
  void bytesAreRoundedBandByBand() {
    float[] bell = Kernels.toFloats(Kernels.gaussian(0.5));
    Geometry g = Geometry.of(shape("555 331 3"), shape("5 5 1"), Mode.SAME, null, Boundary.REFLECT);
    PreparedJob<float[]> job =
        separable(
            alone(kind("SUM_PRODUCT floats", float[].class).domain()),
            g,
            List.of(new Factor<>(0, bell), new Factor<>(1, bell)),
            Approach.DIRECT,
            2);
    int[] samples = random.ints(g.outputs(), 0, 256).toArray();
    byte[] bytes = new byte[samples.length];
    IntStream.range(0, bytes.length).forEach(i -> bytes[i] = (byte) samples[i]);
    float[] reals = new float[g.outputs()];
    job.convolve(Kernels.toFloats(Arrays.stream(samples).asDoubleStream().toArray()), reals);
    byte[] rounded = new byte[reals.length];
    IntStream.range(0, reals.length).forEach(i -> rounded[i] = (byte) (int) Math.rint(reals[i]));
    byte[] out = new byte[g.outputs()];
    job.on(stored(SampleType.UNSIGNED_BYTE)).convolve(bytes, out);
    assertThat(out).isEqualTo(rounded);
  }

  private static <A> PreparedJob<A> separable(
      Domain<A> domain, Geometry g, List<Factor<A>> factors, Approach approach, int threads) {
    PreparedJob<A> job =
        PreparedJob.of(
            new Job<>(
                domain,
                g,
                Spacing.none(g.rank()),
                new KernelForm.Factors<>(factors),
                approach,
                0,
                null),
            threads);
    assertThat(job.choice().explanation().get())
        .containsAnyOf("REFERENCE", "in register blocks; then in register blocks");
    return job;
  }
}
