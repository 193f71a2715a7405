package io.faltung.internal.morphology;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.TropicalLeaves;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The exact Euclidean distance transform. Squared distance is min-plus convolution with a parabola,
 * which separates by axis; the squares are whole numbers, held exactly in doubles.
 */
public final class DistanceTransform {
  private static final double FAR = Double.POSITIVE_INFINITY;

  /** Up to this distance, trying every neighbour in vectors beats the lower envelope's branches. */
  private static final int NEAR = 48;

  private static final int LINES = 16;

  private final TropicalLeaves<double[]> leaves =
      Providers.chosen().tropical(DoubleStorage.INSTANCE);
  private final BlockLeaf<double[]> minPlus = leaves.block(Arithmetic.MIN_PLUS, false);
  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final int block = BlockLeaf.VECTORS * leaves.lanes();
  private final int[] offsets = IntStream.rangeClosed(-NEAR, NEAR).toArray();
  private final double[] parabola =
      Arrays.stream(offsets).mapToDouble(d -> (double) d * d).toArray();
  private final int n;

  /** One line, from index {@link #NEAR}, with {@link #FAR} on both sides. */
  private final double[] line;

  private final double[] result;
  private final double[] range = new double[2];
  private final LowerEnvelope envelope;

  private DistanceTransform(int n) {
    this.n = n;
    line = new double[Shapes.length((long) n + 2 * NEAR + block)];
    Arrays.fill(line, FAR);
    result = new double[n + block];
    envelope = new LowerEnvelope(n, 1, true);
  }

  /** Returns the distance from each element to the nearest clear bit. */
  public static double[] toBackground(long[] foreground, int[] shape, int threads) {
    double[] d = new double[Shapes.size(shape)];
    if (d.length == 0) {
      return d;
    }
    int[] strides = Shapes.strides(shape);
    alongFirstAxis(foreground, d, strides[0]);
    for (int a = 1; a < shape.length; a++) {
      int axis = a;
      int stride = strides[axis];
      int lines = d.length / shape[axis];
      Workers.share(
          Shapes.ceilDiv(lines, LINES),
          d.length > 1 << 16 ? threads : 1,
          scratch -> {
            DistanceTransform worker = new DistanceTransform(shape[axis]);
            return group -> {
              for (int i = group * LINES; i < Math.min(lines, (group + 1L) * LINES); i++) {
                worker.transform(
                    d,
                    i / stride * stride * shape[axis] + i % stride,
                    stride,
                    axis == 1,
                    axis == shape.length - 1);
              }
            };
          });
    }
    return d;
  }

  private static void alongFirstAxis(long[] foreground, double[] d, int stride) {
    for (int i = 0; i < d.length; i++) {
      // A mask on the bits, because a branch on a noisy picture is mispredicted half the time.
      long keep = foreground[i >> 6] << ~i >> 63;
      d[i] =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(i < stride ? FAR : d[i - stride] + 1) & keep);
    }
    for (int i = d.length - 1 - stride; i >= 0; i--) {
      d[i] = Math.min(d[i], d[i + stride] + 1);
    }
  }

  /**
   * Takes the lower envelope along one line.
   *
   * @param square whether the line holds distances, as after the first axis, and not their squares
   * @param root whether to store distances, as after the last axis
   */
  private void transform(double[] d, int at, int stride, boolean square, boolean root) {
    for (int i = 0; i < n; i++) {
      double value = d[at + i * stride];
      line[NEAR + i] = square ? value * value : value;
    }
    scan.range(line, NEAR, NEAR + n, range);
    double reach = Math.sqrt(range[1]);
    if (reach <= Math.min(NEAR, 12 * leaves.lanes())) {
      for (int x = 0; x < n; x += block) {
        minPlus.accumulate(
            line,
            NEAR + x,
            0,
            offsets,
            parabola,
            NEAR - (int) reach,
            NEAR + 1 + (int) reach,
            result,
            x,
            0,
            false);
      }
    } else {
      envelope.compute(line, NEAR, result);
    }
    for (int i = 0; root && i < n; i++) {
      result[i] = Math.sqrt(result[i]);
    }
    for (int i = 0; i < n; i++) {
      d[at + i * stride] = result[i];
    }
  }
}
