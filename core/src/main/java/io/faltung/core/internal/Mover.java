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

  /** Returns the mover that hands what this one gives to another, through a short array. */
  default <C> Mover<A, C> then(Storage<B> between, Mover<B, C> next) {
    return new ChainedMover<>(this, between, next);
  }

  /** Moves several runs, each a stride after the one before it. */
  default void moveRows(
      A source,
      int from,
      int sourceStride,
      int step,
      B target,
      int to,
      int targetStride,
      int rows,
      int count) {
    if (count == 1 && targetStride == 1) {
      move(source, from, sourceStride, target, to, rows);
      return;
    }
    for (int row = 0; row < rows; row++) {
      move(source, from + row * sourceStride, step, target, to + row * targetStride, count);
    }
  }

  /** Moves a box between two layouts. In the target, the last axis has a stride of one. */
  default void moveBox(
      int[] shape, A source, int from, int[] sourceStrides, B target, int to, int[] targetStrides) {
    int axis = shape.length - 1;
    int step = sourceStrides[axis];
    int run = shape[axis];
    // Axes that follow on in both layouts, as pixels and their channels do, make one run.
    while (axis > 0 && sourceStrides[axis - 1] == run * step && targetStrides[axis - 1] == run) {
      run *= shape[--axis];
    }
    if (axis-- == 0) {
      move(source, from, step, target, to, run);
      return;
    }
    for (int plane = 0, planes = Shapes.count(shape, axis); plane < planes; plane++) {
      moveRows(
          source,
          from + Shapes.offset(plane, shape, sourceStrides, axis),
          sourceStrides[axis],
          step,
          target,
          to + Shapes.offset(plane, shape, targetStrides, axis),
          targetStrides[axis],
          shape[axis],
          run);
    }
  }
}
