package io.faltung.signal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.Providers;

/**
 * A recursive filter on every line along one axis of a grid, a vector's worth of lines at a time.
 *
 * @param <A> doubles or floats
 * @param length the samples of a line
 * @param step the distance between them
 * @param padding by how many samples zero phase extends each end; −1 to go forwards only, from rest
 */
record LineFilter<A>(
    RealStorage<A> type, double[] sos, int length, int step, int padding, int threads) {
  /** The samples that make one more thread worth waking. */
  private static final int THREAD_SHARE = 1 << 18;

  void run(A in, A out) {
    int size = type.length(in);
    // Lines side by side share cache lines. Without enough of those, a vector takes lines from
    // slabs that follow one another.
    int slabs = size / length / step;
    boolean sideBySide = step >= Math.min(slabs, Providers.lanes(Double.BYTES));
    int lines = sideBySide ? step : slabs;
    Biquads rest = new Biquads(sos, Math.min(lines, Providers.lanes(Double.BYTES)), size);
    int groups = Shapes.ceilDiv(lines, rest.lanes);
    int apart = sideBySide ? 1 : length * step;
    Workers.share(
        groups * (sideBySide ? slabs : step),
        Math.max(1, Math.min(threads, size / THREAD_SHARE)),
        scratch ->
            task -> {
              int first = task % groups * rest.lanes;
              int at = task / groups * (sideBySide ? length * step : 1) + first * apart;
              filter(rest.copy(), in, out, at, apart, Math.min(rest.lanes, lines - first), scratch);
            });
  }

  private void filter(Biquads biquads, A in, A out, int at, int apart, int lines, Scratch scratch) {
    int lanes = biquads.lanes;
    boolean twice = padding >= 0;
    double[] panel =
        scratch.get(
            Slot.PATCH,
            DoubleStorage.INSTANCE,
            Shapes.size(twice ? length + padding + 1 : Biquads.BLOCK, lanes));
    if (twice) {
      extend(in, at, step, apart, lines, panel, 0, lanes);
      settle(biquads, panel, padding * lanes);
      biquads.run(0, panel, padding * lanes, -lanes, padding);
    }
    for (int done = 0; done < length; done += Biquads.BLOCK) {
      Workers.checkInterrupt();
      int count = Math.min(Biquads.BLOCK, length - done);
      int place = twice ? done * lanes : 0;
      Biquads.load(type, in, at + done * step, step, apart, lines, count, panel, place, lanes);
      biquads.run(0, panel, place, lanes, count);
      if (!twice) {
        Biquads.store(type, panel, 0, lanes, out, at + done * step, step, apart, lines, count);
      }
    }
    if (twice) {
      int last = (length + padding) * lanes;
      extend(in, at + (length - 1) * step, -step, apart, lines, panel, length * lanes, lanes);
      biquads.run(0, panel, (length + 1) * lanes, lanes, padding);
      settle(biquads, panel, last);
      biquads.run(0, panel, last, -lanes, padding);
      for (int end = length, count; end > 0; end -= count) {
        count = Math.min(Biquads.BLOCK, end);
        biquads.run(0, panel, (end - 1) * lanes, -lanes, count);
        Biquads.store(
            type,
            panel,
            (end - count) * lanes,
            lanes,
            out,
            at + (end - count) * step,
            step,
            apart,
            lines,
            count);
      }
    }
  }

  /** Loads an end of the lines, and after it their extension, going outwards. */
  private void extend(
      A in, int end, int inwards, int apart, int lines, double[] panel, int to, int lanes) {
    Biquads.load(type, in, end, inwards, apart, lines, padding + 1, panel, to, lanes);
    for (int i = lanes; i < (padding + 1) * lanes; i++) {
      panel[to + i] = 2 * panel[to + i % lanes] - panel[to + i];
    }
  }

  private static void settle(Biquads biquads, double[] panel, int at) {
    for (int lane = 0; lane < biquads.lanes; lane++) {
      biquads.settle(lane, panel[at + lane]);
    }
  }
}
