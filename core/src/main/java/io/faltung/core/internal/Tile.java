package io.faltung.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * The box of outputs that one worker is computing. A worker moves one instance from box to box, so
 * that a call allocates nothing for each.
 *
 * @param <A> the array
 */
public final class Tile<A> {
  /** The whole job's geometry. */
  public final Geometry geometry;

  /** The whole signal. */
  public final Signal<A> signal;

  /** The worker's own arrays. */
  public final Scratch scratch;

  /** The first output's index on each axis. */
  public final int[] origin;

  /** The number of outputs on each axis. */
  public final int[] shape;

  /** Where the patch, the box of samples that these outputs read, starts in the signal. */
  public final long[] from;

  /** The shape of the patch. */
  public final int[] extent;

  /** Where the outputs go. */
  public final A out;

  /** The layout of {@link #out}. */
  public final int[] outStrides;

  /** The threads that this tile may use: more than one only if it is the job's only tile. */
  public int threads = 1;

  /**
   * Where aligned vectors start in this worker's patch, once a kernel has looked; −1 until then.
   */
  public int aligned = -1;

  /** Where the signal lies in its own array, or null if it must be copied out. */
  public final @Nullable Layout signalLayout;

  /** The absolute error that the caller allows in each output. */
  public double tolerance;

  /** Whatever a kernel keeps from one of this worker's tiles to the next. */
  public @Nullable Object state;

  /** The first output's place in {@link #out}. */
  public int outAt;

  Tile(Geometry geometry, Signal<A> signal, Scratch scratch, A out, int[] outStrides) {
    this.geometry = geometry;
    this.signal = signal;
    this.scratch = scratch;
    this.out = out;
    this.outStrides = outStrides;
    signalLayout = signal.inPlace(geometry.signal());
    origin = new int[geometry.rank()];
    shape = new int[geometry.rank()];
    from = new long[geometry.rank()];
    extent = new int[geometry.rank()];
  }

  void place(int axis, int first, int count) {
    origin[axis] = first;
    shape[axis] = count;
    from[axis] = (long) first * geometry.stride()[axis] - geometry.before(axis);
    extent[axis] = Shapes.length(geometry.extent(axis, count));
  }

  /** Returns where the patch starts in the signal's own array, or −1 if it must be copied out. */
  public int inPlace() {
    if (signalLayout == null) {
      return -1;
    }
    int at = signalLayout.offset();
    for (int axis = 0; axis < from.length; axis++) {
      if (from[axis] < 0 || from[axis] + extent[axis] > geometry.signal()[axis]) {
        return -1;
      }
      at += (int) from[axis] * signalLayout.strides()[axis];
    }
    return at;
  }

  /** Copies the patch to the start of a target laid out with these strides. */
  public void read(A target, int[] strides) {
    read(signal.storage(), target, strides);
  }

  /** Converts the patch to the start of a target laid out with these strides. */
  public <B> void read(Mover<A, B> mover, B target, int[] strides) {
    signal.read(geometry, from, extent, mover, target, 0, strides);
  }

  /** Moves finished outputs, laid out with these strides, to where they belong. */
  public <B> void write(Mover<B, A> mover, B source, int at, int[] strides) {
    mover.moveBox(shape, source, at, strides, out, outAt, outStrides);
  }

  /** As {@link #write}, from a box that also holds the outputs which the strides pass over. */
  public <B> void pick(Mover<B, A> mover, B source, int at, int[] strides) {
    write(
        mover, source, at, geometry.strided() ? Shapes.times(strides, geometry.stride()) : strides);
  }
}
