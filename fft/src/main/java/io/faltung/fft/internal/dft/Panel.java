package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.PanelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.Transposer;

/**
 * One worker's lines in the layout of {@link PanelLeaves}, with room for a second copy. Whole
 * vectors are moved where lines are runs or lie side by side, and single numbers otherwise.
 *
 * @param <A> doubles or floats
 */
final class Panel<A> {
  private final RealStorage<A> type;
  private final PanelLeaves<A> leaves;
  private final int lanes;
  private final int length;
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
    this.length = length;
    lanes = leaves.lanes();
    transposer = new Transposer<>(leaves);
    starts = new int[lanes];
    int size = size(length, lanes);
    data = scratch.get(Slot.PATCH, type, 2 * size + lanes);
    at = Alignment.of(Providers.chosen().scan(type), data, size, 16.0 * size);
    spare = at + size;
  }

  /** Returns the room for a panel. A gap keeps it out of the next one's cache sets. */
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

  /** Finds where each lane's line starts. Lanes beyond the last line repeat it. */
  private void locate(Lines<A> lines) {
    for (int lane = 0; lane < lanes; lane++) {
      starts[lane] = lines.starts[Math.min(lineOf(lane, lanes), lines.count - 1)];
    }
  }

  void load(Lines<A> lines) {
    if (lines.areSideBySide()) {
      leaves.transposePairs(lines.data, lines.starts[0], lines.step, data, at, 2 * lanes, length);
      return;
    }
    int squares = squares(lines);
    locate(lines);
    transposer.intoPanel(lines.data, starts, data, at, squares);
    int done = squares * lanes / 2;
    for (int lane = 0; lane < lanes && done < length; lane++) {
      for (int part = 0; part < 2; part++) {
        int from = starts[lane] + done * lines.step + part * lines.imaginary;
        type.moveRows(
            lines.data,
            from,
            lines.step,
            1,
            data,
            at + (2 * done + part) * lanes + lane,
            2 * lanes,
            length - done,
            1);
      }
    }
  }

  /** Writes the lines out, and spoils the panel. */
  void store(Lines<A> lines) {
    if (lines.areSideBySide()) {
      leaves.transposePairs(data, at, 2 * lanes, lines.data, lines.starts[0], lines.step, length);
      return;
    }
    int squares = squares(lines);
    locate(lines);
    transposer.outOfPanel(data, at, lines.data, starts, squares);
    int done = squares * lanes / 2;
    for (int lane = 0; lane < lanes && done < length; lane++) {
      for (int part = 0; part < 2 && lineOf(lane, lanes) < lines.count; part++) {
        int to = starts[lane] + done * lines.step + part * lines.imaginary;
        type.moveRows(
            data,
            at + (2 * done + part) * lanes + lane,
            2 * lanes,
            1,
            lines.data,
            to,
            lines.step,
            length - done,
            1);
      }
    }
  }

  /** Returns how many squares of whole vectors can be transposed. */
  private int squares(Lines<A> lines) {
    return lines.areRuns() ? 2 * length / lanes : 0;
  }
}
