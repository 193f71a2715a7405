package io.faltung.internal.pipeline;

import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Sink;
import org.jspecify.annotations.Nullable;

/** Where a box of results goes. */
final class Target<A> {
  final Sink<A> sink;
  private final long[] corner;
  private final int[] rowMajor;
  private final @Nullable Layout layout;
  private final Mover<A, A> writer;

  Target(Sink<A> sink, long[] corner, int[] shape) {
    this.sink = sink;
    this.corner = corner;
    rowMajor = Shapes.strides(shape);
    Layout own = sink.converter() == null ? sink.layout().reshaped(shape) : null;
    layout = own != null && Shapes.width(own.strides()) == 1 ? own : null;
    writer = sink.writer();
  }

  /**
   * Points a patch at its box's place in the caller's array, or tells that it must be {@link #write
   * written}.
   */
  boolean show(Patch<A> patch) {
    if (layout == null) {
      return false;
    }
    patch.data = sink.data();
    patch.at = layout.offset() + offset(patch, layout.strides());
    System.arraycopy(layout.strides(), 0, patch.strides, 0, corner.length);
    return true;
  }

  void write(Patch<A> patch) {
    writer.moveBox(
        patch.shape,
        patch.data,
        patch.at,
        patch.strides,
        sink.data(),
        offset(patch, rowMajor),
        rowMajor);
  }

  private int offset(Patch<A> patch, int[] strides) {
    int offset = 0;
    for (int axis = 0; axis < corner.length; axis++) {
      offset += (int) (patch.from[axis] - corner[axis]) * strides[axis];
    }
    return offset;
  }
}
