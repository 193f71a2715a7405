package io.faltung.internal.pipeline;

import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stage with no input, whose samples a {@link Feed} gives.
 *
 * @param <A> the array
 */
public final class Source<A> extends Stage<A> {
  /** Whether all the samples are at hand. Otherwise they are fetched a block at a time. */
  final boolean inMemory;

  /** Creates a source. */
  public Source(long[] shape, boolean inMemory) {
    super(shape, List.of());
    this.inMemory = inMemory;
  }

  /** A box of samples that has been fetched. */
  static final class Piece<A> {
    final Signal<A> signal;
    private final long[] from;
    private final int[] shape;
    private final int[] rowMajor;
    private final @Nullable Layout layout;

    Piece(long[] from, int[] shape, Signal<A> signal) {
      this.from = from;
      this.shape = shape;
      this.signal = signal;
      rowMajor = Shapes.strides(shape);
      Layout own = signal.inPlace(shape);
      layout = own != null && isOrdered(own) ? own : null;
    }

    /** Leaves read rows forwards, and no two taps may share an offset. */
    private static boolean isOrdered(Layout layout) {
      int[] strides = layout.strides();
      boolean ordered = Shapes.width(strides) == 1;
      for (int axis = 1; axis < strides.length; axis++) {
        ordered &= strides[axis - 1] >= (long) strides[axis] * layout.shape()[axis];
      }
      return ordered;
    }

    boolean holds(long[] position) {
      boolean holds = true;
      for (int axis = 0; axis < from.length; axis++) {
        holds &= position[axis] >= from[axis] && position[axis] - from[axis] < shape[axis];
      }
      return holds;
    }

    private int offset(long[] position, int[] strides) {
      int offset = 0;
      for (int axis = 0; axis < from.length; axis++) {
        offset += (int) (position[axis] - from[axis]) * strides[axis];
      }
      return offset;
    }

    /** Points a patch at its box's samples where they lie, or tells that they must be copied. */
    boolean show(Patch<A> patch) {
      if (layout == null) {
        return false;
      }
      patch.data = signal.data();
      patch.at = layout.offset() + offset(patch.from, layout.strides());
      patch.limit = signal.storage().length(signal.data());
      System.arraycopy(layout.strides(), 0, patch.strides, 0, shape.length);
      return true;
    }
  }

  /** Its samples come from memory, and are mostly scanned as well. */
  @Override
  protected double cost() {
    return 3;
  }

  @Override
  protected void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker) {
    Piece<A> piece = worker.piece(this, out.from);
    piece
        .signal
        .into(worker.storage)
        .moveBox(
            out.shape,
            piece.signal.data(),
            piece.offset(out.from, piece.rowMajor),
            piece.rowMajor,
            out.data,
            out.at,
            out.strides);
  }
}
