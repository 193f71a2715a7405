package io.faltung.core.internal;

/**
 * Copies runs of elements, converting them on the way. It is all that geometry needs to know of an
 * element type.
 *
 * @param <A> the source array
 * @param <B> the target array
 */
@FunctionalInterface
public interface Mover<A, B> {
  /** Sets {@code target[to + i]} from {@code source[from + i × step]}. */
  void move(A source, int from, int step, B target, int to, int count);

  /** Moves a box between two layouts. */
  default void moveBox(
      int[] shape, A source, int from, int[] sourceStrides, B target, int to, int[] targetStrides) {
    int width = Shapes.width(shape);
    for (int row = 0, rows = Shapes.rows(shape); row < rows; row++) {
      move(
          source,
          from + Shapes.rowOffset(row, shape, sourceStrides),
          1,
          target,
          to + Shapes.rowOffset(row, shape, targetStrides),
          width);
    }
  }
}
