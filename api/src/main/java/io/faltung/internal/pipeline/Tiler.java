package io.faltung.internal.pipeline;

import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.BlockLeaf;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the tiles of a box. Small tiles stay in cache, but each repeats the work on its overlap.
 * So the box is halved again and again, on the axis where that repeats the least, and the tile on
 * that way with the least estimated time is taken. Under a kernel nearly as large as the picture,
 * that is the whole box.
 *
 * <p>The choice depends on the graph and the shape alone, so threads cannot change a result.
 */
final class Tiler<A> {
  /** What a worker holds should fit the second-level cache. In bytes. */
  private static final double CACHE = 800 << 10;

  /**
   * Above this many elements, tiles are halved even if that wastes work; for bands, above a quarter
   * of it.
   */
  private static final double MOST_HELD = 1 << 23;

  /**
   * Each time that what a worker holds doubles beyond the cache, its stages take this much longer.
   */
  private static final double SPILL = 0.11;

  /**
   * Planning a box anew, and the part of its last transform that is unused, cost as many copies.
   */
  private static final int BOX_START = 1 << 16;

  /**
   * Starting a row takes as long as this many of its elements, since memory is quick only on long
   * runs.
   */
  private static final int ROW_START = 300;

  /**
   * A tile that has only some channels of each pixel is read and written a sample at a time, and is
   * this much slower.
   */
  private static final double SPLIT_PIXELS = 2;

  private static final int SMALLEST_BAND = 4096;

  /** Cutting walks for the threads' sake may multiply the work by this. */
  private static final double MOST_WORK_FOR_THREADS = 1.02;

  /** A walk is not cut for the threads' sake into less work than this many copies. */
  private static final int SHORTEST_WALK = 1 << 20;

  private final Schedule<A> schedule;
  private final int[] box;
  private final int row;
  private final Intervals[] needs;
  private final Map<Long, long[]> extents = new HashMap<>();

  /**
   * A choice.
   *
   * @param row the last axis that is not channels
   */
  record Tiles(Cuts cuts, Walk walk, int row) {}

  Tiler(Schedule<A> schedule, int[] box) {
    this.schedule = schedule;
    this.box = box;
    needs = schedule.needs();
    int axis = box.length - 1;
    for (double pixel = box[axis]; axis > 0 && pixel <= Patch.MOST_CHANNELS; pixel *= box[axis]) {
      axis--;
    }
    row = axis;
  }

  /** Returns blocks for which the samples that must be fetched take no more than a bounded room. */
  Cuts blocks(double room) {
    int[] block = box;
    for (int[] half = box;
        half != null;
        half =
            fetched(block) > Math.min(Shapes.MAX_SIZE, Math.max(room, MOST_HELD))
                ? halved(block, -1, this::fetched)
                : null) {
      block = half;
    }
    return new Cuts(box, block);
  }

  /** Returns tiles for elements of this size, or the whole box if they have none. */
  Tiles tiles(int bytes) {
    Walk whole = Walk.whole(schedule);
    if (bytes == 0) {
      return new Tiles(new Cuts(box, box), whole, row);
    }
    int axis = walkAxis();
    if (axis >= 0) {
      Walk bands = Walk.inBands(schedule, axis, band(axis));
      int[] tile = shortened(quickest(bands, axis, bytes), bands);
      // Under a long chain of steps, the rows that they keep may be more than the tile has.
      if (held(tile, bands) < held(tile, whole)) {
        return new Tiles(new Cuts(box, tile), bands, row);
      }
    }
    return new Tiles(new Cuts(box, quickest(whole, -1, bytes)), whole, row);
  }

  private int[] quickest(Walk walk, int except, int bytes) {
    int[] best = box;
    double least = Double.POSITIVE_INFINITY;
    for (int[] tile = box; tile != null; ) {
      double held = held(tile, walk);
      double time =
          work(tile, 1 + SPILL * Math.max(0, Math.log(held * bytes / CACHE) / Math.log(2)));
      if (time < least || least == Double.POSITIVE_INFINITY) {
        best = tile;
        least = held > (except < 0 ? MOST_HELD : MOST_HELD / 4) ? Double.POSITIVE_INFINITY : time;
      }
      tile = held * bytes > CACHE ? halved(tile, except, each -> held(each, walk)) : null;
    }
    return best;
  }

  /**
   * Returns the first axis on which boxes overlap, or else the one before the rows; −1 for no
   * bands.
   */
  private int walkAxis() {
    int first = 0;
    for (Schedule.Node<A> node : schedule.nodes) {
      if (!node.stage.takesBands()) {
        return -1;
      }
      first = Math.max(first, node.lacks);
    }
    for (int axis = first; axis < row - 1; axis++) {
      for (Schedule.Node<A> node : schedule.nodes) {
        if (node.inputs.length > 0 && box[axis] > 1 && Walk.overlaps(node, 0, axis)) {
          return axis;
        }
      }
    }
    return row > first ? row - 1 : -1;
  }

  /** A band gives each stage a register block's rows, and enough elements to be worth starting. */
  private int band(int axis) {
    double zoom = 1;
    for (Schedule.Node<A> node : schedule.nodes) {
      zoom = Math.max(zoom, Math.rint((double) schedule.root().length(axis) / node.length(axis)));
    }
    double across = Shapes.volume(Arrays.copyOfRange(box, axis + 1, box.length));
    double rows = Math.max(BlockLeaf.VECTORS * Math.min(zoom, 8), SMALLEST_BAND / across);
    return (int) Shapes.roundedUp((long) rows, BlockLeaf.VECTORS);
  }

