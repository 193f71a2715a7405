package io.faltung.internal.morphology;

/**
 * The least of the parabolas f(u) + w·(x − u)² at each x of a line. Those that are lowest somewhere
 * are the lower convex hull of the points (u, f(u) + w·u²).
 */
final class LowerEnvelope {
  private final double weight;
  private final boolean whole;
  private final int[] apexes;

  /**
   * After {@link #compute}, the apex of the lowest parabola at each place, the first on ties; or
   * −1.
   */
  final int[] lowest;

  /** Prepares for lines of a length. If the heights are whole and the weight is 1, it is exact. */
  LowerEnvelope(int length, double weight, boolean whole) {
    this.weight = weight;
    this.whole = whole;
    apexes = new int[length];
    lowest = new int[length];
  }

  /** Takes heights from a place on, with +∞ where there is no parabola. */
  void compute(double[] heights, int at, double[] least) {
    int count = 0;
    for (int u = 0; u < apexes.length; u++) {
      if (heights[at + u] < Double.POSITIVE_INFINITY) {
        while (count > 1 && isHidden(heights, at, apexes[count - 2], apexes[count - 1], u)) {
          count--;
        }
        apexes[count++] = u;
      }
    }
    for (int x = 0, k = 0; x < apexes.length; x++) {
      while (k + 1 < count
          && height(heights, at, apexes[k + 1], x) < height(heights, at, apexes[k], x)) {
        k++;
      }
      lowest[x] = count == 0 ? -1 : apexes[k];
      least[x] = count == 0 ? Double.POSITIVE_INFINITY : height(heights, at, apexes[k], x);
    }
  }

  /** Tells whether the parabola at b is nowhere lower than both its neighbours, at a and c. */
  private boolean isHidden(double[] heights, int at, int a, int b, int c) {
    double first = height(heights, at, b, b) - height(heights, at, a, b);
    double second = height(heights, at, c, b) - height(heights, at, b, b);
    if (!whole) {
      return first * (c - b) >= second * (b - a);
    }
    // A cube of a length passes both a double and a long, so the products are compared in 128 bits.
    long leftHigh = Math.multiplyHigh((long) first, c - b);
    long rightHigh = Math.multiplyHigh((long) second, b - a);
    return leftHigh != rightHigh
        ? leftHigh > rightHigh
        : Long.compareUnsigned(((long) first) * (c - b), ((long) second) * (b - a)) >= 0;
  }

  private double height(double[] heights, int at, int apex, int x) {
    double distance = x - apex;
    return heights[at + apex] + weight * distance * distance;
  }
}
