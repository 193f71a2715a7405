package io.faltung.internal.pipeline;

import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.SumProductLeaves;

/**
 * The positions of one stage that a worker holds, and where they lie. On each axis they are some
 * intervals, packed side by side. They include the margins that its readers see beyond its edges.
 *
 * <p>The axis of the walk is outermost in the array. So a window slides on to the next band by
 * moving its start, and only now and then moves its rows back.
 */
final class Window<A> {

  final Schedule.Node<A> node;

  /** The positions that the readers need just now, on each axis. */
  final Intervals[] held;

  /**
   * Those of them that must be computed: they are within the stage's shape, and are not yet there.
   */
  final Intervals[] missing;

  private final Storage<A> storage;
  private final Walk walk;
  private final int lanes;
  private final int[] extents;
  private final int[] packed;
  private final int[] strides;
  private final int[] marginShape;
  private final int[] marginStrides;
  private A data;
  private int at;
  private int limit;

  /** The elements from the start of one position on the walk's axis to its end. */
  private int slab;

  /** How far a leaf may read past the last element. */
  private int slack;

  /** How far the first element that is no margin lies from the start of its row. */
  private int margin;

  /** The interval on the walk's axis that the array has, from {@link #at} on. */
  private long keptFrom;

  private long keptEnd;

  /** How many of the first positions on the walk's axis are there from the band before. */
  private int reused;

  private boolean borrowed;

  Window(Schedule.Node<A> node, Storage<A> storage, int lanes, Walk walk, int rank) {
    this.node = node;
    this.storage = storage;
    this.lanes = lanes;
    this.walk = walk;
    held = Intervals.each(rank);
    missing = Intervals.each(rank);
    extents = new int[rank];
    packed = new int[rank];
    strides = new int[rank];
    marginShape = new int[rank];
    marginStrides = new int[rank];
    data = storage.allocate(0);
  }

  /**
   * Returns the rows of an array for a window that has so many, of which some are new. Where few
   * are kept, moving them each time costs less than the cache that room to slide would take.
   */
  static long rowsWithRoom(long rows, long fresh) {
    return 2 * (rows - fresh) <= fresh ? rows : 2 * rows - fresh;
  }

  /** Starts a tile, once {@link #held} is set on every axis but the walk's. */
  void layOut(int row) {
    keptEnd = keptFrom;
    long stride = 1;
    for (int turn = held.length - 1; turn >= 0; turn--) {
      int axis = turn == 0 ? walk.axis : turn <= walk.axis ? turn - 1 : turn;
      stride = turn < row ? padded(stride, turn == row - 1) : stride;
      packed[axis] = Shapes.length(stride);
      if (turn > 0) {
        missing[axis].clear();
        missing[axis].addPart(held[axis], 0, node.length(axis));
        extents[axis] = Shapes.length(held[axis].size());
        stride *= extents[axis];
      }
    }
    extents[walk.axis] = 1;
    slab = Math.max(0, Shapes.span(extents, packed));
    margin = row == walk.axis ? 0 : held[row].index(0) * packed[row];
    slack =
        (BlockLeaf.VECTORS + 1)
            * (lanes * Patch.MOST_CHANNELS
                + (row == 0 || lanes == 0
                    ? 0
                    : Math.min(packed[row - 1], SumProductLeaves.PITCH * lanes)));
  }

  /**
   * Rows an odd number of vectors apart fall into different cache sets, and the leaves check fewer
   * bounds at one pitch. Short rows stay together, so that one run can cover many.
   */
  private long padded(long length, boolean isRow) {
    if (lanes == 0 || length < 4L * lanes) {
      return length;
    }
    long pitch = (long) SumProductLeaves.PITCH * lanes;
    boolean pitched = isRow && length <= pitch && length > pitch / 3;
    return pitched ? pitch : (Shapes.roundedUp(length, lanes) / lanes | 1) * lanes;
  }

  /**
   * Starts a band, once {@link #held} is set on the walk's axis, and finds what is missing there.
   */
  void findMissing(boolean keeps) {
    Intervals rows = held[walk.axis];
    boolean slides =
        keeps && rows.count() == 1 && rows.from(0) >= keptFrom && rows.from(0) < keptEnd;
    reused = slides ? (int) (Math.min(keptEnd, rows.end(0)) - rows.from(0)) : 0;
    extents[walk.axis] = Shapes.length(rows.size());
    missing[walk.axis].clear();
    missing[walk.axis].addPart(rows, slides ? Math.max(0, keptEnd) : 0, node.length(walk.axis));
  }

