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
import io.faltung.simd.Simd;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
      check(layout, new int[] {columns > 33 ? 19 : 5, columns, channels}, new int[] {3, 13, 1});
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 3", "1, 1", "2, 1", "3, 1", "4, 1", "5, 1", "6, 1", "7, 1", "8, 1", "9, 1"})
  void fewTapsDownTheRowsAgreeWithTheReference(int height, int width) {
    for (int[] n : new int[][] {{9, 130, 2}, {16, 133, 2}, {29, 101, 3}, {17, 1500, 3}}) {
      int[] m = {height, width, 1};
      boolean hasLeaf = check(Sweep.Layout.ROWS, n, m);
      assertThat(hasLeaf).isEqualTo(Simd.isVectorized());
    }
  }

  /** Compares a sweep with the reference, and tells whether it had a leaf for few taps down. */
  private boolean check(Sweep.Layout layout, int[] n, int[] m) {
    double[] signal = wholes(n);
    double[] kernel = wholes(m);
    Geometry g = Geometry.of(n, m, Mode.VALID, null, Boundary.ZERO);
    Sweep<double[]> sweep = new Sweep<>(TYPE, Stencil.lanes(TYPE), layout, g);
    int[] strides = Shapes.strides(n);
    double[] out = new double[g.outputs()];
    sweep.cover(
        new Stencil<>(
            sweep,
            strides,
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
    return LeafKind.of(sweep, g) == LeafKind.FEW_DOWN;
  }
}
