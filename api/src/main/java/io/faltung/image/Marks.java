package io.faltung.image;

import io.faltung.core.Grid;

/**
 * Finds the values that stand for missing data by their size: one or two that are huge, and a
 * million times beyond every other. No blur or lens gives that.
 *
 * @param huge the least magnitude of such a value, or infinity if there is none
 * @param least the least value
 * @param nextLeast the least but one, or zero if that is less
 * @param peak the greatest magnitude
 */
record Marks(double huge, double least, double nextLeast, double peak) {
  static final double HUGE = 1e9;
  private static final double BEYOND = 0x1p20;

  /** Looks at the finite values. */
  static <A> Marks of(Pixels<A> type, A values) {
    double first = 0;
    double second = 0;
    double third = 0;
    double least = 0;
    double nextLeast = 0;
    for (int i = 0, count = type.length(values); i < count; i++) {
      double value = type.get(values, i);
      double size = Math.abs(value);
      if (size > third && size != first && size != second && size < Double.POSITIVE_INFINITY) {
        third = Math.min(size, second);
        second = Math.max(second, Math.min(size, first));
        first = Math.max(first, size);
      }
      if (value < nextLeast && value != least && size < Double.POSITIVE_INFINITY) {
        nextLeast = Math.max(value, least);
        least = Math.min(value, least);
      }
    }
    return new Marks(
        standsApart(second, third)
            ? second
            : standsApart(first, second) ? first : Double.POSITIVE_INFINITY,
        least,
        nextLeast,
        first);
  }

  private static boolean standsApart(double size, double next) {
    return size >= HUGE && next > 0 && size / next >= BEYOND;
  }

  /** Tells whether the least value is one such as −9999, far below any noise. */
  boolean isLeastAMark() {
    return least <= -999 && least < 8 * nextLeast;
  }

  /** Returns a picture with NaN for each magnitude from some size on. */
  static <A> Grid<A> asGaps(Pixels<A> type, Grid<A> picture, double size) {
    if (size == Double.POSITIVE_INFINITY) {
      return picture;
    }
    A values = type.allocate(picture.size());
    for (int i = 0; i < picture.size(); i++) {
      double value = type.get(picture.data(), i);
      type.set(values, i, Math.abs(value) >= size ? Double.NaN : value);
    }
    return Grid.of(values, picture.shape());
  }
}
