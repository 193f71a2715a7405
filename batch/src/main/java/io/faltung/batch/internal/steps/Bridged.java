package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.core.internal.Workers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Rows in blocks, with a straight line across each gap, so that a recursive filter can pass it. An
 * infinity is a gap too. One pass notes the samples beside each block, so a gap may be of any
 * length.
 */
final class Bridged {
  private static final int BLOCK_VALUES = 1 << 16;

  /**
   * A block is thick enough that all that is kept for each, some values a column, is no more than a
   * few blocks.
   */
  private static final int KEPT = 4;

  final Rows source;
  final int blockRows;
  final int blocks;
  private final int width;

  /** For each block, every column's last sample up to its end, and its first from its start on. */
  private final List<Samples> lasts = new ArrayList<>();

  private final List<Samples> firsts = new ArrayList<>();

  /** One sample of each column, and its row; −1 where there is none. */
  private record Samples(int[] rows, double[] values) {
    static Samples none(int width) {
      int[] rows = new int[width];
      Arrays.fill(rows, -1);
      return new Samples(rows, new double[width]);
    }

    void note(int column, int row, double value) {
      rows[column] = row;
      values[column] = value;
    }

    void fillFrom(Samples other) {
      for (int column = 0; column < rows.length; column++) {
        if (rows[column] < 0) {
          note(column, other.rows[column], other.values[column]);
        }
      }
    }
  }

  /**
   * A block.
   *
   * @param values finite throughout
   * @param gaps which of them stand in for gaps
   */
  record Block(double[] values, BitSet gaps) {}

  Bridged(Rows source) {
    this.source = source;
    width = source.width();
    blockRows =
        (int)
            Math.max(
                1,
                Math.max(
                    Math.max((double) BLOCK_VALUES / Math.max(1, width), (double) source.reach()),
                    Math.sqrt((double) KEPT * source.rows())));
    blocks = (int) ((source.rows() + blockRows - 1L) / blockRows);
  }

  int rowsOf(int block) {
    return Math.min(blockRows, source.rows() - block * blockRows);
  }

  private double[] raw(int block, Buffers buffers) throws IOException {
    Values values = new Values(false, source.size(rowsOf(block)));
    source.read(block * blockRows, rowsOf(block), values, 0, buffers);
    return values.doubles;
  }

  /** Makes that pass, unless it has been made. Data with no gap never needs it. */
  private synchronized void survey(Buffers buffers) throws IOException {
    if (firsts.size() == blocks) {
      return;
    }
    firsts.clear();
    lasts.clear();
    for (int block = 0; block < blocks; block++) {
      Workers.checkInterrupt();
      double[] values = raw(block, buffers);
      Samples first = Samples.none(width);
      Samples last = Samples.none(width);
      for (int i = 0, j = values.length - 1; j >= 0; i++, j--) {
        if (Double.isFinite(values[i])) {
          last.note(i % width, block * blockRows + i / width, values[i]);
        }
        if (Double.isFinite(values[j])) {
          first.note(j % width, block * blockRows + j / width, values[j]);
        }
      }
      last.fillFrom(block == 0 ? last : lasts.get(block - 1));
      lasts.add(last);
      firsts.add(first);
    }
    for (int block = blocks - 2; block >= 0; block--) {
      firsts.get(block).fillFrom(firsts.get(block + 1));
    }
  }

  /**
   * Returns a new copy of a block. Before a column's first sample and after its last, that sample
   * stands.
   */
  Block read(int block, Buffers buffers) throws IOException {
    double[] values = raw(block, buffers);
    BitSet gaps = new BitSet();
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        gaps.set(i);
      }
    }
    for (int i = gaps.nextSetBit(0); i >= 0; i = gaps.nextSetBit(i + 1)) {
      if (!Double.isFinite(values[i])) {
        bridge(block, values, i, buffers);
      }
    }
    return new Block(values, gaps);
  }

  private void bridge(int block, double[] values, int start, Buffers buffers) throws IOException {
    int column = start % width;
    int top = block * blockRows;
    int end = start;
    while (end < values.length && !Double.isFinite(values[end])) {
      end += width;
    }
    Samples ends = Samples.none(2);
    if (start >= width) {
      ends.note(0, top + start / width - 1, values[start - width]);
    } else if (block > 0) {
      survey(buffers);
      ends.note(0, lasts.get(block - 1).rows[column], lasts.get(block - 1).values[column]);
    }
    if (end < values.length) {
      ends.note(1, top + end / width, values[end]);
    } else if (block < blocks - 1) {
      survey(buffers);
      ends.note(1, firsts.get(block + 1).rows[column], firsts.get(block + 1).values[column]);
    }
    double before = ends.values[ends.rows[0] < 0 ? 1 : 0];
    double slope =
        ends.rows[0] < 0 || ends.rows[1] < 0
            ? 0
            : (ends.values[1] - before) / (ends.rows[1] - ends.rows[0]);
    for (int i = start, row = top + start / width; i < end; i += width, row++) {
      values[i] = before + slope * (row - ends.rows[0]);
    }
  }

  /** Returns some rows that follow one another. */
  double[] rows(int first, int count, Buffers buffers) throws IOException {
    double[] rows = new double[source.size(count)];
    for (int row = first, run; row < first + count; row += run) {
      run = Math.min(first + count - row, blockRows - row % blockRows);
      System.arraycopy(
          read(row / blockRows, buffers).values,
          row % blockRows * width,
          rows,
          (row - first) * width,
          run * width);
    }
    return rows;
  }
}