  boolean isEmpty() {
    for (int extent : extents) {
      if (extent == 0) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the positions are one box with no margin, and sets a patch to it if so. */
  boolean isOneBox(Patch<A> box) {
    for (int axis = node.lacks; axis < held.length; axis++) {
      if (held[axis].count() != 1 || !held[axis].isWithin(node.length(axis))) {
        return false;
      }
      box.from[axis - node.lacks] = held[axis].from(0);
      box.shape[axis - node.lacks] = extents[axis];
    }
    return true;
  }

  /** Lies in a caller's array for this band, where a patch of all its positions says. */
  void borrow(Patch<A> box) {
    data = box.data;
    at = box.at;
    limit = box.limit;
    System.arraycopy(box.strides, 0, strides, node.lacks, box.rank());
    borrowed = true;
    noteRows();
  }

  /** Lies in an array of the worker's for this band, with the rows that it keeps at its start. */
  void settle(Room<A> room, int slot) {
    int axis = walk.axis;
    if (borrowed && reused > 0) {
      // Only a source is kept in a caller's array, and it has no input that would have to know.
      findMissing(false);
    }
    int pitch = packed[axis];
    long size = (long) extents[axis] * pitch;
    long wanted = pitch * rowsWithRoom(extents[axis], extents[axis] - reused);
    A array = room.array(slot, Shapes.length(wanted + slack));
    int start = room.aligned(slot, margin);
    int from = reused == 0 ? start : at + (int) (held[axis].from(0) - keptFrom) * pitch;
    if (reused > 0 && (array != data || from + size > start + wanted)) {
      storage.moveRows(data, from, pitch, 1, array, start, pitch, reused, slab);
      from = start;
    }
    data = array;
    at = from;
    limit = at + (int) size + slack;
    System.arraycopy(packed, 0, strides, 0, packed.length);
    borrowed = false;
    noteRows();
  }

  private void noteRows() {
    Intervals rows = held[walk.axis];
    keptFrom = rows.from(0);
    keptEnd = rows.count() == 1 ? rows.end(0) : keptFrom;
  }

  /** Points a patch at where its box lies. */
  void locate(Patch<A> patch) {
    patch.data = data;
    patch.at = at;
    patch.limit = limit;
    for (int own = 0; own < patch.rank(); own++) {
      patch.strides[own] = strides[own + node.lacks];
      patch.at += held[own + node.lacks].index(patch.from[own]) * patch.strides[own];
    }
  }

  /**
   * Fills the new margins. Those of the walk's axis come last, and take the others' corners along.
   */
  void fillMargins() {
    Edge<A> edge = node.edge;
    for (int turn = 1; edge != null && turn <= held.length; turn++) {
      int axis = (walk.axis + turn) % held.length;
      Intervals positions = held[axis];
      long length = node.length(axis);
      for (int i = 0; i < positions.count() && !positions.isWithin(length); i++) {
        long from = positions.from(i) + (axis == walk.axis ? reused : 0);
        fill(edge, axis, from, Math.min(0, positions.end(i)));
        fill(edge, axis, Math.max(from, length), positions.end(i));
      }
    }
  }

  private void fill(Edge<A> edge, int axis, long from, long end) {
    long length = node.length(axis);
    int skipped = axis == walk.axis ? 0 : reused;
    int corner = at + skipped * strides[walk.axis];
    System.arraycopy(extents, 0, marginShape, 0, extents.length);
    marginShape[walk.axis] -= skipped;
    for (long position = from;
        position < end && marginShape[walk.axis] > 0;
        position += marginShape[axis]) {
      long source = BoundaryRuns.source(edge.boundary(), position, length);
      int direction = BoundaryRuns.direction(edge.boundary(), position, length);
      marginShape[axis] =
          (int)
              Math.min(
                  end - position,
                  BoundaryRuns.length(edge.boundary(), position, length, direction));
      for (int other = 0; other < strides.length; other++) {
        marginStrides[other] =
            source < 0 ? 0 : other == axis ? direction * strides[other] : strides[other];
      }
      storage.moveBox(
          marginShape,
          source < 0 ? edge.fill() : data,
          source < 0 ? 0 : corner + held[axis].index(source) * strides[axis],
          marginStrides,
          data,
          corner + held[axis].index(position) * strides[axis],
          strides);
    }
  }
}
