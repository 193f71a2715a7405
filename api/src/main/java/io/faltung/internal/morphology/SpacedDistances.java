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

  private final double weight;
  private final int n;
  private final int stride;

  /**
   * Of each parabola that is kept: its apex, its height there, its zero, and where it starts to be
   * lowest.
   */
  private final int[] apexes;

  private final double[] heights;
  private final int[] zeros;
  private final double[] starts;

  private SpacedDistances(int n, int stride, double spacing) {
    this.n = n;
    this.stride = stride;
    weight = spacing * spacing;
    apexes = new int[n];
    heights = new double[n];
    zeros = new int[n];
    starts = new double[n];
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
    int count = 0;
    for (int u = 0; u < n; u++) {
      double height = squares[at + u * stride];
      if (height == FAR) {
        continue;
      }
      while (count > 1 && crossing(count - 1, u, height) <= starts[count - 1]) {
        count--;
      }
      starts[count] = count == 0 ? -FAR : crossing(count - 1, u, height);
      apexes[count] = u;
      heights[count] = height;
      zeros[count++] = nearest == null ? 0 : nearest[at + u * stride];
    }
    for (int x = 0, k = 0; x < n && count > 0; x++) {
      while (k + 1 < count && starts[k + 1] < x) {
        k++;
      }
      double along = x - apexes[k];
      squares[at + x * stride] = heights[k] + weight * along * along;
      if (nearest != null) {
        nearest[at + x * stride] = zeros[k];
      }
    }
  }

  /** Returns where a parabola with its apex at u passes below one that is kept. */
  private double crossing(int kept, int u, double height) {
    return ((height - heights[kept]) / (weight * (u - apexes[kept])) + u + apexes[kept]) / 2;
  }
}
