package io.faltung.internal.pipeline;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Pulls tiles through the stages, on one thread. For each band it goes back from the result to find
 * what each stage is missing, and then forwards to compute that. So a stage that two others read is
 * computed once.
 */
final class Walker<A> {
  /** The plain loops of a cold start do best on this many bands at once. */
  private static final int COLD_BANDS = 4;

  private final Schedule<A> schedule;
  private final Walk walk;
  private final int row;
  private final Worker<A> worker;
  private final Room<A> room;
  private final Target<A> target;
  private final @Nullable RealStorage<A> numbers;
  private final int lanes;
  private final List<Window<A>> windows = new ArrayList<>();
  private final List<Patch<A>> outputs = new ArrayList<>();
  private final List<List<Patch<A>>> inputs = new ArrayList<>();
  private final Intervals[] needs;
  private final int[] intervals;

  /** Whether a stage with several readers keeps rows. */
  private final boolean shares;

  /**
   * Prepares a worker.
   *
   * @param numbers those that elements are made of, if they are real or complex
   */
  Walker(
      Schedule<A> schedule,
      Tiler.Tiles tiles,
      Worker<A> worker,
      Target<A> target,
      @Nullable RealStorage<A> numbers) {
    this.schedule = schedule;
    this.worker = worker;
    this.target = target;
    this.numbers = numbers;
    walk = tiles.walk();
    row = tiles.row();
    Storage<A> storage = worker.storage;
    RealStorage<A> reals = storage instanceof RealStorage<A> type ? type : null;
    lanes = reals == null ? 0 : Providers.lanes(reals.bytes());
    room = worker.room;
    room.start(walk.slotCount, Shapes.volume(tiles.cuts().box()) >= 1 << 17 ? reals : null);
    A none = storage.allocate(0);
    boolean anyShares = false;
    for (Schedule.Node<A> node : schedule.nodes) {
      anyShares |= node.readers > 1 && walk.keeps[windows.size()];
      windows.add(new Window<>(node, storage, lanes, walk, schedule.rank));
      outputs.add(new Patch<>(node.stage.shape.length, none));
      List<Patch<A>> patches = new ArrayList<>();
      for (Stage<A> input : node.stage.inputs) {
        patches.add(new Patch<>(input.shape.length, none));
      }
      inputs.add(patches);
    }
    shares = anyShares;
    needs = schedule.needs();
    intervals = new int[schedule.rank];
  }

  /**
   * Computes a tile and returns null; or stops at the first hazard that it meets, and returns that.
   */
  @Nullable Hazard walk(long[] from, int[] shape) {
    for (int axis = 0; axis < from.length; axis++) {
      if (axis != walk.axis) {
        schedule.findNeeds(axis, from[axis], from[axis] + shape[axis], needs);
        for (int place = 0; place < windows.size(); place++) {
          windows.get(place).held[axis].set(needs[place]);
        }
      }
    }
    for (int place = 0; place < windows.size(); place++) {
      windows.get(place).layOut(row);
    }
    for (long top = from[walk.axis], end = top + shape[walk.axis], height;
        top < end;
        top += height) {
      Workers.checkInterrupt();
      height = (long) walk.band * (ColdStart.lasts() && walk.axis == row - 1 ? COLD_BANDS : 1);
      height = end - top < height + BlockLeaf.VECTORS ? end - top : height;
      findMissing(top, top + height);
      for (int place = 0; place < windows.size(); place++) {
        Hazard hazard = windows.get(place).isEmpty() ? null : update(place);
        if (hazard != null) {
          return hazard;
        }
      }
    }
    return null;
  }

