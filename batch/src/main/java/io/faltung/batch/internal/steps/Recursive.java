package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.core.internal.Workers;
import io.faltung.signal.Iir;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Rows after a recursive filter down their columns. Its state at the ends of each block is found
 * once, by a pass each way. Any strip can then be had exactly, in any order, however long the
 * filter rings.
 */
final class Recursive extends Rows {
  private final Bridged data;
  private final Iir filter;
  private final boolean zeroPhase;
  private final boolean keepsGaps;

  /**
   * The streams as they come to each block, from above and from below. Empty until the first read.
   */
  private List<Iir.Stream> forwards = List.of();

  private List<Iir.Stream> backwards = List.of();

  Recursive(Bridged data, Iir filter, boolean zeroPhase, boolean keepsGaps) {
    super(data.source.shape());
    this.data = data;
    this.filter = filter;
    this.zeroPhase = zeroPhase;
    this.keepsGaps = keepsGaps;
  }

  @Override
  public long reach() {
    return data.blockRows / 4;
  }

  @Override
  public double held(long count) {
    double states = (zeroPhase ? 2.0 : 1.0) * data.blocks * filter.sections().length / 3;
    return data.source.held(data.blockRows) + (Math.min(rows(), data.blockRows) + states) * width();
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    if (size(count) == 0) {
      return;
    }
    findStates(buffers);
    for (int row = first, run; row < first + count; row += run) {
      int index = row / data.blockRows;
      run = Math.min(first + count - row, data.blockRows - row % data.blockRows);
      Bridged.Block block = data.read(index, buffers);
      down(forwards.get(index).copy(), block.values());
      if (zeroPhase) {
        up(backwards.get(index).copy(), block.values());
      }
      if (keepsGaps) {
        block.gaps().stream().forEach(gap -> block.values()[gap] = Double.NaN);
      }
      Values.of(block.values())
          .copy(size(row % data.blockRows), into, at + size(row - first), size(run));
    }
  }

  /**
   * Goes as {@link Iir#zeroPhase} does, but extends short data by less, where that would refuse it.
   */
  private synchronized void findStates(Buffers buffers) throws IOException {
    if (!forwards.isEmpty()) {
      return;
    }
    int padding = Math.min(filter.padding(), rows() - 1);
    Iir.Stream stream = filter.stream(width());
    if (zeroPhase) {
      enter(stream, extension(data.rows(0, padding + 1, buffers)));
    }
    List<Iir.Stream> fromAbove = new ArrayList<>();
    for (int block = 0; block < data.blocks; block++) {
      Workers.checkInterrupt();
      fromAbove.add(stream.copy());
      down(stream, data.read(block, buffers).values());
    }
    if (zeroPhase) {
      double[] tail = extension(reversed(data.rows(rows() - 1 - padding, padding + 1, buffers)));
      enter(stream, down(stream, tail));
      List<Iir.Stream> fromBelow = new ArrayList<>();
      for (int block = data.blocks - 1; block >= 0; block--) {
        Workers.checkInterrupt();
        fromBelow.add(stream.copy());
        up(stream, down(fromAbove.get(block).copy(), data.read(block, buffers).values()));
      }
      Collections.reverse(fromBelow);
      backwards = fromBelow;
    }
    forwards = fromAbove;
  }

  /**
   * Returns the rows beyond an end, going outwards, given that end and the rows within. A lone row
   * is its own extension.
   */
  private double[] extension(double[] inwards) {
    double[] outwards = new double[Math.max(width(), inwards.length - width())];
    Arrays.setAll(
        outwards, i -> 2 * inwards[i % width()] - inwards[(i + width()) % inwards.length]);
    return outwards;
  }

  /** Runs inwards over an extension, from the steady state of its far end. */
  private void enter(Iir.Stream stream, double[] outwards) {
    stream.settle(Arrays.copyOfRange(outwards, outwards.length - width(), outwards.length));
    up(stream, outwards);
  }

  private double[] down(Iir.Stream stream, double[] rows) {
    stream.push(rows, rows.length / width(), rows);
    return rows;
  }

  private void up(Iir.Stream stream, double[] rows) {
    reversed(down(stream, reversed(rows)));
  }

  /** Reverses the order of some rows, in place. */
  private double[] reversed(double[] rows) {
    int width = width();
    for (int top = 0, bottom = rows.length - width; top < bottom; top += width, bottom -= width) {
      for (int i = 0; i < width; i++) {
        double value = rows[top + i];
        rows[top + i] = rows[bottom + i];
        rows[bottom + i] = value;
      }
    }
    return rows;
  }
}
