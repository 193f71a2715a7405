package io.faltung.internal.direct;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.Method;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SweepTest {
  private static final DoubleStorage TYPE = DoubleStorage.INSTANCE;
  private final Random random = new Random(1);

  /** Whole numbers, so that the order of a sum does not matter. */
  private double[] wholes(int[] shape) {
    return random.ints(Shapes.size(shape), -99, 99).asDoubleStream().toArray();
  }

  @ParameterizedTest
  @EnumSource(Sweep.Layout.class)
  void everyLayoutAgreesWithTheReference(Sweep.Layout layout) {
    int lanes = Stencil.lanes(TYPE);
    int channels = layout == Sweep.Layout.OVERLAPPED ? Math.min(3, lanes) : 3;
    for (int columns : new int[] {14, 33, 34, 101, 457}) {
      int[] n = {columns > 33 ? 19 : 5, columns, channels};
      int[] m = {3, 13, 1};
      double[] signal = wholes(n);
      double[] kernel = wholes(m);
      Geometry g = Geometry.of(n, m, Mode.VALID, null, Boundary.ZERO);
      Sweep<double[]> sweep = new Sweep<>(TYPE, lanes, layout, g);
      int[] strides = Shapes.strides(n);
      double[] out = new double[g.outputs()];
      sweep.cover(
          new Stencil<>(
              TYPE,
              sweep.vectorStride(strides),
              Shapes.offsets(m, strides),
              TYPE.reversed(kernel, kernel.length),
              false),
          g.output(),
          Arrays.copyOf(signal, signal.length + sweep.slack(strides)),
          0,
          strides,
          out,
          0,
          Shapes.strides(g.output()),
          Scratch.take());
      assertThat(out)
          .isEqualTo(
              Convolution.ofDoubles()
                  .mode(Mode.VALID)
                  .method(Method.REFERENCE)
                  .apply(Grid.of(signal, n), Grid.of(kernel, m))
                  .data());
    }
  }
}
