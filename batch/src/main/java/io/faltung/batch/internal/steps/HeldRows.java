package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.core.Boundary;
import java.io.IOException;

/**
 * The rows of a file that a strip of outputs reads, as a shorter signal that gives the same results
 * under the same boundary. The library then does all the padding.
 *
 * @param head how many of the file's first rows come first, for a boundary that wraps
 * @param from the first of the rows that are held for their own sake
 * @param to the row after the last of them
 * @param tail how many of the file's last rows are held after those
 */
record HeldRows(int head, int from, int to, int tail) {

  /**
   * Returns what the positions from {@code top} up to {@code end} need of a file of this many rows.
   */
  static HeldRows of(long top, long end, int rows, Boundary boundary) {
    long above = Math.max(0, -top);
    long below = Math.max(0, end - rows);
    int from = (int) Math.max(0, Math.min(top, rows - 1));
    int to = (int) Math.max(1, Math.min(end, rows));
    if (boundary.equals(Boundary.WRAP)) {
      return above + below + to - from >= rows
          ? new HeldRows(0, 0, rows, 0)
          : new HeldRows((int) below, from, to, (int) above);
    }
    boolean reflects = boundary.equals(Boundary.REFLECT) || boundary.equals(Boundary.MIRROR);
    return reflects
        ? new HeldRows(
            0,
            (int) Math.max(0, Math.min(from, rows - below - 1)),
            (int) Math.min(rows, Math.max(to, above + 1)),
            0)
        : new HeldRows(0, from, to, 0);
  }

  int count() {
    return head + to - from + tail;
  }

  /** Returns how many rows earlier a row of the file lies here. */
  int skipped() {
    return from - head;
  }

  void read(Rows source, Values into, Buffers buffers) throws IOException {
    if (head > 0) {
      source.read(0, head, into, 0, buffers);
    }
    source.read(from, to - from, into, source.size(head), buffers);
    if (tail > 0) {
      source.read(source.rows() - tail, tail, into, source.size(count() - tail), buffers);
    }
  }
}
