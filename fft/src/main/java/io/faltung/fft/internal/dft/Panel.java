package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.PanelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.Transposer;

/**
 * One worker's lines in the layout of {@link PanelLeaves}, with room for a second copy. Lines that
 * are runs are transposed into it. Others are taken as columns, whose rows need only their parts
 * parted.
 *
 * @param <A> doubles or floats
 */
final class Panel<A> {
  private final RealStorage<A> type;
  private final PanelLeaves<A> leaves;
  private final int lanes;

  private final Transposer<A> transposer;
  private final int[] starts;

  final A data;

  /** Where the panel starts in {@link #data}. */
  int at;

  /** Where the room for the other copy starts. */
  int spare;

  Panel(RealStorage<A> type, PanelLeaves<A> leaves, int length, Scratch scratch) {
    this.type = type;
    this.leaves = leaves;

    lanes = leaves.lanes();
    transposer = new Transposer<>(leaves);
    starts = new int[lanes];
    int size = size(length, lanes);
    data = scratch.get(Slot.PATCH, type, 2 * size + lanes);
    at = Alignment.of(Providers.chosen().scan(type), data, size, 16.0 * size);
    spare = at + size;
  }

  /**
   * Returns the room for a panel, with one more element for a real spectrum. A gap keeps it out of
   * the next one's cache sets.
   */
  static int size(int length, int lanes) {
    return (2 * length + 9) * lanes;
  }

  /** Returns the line that a lane holds: the order in which parting re from im leaves them. */
  static int lineOf(int lane, int lanes) {
    return lane / 2 + lane % 2 * lanes / 2;
  }

  /** Makes the other copy the panel. */
  void turnOver() {
    int old = at;
    at = spare;
    spare = old;
  }

  /** Finds where each lane's line has one of its numbers. Lanes beyond the last line repeat it. */
  private int[] locate(Lines<A> lines, int number) {
    for (int lane = 0; lane < lanes; lane++) {
      starts[lane] = lines.starts[Math.min(lineOf(lane, lanes), lines.count - 1)] + number;
    }
    return starts;
  }

  /** Reads the first elements of some lines, and spoils the spare room. */
  void load(Lines<A> lines, int length) {
    if (lines.areSideBySide()) {
      leaves.transposePairs(lines.data, lines.starts[0], lines.step, data, at, 2 * lanes, length);
    } else if (lines.areRuns() && 2 * length >= lanes) {
      transposer.intoPanel(lines.data, locate(lines, 0), data, at, 2 * length / lanes);
      if (2 * length % lanes > 0) {
        // The last square overlaps the one before it.
        int last = 2 * length - lanes;
        transposer.intoPanel(lines.data, locate(lines, last), data, at + last * lanes, 1);
      }
    } else {
      for (int line = 0, run; line < lines.count; line += run) {
        run = lines.neighbours(line);
        type.moveRows(
            lines.data,
            lines.starts[line],
            lines.step,
            lines.imaginary,
            data,
            spare + 2 * line,
            2 * lanes,
            length,
            2 * run);
      }
      leaves.transposePairs(data, spare, 2 * lanes, data, at, 2 * lanes, length);
    }
  }

  /** Writes the first elements out, and spoils the panel and the spare room. */
  void store(Lines<A> lines, int length) {
    if (lines.areSideBySide()) {
      leaves.transposePairs(data, at, 2 * lanes, lines.data, lines.starts[0], lines.step, length);
    } else if (lines.areRuns() && 2 * length >= lanes) {
      if (2 * length % lanes > 0) {
        int last = 2 * length - lanes;
        type.move(data, at + last * lanes, 1, data, spare, lanes * lanes);
        transposer.outOfPanel(data, spare, lines.data, locate(lines, last), 1);
      }
      transposer.outOfPanel(data, at, lines.data, locate(lines, 0), 2 * length / lanes);
    } else {
      leaves.transposePairs(data, at, 2 * lanes, data, spare, 2 * lanes, length);
      for (int line = 0, run; line < lines.count; line += run) {
        run = lines.neighbours(line);
        for (int part = 0; part < (lines.imaginary == 1 ? 1 : 2); part++) {
          type.moveRows(
              data,
              spare + 2 * line + part,
              2 * lanes,
              1,
              lines.data,
              lines.starts[line] + part * lines.imaginary,
              lines.step,
              length,
              lines.imaginary == 1 ? 2 * run : 1);
        }
      }
    }
  }
}