  private void findMissing(long from, long end) {
    int axis = walk.axis;
    if (shares) {
      schedule.findNeeds(axis, from, end, needs);
    }
    for (int place = 0; place < windows.size(); place++) {
      windows.get(place).held[axis].clear();
    }
    windows.get(windows.size() - 1).held[axis].add(from, end);
    for (int place = windows.size() - 1; place >= 0; place--) {
      Window<A> window = windows.get(place);
      Schedule.Node<A> node = window.node;
      if (node.readers > 1 && walk.keeps[place]) {
        // It holds the rows between those that its readers are at, too.
        window.held[axis].addAll(needs[place]);
      }
      node.addSources(axis, window.held[axis], needs[windows.size()]);
      window.findMissing(walk.keeps[place]);
      for (int i = 0; i < node.inputs.length; i++) {
        node.addNeeds(i, axis, window.missing[axis], windows.get(node.inputs[i]).held[axis]);
      }
    }
  }

  /** Brings a stage's window to the band. */
  private @Nullable Hazard update(int place) {
    Window<A> window = windows.get(place);
    Patch<A> out = outputs.get(place);
    boolean last = place == windows.size() - 1;
    boolean borrows =
        window.isOneBox(out) && (last ? target.show(out) : showsSource(window.node, out));
    if (borrows) {
      window.borrow(out);
    } else {
      window.settle(room, walk.slots[place]);
    }
    for (boolean more = firstMissing(window); more; more = nextMissing(window)) {
      for (int own = 0, axis = window.node.lacks; own < out.rank(); own++, axis++) {
        out.from[own] = window.missing[axis].from(intervals[axis]);
        out.shape[own] = window.missing[axis].length(intervals[axis]);
      }
      window.locate(out);
      if (last || !borrows) {
        window.node.stage.compute(locateInputs(window.node, out, inputs.get(place)), out, worker);
      }
      if (last && !borrows) {
        target.write(out);
      }
      Hazard hazard = watch(window.node, out);
      if (hazard != null) {
        return hazard;
      }
    }
    window.fillMargins();
    return null;
  }

  /** A source is read where it lies if its rows are long, or follow one another. */
  private boolean showsSource(Schedule.Node<A> node, Patch<A> box) {
    if (!(node.inPlace
        && node.stage instanceof Source<A> source
        && worker.piece(source, box.from).show(box))) {
      return false;
    }
    int outer = box.outerAxes();
    return outer == 0 || box.run(outer) >= BlockLeaf.VECTORS * Math.max(8, lanes);
  }

  private boolean firstMissing(Window<A> window) {
    Arrays.fill(intervals, 0);
    for (Intervals positions : window.missing) {
      if (positions.count() == 0) {
        return false;
      }
    }
    return true;
  }

  private boolean nextMissing(Window<A> window) {
    for (int axis = intervals.length - 1; axis >= 0; axis--) {
      if (++intervals[axis] < window.missing[axis].count()) {
        return true;
      }
      intervals[axis] = 0;
    }
    return false;
  }

  private List<Patch<A>> locateInputs(Schedule.Node<A> node, Patch<A> out, List<Patch<A>> patches) {
    for (int i = 0; i < patches.size(); i++) {
      Patch<A> patch = patches.get(i);
      int lacks = out.rank() - patch.rank();
      boolean needed = true;
      for (int axis = 0; axis < out.rank(); axis++) {
        long first = node.stage.first(i, axis, out.from[axis], out.from[axis] + out.shape[axis]);
        long end = node.stage.end(i, axis, out.from[axis], out.from[axis] + out.shape[axis]);
        needed &= first < end;
        if (axis >= lacks) {
          patch.from[axis - lacks] = first;
          patch.shape[axis - lacks] = needed ? (int) (end - first) : 0;
        }
      }
      windows.get(node.inputs[i]).locate(patch);
    }
    return patches;
  }

  private @Nullable Hazard watch(Schedule.Node<A> node, Patch<A> box) {
    if (numbers == null || (node.limit == Double.POSITIVE_INFINITY && !node.watchedForGaps)) {
      return null;
    }
    boolean bounded =
        node.stage instanceof Source<A> source
            && worker.piece(source, box.from).signal.peak() < node.limit;
    return bounded ? null : Watch.find(node, box, numbers, worker.storage.parts());
  }
}
