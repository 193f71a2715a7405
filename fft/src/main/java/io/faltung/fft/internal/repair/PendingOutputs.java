package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;

/** Finds the outputs that are still NaN. */
final class PendingOutputs {
  /** Rows are looked at in runs of this length. */
  static final int RUN = 64;

  private static final int LONG_RUN = 16 * RUN;

  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final Box found;
  private final int[] position;

  /** A stretch of every row that is known to have none. */
  final Box skipped = new Box(1);

  /** How many there are, and in how many runs. */
  int count;

  int runs;

  /** How many of them have hardly any others beside them. */
  int scattered;

  /** The longest stretch of the first axis that has none, and where it ends. */
  int gap;

  int gapEnd;

  PendingOutputs(int rank) {
    found = new Box(rank);
    position = new int[rank];
  }

  /** Returns how many values of a run are not finite. */
  int in(double[] values, int from, int to) {
    return to - from - scan.countBelow(values, from, to, Double.POSITIVE_INFINITY);
  }

  /**
   * Shrinks a box to the least that holds all of its pending outputs, and tells whether there are
   * any.
   */
  boolean shrink(Plane outputs, Box box) {
    Arrays.fill(found.from, Integer.MAX_VALUE);
    Arrays.fill(found.to, Integer.MIN_VALUE);
    count = 0;
    runs = 0;
    scattered = 0;
    gap = 0;
    int width = box.width();
    for (int row = 0, rows = box.rows(); row < rows; row++) {
      int at = outputs.at(box.locate(row, position));
      for (int x = 0; x < width; x += LONG_RUN) {
        int end = Math.min(width, x + LONG_RUN);
        int origin = box.from[box.last];
        if (skipped.from[0] <= origin + x && origin + end <= skipped.to[0]) {
          continue;
        }
        // A run that is pending at one end only is sure to be counted in pieces.
        boolean mixed =
            Double.isFinite(outputs.data[at + x]) != Double.isFinite(outputs.data[at + end - 1]);
        if (!mixed) {
          int some = in(outputs.data, at + x, at + end);
          mixed = some > 0 && some < end - x;
          note(outputs.data, at, x, end, mixed ? 0 : some);
        }
        for (int from = x; mixed && from < end; from += RUN) {
          note(
              outputs.data,
              at,
              from,
              Math.min(end, from + RUN),
              in(outputs.data, at + from, at + Math.min(end, from + RUN)));
        }
      }
    }
    if (count > 0) {
      box.set(found);
    }
    return count > 0;
  }

  /**
   * Counts some pending outputs in a run of a row, and widens the box that has been found to them.
   */
  private void note(double[] values, int row, int from, int to, int some) {
    if (some == 0) {
      return;
    }
    int last = found.last;
    int origin = position[last];
    int first = from;
    int end = to;
    while (origin + first < found.from[last] && Double.isFinite(values[row + first])) {
      first++;
    }
    while (origin + end > found.to[last] && Double.isFinite(values[row + end - 1])) {
      end--;
    }
    int place = last == 0 ? origin + first : position[0];
    if (count > 0 && place - found.to[0] > gap) {
      gap = place - found.to[0];
      gapEnd = place;
    }
    for (int axis = 0; axis <= last; axis++) {
      found.from[axis] = Math.min(found.from[axis], axis == last ? origin + first : position[axis]);
      found.to[axis] = Math.max(found.to[axis], axis == last ? origin + end : position[axis] + 1);
    }
    count += some;
    scattered += some <= RUN / 8 && to - from > RUN / 2 ? some : 0;
    runs += Shapes.ceilDiv(to - from, RUN);
  }

  /**
   * Finds some of the pending outputs of the box that was last shrunk. They are spread evenly, but
   * with no fixed step, which could keep to one phase of a lattice.
   */
  void pick(Plane outputs, Box box, int[][] places) {
    int picked = 0;
    int passed = 0;
    for (int row = 0, rows = box.rows(); row < rows && picked < places.length; row++) {
      int at = outputs.at(box.locate(row, position));
      for (int x = 0; x < box.width(); x += LONG_RUN) {
        int end = Math.min(box.width(), x + LONG_RUN);
        int some = in(outputs.data, at + x, at + end);
        for (; picked < places.length && rankOf(picked, places.length) < passed + some; picked++) {
          int i = x;
          for (int left = rankOf(picked, places.length) - passed; ; i++) {
            if (!Double.isFinite(outputs.data[at + i]) && left-- == 0) {
              break;
            }
          }
          System.arraycopy(position, 0, places[picked], 0, position.length);
          places[picked][box.last] += i;
        }
        passed += some;
      }
    }
  }

  private int rankOf(int pick, int picks) {
    double goldenRatio = (1 + Math.sqrt(5)) / 2;
    return (int) ((pick + (pick + 1) * goldenRatio % 1) / picks * count);
  }

  /** Sets every pending output of a box to zero. */
  void clear(Plane outputs, Box box) {
    LevelLeaves leaves = Providers.chosen().levels();
    for (int row = 0, rows = box.rows(); row < rows; row++) {
      int at = outputs.at(box.locate(row, position));
      leaves.keepBelow(outputs.data, at, LEAST_NAN, false, outputs.data, at, box.width());
    }
  }

  /**
   * As a limit on magnitudes, which are compared by their bits, it keeps infinities and drops NaN.
   */
  private static final double LEAST_NAN = Double.longBitsToDouble(0x7ff8_0000_0000_0000L);
}