  /**
   * Returns the half of a tile, on any axis but one, that repeats the least work; null if none
   * gains room.
   */
  private int @Nullable [] halved(int[] tile, int except, ToDoubleFunction<int[]> holds) {
    double held = holds.applyAsDouble(tile);
    int[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < tile.length; axis++) {
      int[] half = Shapes.with(tile, axis, half(axis, tile[axis]));
      boolean allowed = axis != except && (held > MOST_HELD || mayCutForCache(axis, half[axis]));
      // A tile that is mostly overlap gains little room by being halved.
      if (allowed && holds.applyAsDouble(half) < 0.75 * held) {
        double work = work(half, 1) * (axis > row ? SPLIT_PIXELS : 1);
        best = work < least ? half : best;
        least = Math.min(least, work);
      }
    }
    return best;
  }

  /**
   * Pixels stay whole, and so do results that are stacked, to share their passes. An axis that a
   * pass runs along keeps a register block's rows.
   */
  private boolean mayCutForCache(int axis, int length) {
    for (Schedule.Node<A> node : schedule.nodes) {
      if (axis < node.lacks
          || (length < BlockLeaf.VECTORS
              && node.inputs.length > 0
              && Walk.overlaps(node, 0, axis))) {
        return false;
      }
    }
    return axis <= row;
  }

  /** Cuts long walks, so that there are tiles for every thread. */
  private int[] shortened(int[] across, Walk walk) {
    double most = MOST_WORK_FOR_THREADS * work(across, 1);
    for (int[] tile = across; ; ) {
      int length = (int) Shapes.roundedUp(Shapes.ceilDiv(tile[walk.axis], 2), walk.band);
      int[] half = Shapes.with(tile, walk.axis, length);
      if (length >= tile[walk.axis]
          || work(half, 1) > most
          || work(half, 1) / new Cuts(box, half).count() < SHORTEST_WALK) {
        return tile;
      }
      tile = half;
    }
  }

  private int half(int axis, int length) {
    int grain = 1;
    for (Schedule.Node<A> node : schedule.nodes) {
      grain = Math.max(grain, axis < node.lacks ? 1 : node.stage.grain(axis - node.lacks));
    }
    if (grain == 1 && axis >= row - 1) {
      grain =
          Math.min(
              axis == row ? 128 : BlockLeaf.VECTORS,
              Math.max(1, Integer.highestOneBit(length / 4)));
    }
    return (int) Math.min(length, Shapes.roundedUp(Shapes.ceilDiv(length, 2), grain));
  }

  /** Returns how many positions of each stage some outputs in the middle of an axis need. */
  private long[] extents(int axis, int outputs) {
    long key = (long) axis << 32 | outputs;
    long[] found = extents.get(key);
    if (found == null) {
      long from = (schedule.root().length(axis) - outputs) / 2;
      schedule.findNeeds(axis, from, from + outputs, needs);
      found = new long[schedule.nodes.size()];
      for (int place = 0; place < found.length; place++) {
        found[place] = needs[place].size();
      }
      extents.put(key, found);
    }
    return found;
  }

  /** Returns the elements of each stage that a tile needs, as if each row were so much longer. */
  private double[] volumes(int[] tile, int padding) {
    double[] volumes = new double[schedule.nodes.size()];
    Arrays.fill(volumes, 1);
    for (int axis = tile.length - 1; axis >= 0; axis--) {
      long[] lengths = extents(axis, tile[axis]);
      for (int place = 0; place < volumes.length; place++) {
        volumes[place] = volumes[place] * (double) lengths[place] + (axis == row ? padding : 0);
      }
    }
    return volumes;
  }

  /**
   * Returns the time that the box takes in such tiles, in copies of one element.
   *
   * @param slowdown of the stages that take bands; the others look after the cache by themselves
   */
  private double work(int[] tile, double slowdown) {
    double[] volumes = volumes(tile, ROW_START);
    double work = 0;
    for (int place = 0; place < volumes.length; place++) {
      Schedule.Node<A> node = schedule.nodes.get(place);
      work +=
          node.stage.cost()
              * (node.stage.takesBands()
                  ? slowdown * volumes[place]
                  : Math.max(volumes[place], volumes[node.inputs[0]]) + BOX_START);
    }
    return work * Shapes.volume(box) / Shapes.volume(tile);
  }

  /** Returns the elements that a worker holds while it walks a tile. */
  private double held(int[] tile, Walk walk) {
    int band = Math.min(walk.band, tile[walk.axis]);
    double[] volumes = volumes(Shapes.with(tile, walk.axis, band), 0);
    long[] first = extents(walk.axis, band);
    long[] second = extents(walk.axis, (int) Math.min(2L * band, tile[walk.axis]));
    double[] slots = new double[walk.slotCount];
    for (int place = 0; place < volumes.length; place++) {
      boolean thin = 2L * band <= tile[walk.axis] && first[place] > 0;
      // After the first band, a stage that keeps no rows holds only the new ones.
      long fresh = thin ? Math.max(1, second[place] - first[place]) : first[place];
      double share =
          (double) (walk.keeps[place] ? Window.rowsWithRoom(first[place], fresh) : fresh)
              / (double) Math.max(1, first[place]);
      slots[walk.slots[place]] = Math.max(slots[walk.slots[place]], share * volumes[place]);
    }
    double held = 0;
    for (double size : slots) {
      held += size;
    }
    return held;
  }

  private double fetched(int[] block) {
    double[] volumes = volumes(block, 0);
    double fetched = 0;
    for (int place = 0; place < volumes.length; place++) {
      fetched +=
          schedule.nodes.get(place).stage instanceof Source<A> source && !source.inMemory
              ? volumes[place]
              : 0;
    }
    return fetched;
  }
}
