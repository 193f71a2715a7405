package io.faltung.image;

import io.faltung.Plan;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;

/**
 * Cuts the places of a window in a picture into equal tiles, of which the last on each axis
 * overlaps another.
 */
final class WindowTiles {
  /** The samples of a tile that stays in cache. */
  private static final int TILE = 1 << 17;

  /** The shapes of all the places, of those in a tile, and of the samples that a tile reads. */
  final int[] output;

  final int[] tileOutput;
  final int[] tile;
  private final int[] picture;
  private final int[] window;
  private final int[] counts;

  /**
   * Where a tile lies.
   *
   * @param source its first sample in the picture
   * @param target its first place among all
   * @param skipped how many of its first places on each axis are another tile's
   */
  record Corner(int source, int target, int[] skipped) {}

  WindowTiles(int[] picture, int[] window) {
    this.picture = picture;
    this.window = window;
    output = Boxes.each(window.length, axis -> picture[axis] - window[axis] + 1);
    counts = tileCounts(output, window);
    tileOutput = Boxes.each(window.length, axis -> (output[axis] - 1) / counts[axis] + 1);
    tile = Boxes.each(window.length, axis -> tileOutput[axis] + window[axis] - 1);
  }

  /** Cuts each long axis to an equal share of the room that the axes before it have left. */
  private static int[] tileCounts(int[] output, int[] window) {
    int[] counts = new int[output.length];
    double room = TILE;
    long longAxes = Arrays.stream(output).filter(length -> length > 4).count();
    for (int axis = 0; axis < output.length; axis++) {
      double side = Math.pow(room, 1.0 / Math.max(1, longAxes));
      counts[axis] =
          (int) Math.ceil(output[axis] / Math.max(3.0 * window[axis], side - window[axis]));
      if (output[axis] > 4) {
        room /= Math.min(side, (double) output[axis] / counts[axis] + window[axis]);
        longAxes--;
      }
    }
    return counts;
  }

  /**
   * Returns the correlation of a tile with some taps, whose error follows the tile's greatest
   * sample.
   */
  <A> Plan<A> correlation(Pixels<A> type, double[] taps, int threads) {
    A kernel = type.allocate(taps.length);
    type.narrow(taps, 0, kernel, 0, taps.length);
    return type.convolution()
        .mode(Mode.VALID)
        .correlate()
        .threads(threads)
        .within(Double.MAX_VALUE)
        .plan(Grid.of(kernel, window), tile);
  }

  int count() {
    return Shapes.size(counts);
  }

  Corner corner(int index) {
    int source = 0;
    int target = 0;
    int[] skipped = new int[tile.length];
    for (int axis = 0; axis < tile.length; axis++) {
      int wanted = index / Boxes.stride(counts, axis) % counts[axis] * tileOutput[axis];
      int first = Math.min(wanted, output[axis] - tileOutput[axis]);
      skipped[axis] = wanted - first;
      source += first * Boxes.stride(picture, axis);
      target += first * Boxes.stride(output, axis);
    }
    return new Corner(source, target, skipped);
  }

  /**
   * Returns where each row of a tile's places starts, from its first; −1 for those that are another
   * tile's.
   */
  int[] ownedRows(Corner corner) {
    return Boxes.rowStarts(tileOutput, output, (axis, i) -> i < corner.skipped[axis] ? -1 : i);
  }
}
