package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.PanelLeaves;
import io.faltung.simd.internal.Providers;

/**
 * Transforms lines of any length by Bluestein's method. Since jk = (j² + k² − (k − j)²) / 2, the
 * transform is a convolution with a chirp, between two multiplications by one. That convolution
 * goes through transforms of a length with small factors.
 *
 * @param <A> doubles or floats
 */
final class Bluestein<A> implements LineTransform<A> {
  private final RealStorage<A> type;
  private final PanelLeaves<A> leaves;
  private final LineTransform<A> padded;
  private final int length;
  private final int size;

  /** exp(−πi·k² / length). */
  private final A chirp;

  /** The transform of the chirp's conjugate, laid round the circle both ways. */
  private final A spectrum;

  /** Prepares for a length, given the transform of its {@link #paddedLength}. */
  Bluestein(RealStorage<A> type, int length, LineTransform<A> padded) {
    this.type = type;
    this.length = length;
    this.padded = padded;
    leaves = Providers.chosen().panel(type);
    size = paddedLength(length);
    double[] phases =
        Twiddles.phases(length, k -> -(double) ((long) k * k % (2L * length)) / (2.0 * length));
    chirp = type.narrowed(phases);
    spectrum = type.allocate(2 * size);
    for (int k = 0; k < length; k++) {
      for (int place : new int[] {k, (size - k) % size}) {
        type.set(spectrum, 2 * place, phases[2 * k]);
        type.set(spectrum, 2 * place + 1, -phases[2 * k + 1]);
      }
    }
    Lines<A> line = new Lines<>(spectrum, padded.batch(), 2, 1);
    line.moveTo(0, 0, 1);
    try (Scratch scratch = Scratch.take()) {
      padded.worker(false, scratch, 1).transform(line, line);
    }
  }

  /** Returns the length of the convolution: a power of two times a few small primes. */
  static int paddedLength(int length) {
    long best = Long.MAX_VALUE;
    for (long size : new long[] {1, 3, 5, 7, 9, 15}) {
      long doubled = size;
      while (doubled < 2L * length - 1) {
        doubled *= 2;
      }
      best = Math.min(best, doubled);
    }
    return Shapes.length(2 * best) / 2;
  }

  @Override
  public int batch() {
    return padded.batch();
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    Worker<A> there = padded.worker(false, scratch, threads);
    Worker<A> back = padded.worker(true, scratch, threads);
    // Lines a little more than a power of two apart fall into different cache sets.
    int pitch = 2 * size + leaves.lanes();
    A data = scratch.get(Slot.CHANNEL, type, Shapes.size(batch(), pitch));
    Lines<A> work = new Lines<>(data, batch(), 2, 1);

    double sign = inverse ? -1 : 1;
    return (in, out) -> {
      work.moveTo(0, pitch, in.count);
      for (int line = 0; line < in.count; line++) {
        int at = work.starts[line];
        if (!in.areRuns()) {
          type.moveRows(in.data, in.starts[line], in.step, in.imaginary, data, at, 2, length, 2);
        }
        leaves.multiply(
            in.areRuns() ? in.data : data,
            in.areRuns() ? in.starts[line] : at,
            chirp,
            sign,
            data,
            at,
            length);
        type.clear(data, at + 2 * length, 2 * (size - length));
      }
      there.transform(work, work);
      for (int line = 0; line < in.count; line++) {
        leaves.multiply(data, work.starts[line], spectrum, sign, data, work.starts[line], size);
      }
      back.transform(work, work);
      for (int line = 0; line < in.count; line++) {
        finish(data, work.starts[line], inverse, out, out.starts[line]);
      }
    };
  }

  private void finish(A data, int at, boolean inverse, Lines<A> out, int to) {
    if (inverse) {
      leaves.scale(data, at, (int) Shapes.roundedUp(2L * length, leaves.lanes()), 1.0 / length);
    }
    leaves.multiply(
        data,
        at,
        chirp,
        inverse ? -1 : 1,
        out.areRuns() ? out.data : data,
        out.areRuns() ? to : at,
        length);
    for (int part = 0; part < 2 && !out.areRuns(); part++) {
      type.moveRows(
          data, at + part, 2, 1, out.data, to + part * out.imaginary, out.step, length, 1);
    }
  }
}
