package io.faltung.internal.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * How a worker goes through a tile: along one axis, a band at a time. A stage whose rows the next
 * band needs again keeps them in an array of its own. The others share arrays.
 */
final class Walk {
  /** The axis along which the bands follow one another. */
  final int axis;

  /** The outputs of a band on that axis. */
  final int band;

  /** For each stage, whether it keeps rows. */
  final boolean[] keeps;

  /** For each stage, the number of its array. */
  final int[] slots;

  final int slotCount;

  /** Returns the walk that takes a tile in one band. */
  static Walk whole(Schedule<?> schedule) {
    return new Walk(schedule, 0, Integer.MAX_VALUE, new boolean[schedule.nodes.size()]);
  }

  /** Returns the walk in bands along an axis that every stage has. */
  static Walk inBands(Schedule<?> schedule, int axis, int band) {
    int count = schedule.nodes.size();
    boolean[] keeps = new boolean[count];
    boolean[] beforeOverlap = new boolean[count];
    for (int place = count - 1; place >= 0; place--) {
      Schedule.Node<?> node = schedule.nodes.get(place);
      // Several readers may be at different rows, if one of them has to run ahead.
      keeps[place] |= beforeOverlap[place] && node.readers > 1;
      for (int i = 0; i < node.inputs.length; i++) {
        boolean overlaps = overlaps(node, i, axis);
        keeps[node.inputs[i]] |= overlaps;
        beforeOverlap[node.inputs[i]] |= overlaps || beforeOverlap[place];
      }
    }
    return new Walk(schedule, axis, band, keeps);
  }

  /**
   * Tells whether two neighbouring outputs in the middle of an axis need the same row of an input.
   */
  static boolean overlaps(Schedule.Node<?> node, int input, int axis) {
    long middle = node.length(axis) / 2;
    int own = axis - node.lacks;
    return middle > 0
        && node.stage.end(input, own, middle - 1, middle)
            > node.stage.first(input, own, middle, middle + 1);
  }

  private Walk(Schedule<?> schedule, int axis, int band, boolean[] keeps) {
    this.axis = axis;
    this.band = band;
    this.keeps = keeps;
    slots = new int[keeps.length];
    // The array that was given up last is taken first, since it is the likeliest to be in cache.
    Deque<Integer> free = new ArrayDeque<>();
    boolean[] freed = new boolean[keeps.length];
    int count = 0;
    for (int place = 0; place < slots.length; place++) {
      slots[place] = keeps[place] || free.isEmpty() ? count++ : free.pop();
      for (int input : schedule.nodes.get(place).inputs) {
        if (!keeps[input] && !freed[input] && schedule.nodes.get(input).lastReader == place) {
          freed[input] = true;
          free.push(slots[input]);
        }
      }
    }
    slotCount = count;
  }
}
