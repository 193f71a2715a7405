package io.faltung.internal.morphology;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The Euclidean distance transform on a grid with any spacing, which can also say where each
 * distance leads. Along each axis it keeps the parabolas that are lowest somewhere. {@link
 * DistanceTransform} is the faster form for whole squares alone.
 */
public final class SpacedDistances {
  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final int LINES = 16;

  private final int stride;
  private final LowerEnvelope envelope;
  private final double[] heights;
  private final double[] least;
  private final int[] zeros;

  private SpacedDistances(int n, int stride, double spacing) {
    this.stride = stride;
    envelope = new LowerEnvelope(n, spacing * spacing, false);
    heights = new double[n];
    least = new double[n];
    zeros = new int[n];
  }

  /**
   * Returns the distance from each element to the nearest clear bit.
   *
   * @param spacing for each axis; 0 where no distance runs along it
   * @param nearest is filled with that bit's index, or −1
   */
  public static double[] toBackground(
      long[] foreground, int[] shape, double[] spacing, int @Nullable [] nearest, int threads) {
    double[] squares = new double[Shapes.size(shape)];
    for (int i = 0; i < squares.length; i++) {
      boolean set = foreground[i >> 6] << ~i < 0;
      squares[i] = set ? FAR : 0;
      if (nearest != null) {
        nearest[i] = set ? -1 : i;
      }
    }
    int[] strides = Shapes.strides(shape);
    for (int a = 0; a < shape.length && squares.length > 0; a++) {
      int n = shape[a];
      int stride = strides[a];
      double apart = spacing[a];
      int lines = apart == 0 ? 0 : squares.length / n;
      Workers.share(
          Shapes.ceilDiv(lines, LINES),
          squares.length > 1 << 16 ? threads : 1,
          scratch -> {
            SpacedDistances worker = new SpacedDistances(n, stride, apart);
            return group -> {
              for (int i = group * LINES; i < Math.min(lines, (group + 1L) * LINES); i++) {
                worker.transform(squares, nearest, i / stride * stride * n + i % stride);
              }
            };
          });
    }
    for (int i = 0; i < squares.length; i++) {
      squares[i] = Math.sqrt(squares[i]);
    }
    return squares;
  }

  private void transform(double[] squares, int @Nullable [] nearest, int at) {
    for (int u = 0; u < heights.length; u++) {
      heights[u] = squares[at + u * stride];
      zeros[u] = nearest == null ? 0 : nearest[at + u * stride];
    }
    envelope.compute(heights, 0, least);
    for (int x = 0; x < least.length && envelope.lowest[0] >= 0; x++) {
      squares[at + x * stride] = least[x];
      if (nearest != null) {
        nearest[at + x * stride] = zeros[envelope.lowest[x]];
      }
    }
  }
}
