package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.direct.RunSums;
import io.faltung.internal.linear.Magnitudes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Job;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.Providers;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Real lines by several kernels, where a plan for each kernel would not pay: if the lines are
 * short, or if few lags of many long kernels are wanted. Those are a matrix product.
 *
 * @param <A> doubles or floats
 */
public final class LinePairs<A> {
  private static final int MOST_TAPS = 128;
  private static final int MOST_TERMS = 1 << 16;
  private static final int MOST_LAGS = 64;

  /** So many taps of each kernel stay in cache while the lines pass. */
  private static final int CHUNK = 512;

  private final RealStorage<A> type;
  private final boolean correlate;
  private final int lines;
  private final int length;
  private final int taps;
  private final int outputs;

  /** The sample that the first output's window starts on. */
  private final int first;

  private final int[] offsets;

  /** Returns the method for a job of shape [lines, samples], or null if it is unfit. */
  public static <A> @Nullable LinePairs<A> of(Job<A> job, boolean correlate) {
    Geometry g = job.geometry();
    RealStorage<A> type = job.domain().reals();
    boolean fit =
        type != null
            && g.rank() == 2
            && g.clipped()
            && !g.strided()
            && g.taps() > 0
            && !job.spacing().dilates()
            && !job.spacing().upsamples()
            && (job.approach() == Approach.AUTO || job.approach() == Approach.DIRECT)
            && Magnitudes.isFinite(type, job.kernel());
    return fit ? new LinePairs<>(Objects.requireNonNull(type), g, correlate) : null;
  }

  private LinePairs(RealStorage<A> type, Geometry g, boolean correlate) {
    this.type = type;
    this.correlate = correlate;
    lines = g.signal()[0];
    length = g.signal()[1];
    taps = g.taps();
    outputs = g.output()[1];
    first = -g.before(1);
    offsets =
        IntStream.range(0, Math.min(taps, MOST_TAPS))
            .map(tap -> correlate ? tap : taps - 1 - tap)
            .toArray();
  }

  /**
   * Writes the results as [lines, kernels, outputs], or tells that plans would be quicker.
   *
   * @param end what follows them may be overwritten up to here
   */
  public boolean convolve(
      A signals,
      int at,
      A kernels,
      int from,
      int count,
      A out,
      int to,
      int end,
      int threads,
      Scratch scratch) {
    if (outputs <= MOST_LAGS && taps > MOST_TAPS && count >= Providers.lanes(type.bytes())) {
      int parts = Math.min(threads, lines);
      Workers.share(
          parts,
          parts,
          own ->
              part -> {
                int line = (int) ((long) lines * part / parts);
                multiply(
                    signals,
                    at + line * length,
                    (int) (lines * (part + 1L) / parts) - line,
                    kernels,
                    from,
                    count,
                    out,
                    to + line * count * outputs,
                    own);
              });
      return true;
    }
    if (taps > MOST_TAPS || (double) lines * outputs * taps > MOST_TERMS) {
      return false;
    }
    int slack = RunSums.of(type).slack();
    A padded = scratch.get(Slot.PATCH, type, outputs + taps + slack);
    A weights = scratch.get(Slot.LEAF, type, taps);
    A sums = scratch.get(Slot.SWEEP, type, outputs + slack);
    for (int line = 0; line < lines; line++) {
      type.movePadded(signals, at + line * length, 1, length, first, padded, 0, outputs + taps - 1);
      for (int kernel = 0; kernel < count; kernel++) {
        type.move(kernels, from + kernel * taps, 1, weights, 0, taps);
        int place = to + (line * count + kernel) * outputs;
        if (end - place >= outputs + slack) {
          RunSums.of(type).sum(padded, 0, offsets, weights, out, place, outputs, scratch);
        } else {
          RunSums.of(type).sum(padded, 0, offsets, weights, sums, 0, outputs, scratch);
          type.move(sums, 0, 1, out, place, outputs);
        }
      }
    }
    return true;
  }

  /** Each lag of each line is a pixel of a layer, and each kernel an output channel. */
  private void multiply(
      A signals, int at, int rows, A kernels, int from, int count, A out, int to, Scratch scratch) {
    int pixels = rows * outputs;
    int size = Shapes.size(pixels, count);
    int pitch = CHUNK + outputs - 1;
    A padded = type.allocate(Shapes.size(rows, pitch));
    A matrix = type.allocate(Shapes.size(CHUNK, count));
    A sums = type.allocate(Shapes.size(2, size));
    int[] corners =
        IntStream.range(0, pixels + LayerLeaves.PIXELS)
            .map(pixel -> pixel / outputs * pitch + pixel % outputs)
            .toArray();
    int[] places = IntStream.range(0, corners.length).map(pixel -> size + pixel * count).toArray();
    LayerLeaves.Pixels<A> lags =
        LayerTiles.filledUp(
            new LayerLeaves.Pixels<>(padded, corners, new int[1], sums, places), pixels);
    Epilogue<A> none = Epilogue.none(type, count);
    for (int done = 0; done < taps; done += CHUNK) {
      int terms = Math.min(CHUNK, taps - done);
      for (int row = 0; row < rows; row++) {
        type.movePadded(
            signals,
            at + row * length,
            1,
            length,
            (long) first + done,
            padded,
            row * pitch,
            terms + outputs - 1);
      }
      type.moveRows(
          kernels,
          from + (correlate ? done : taps - 1 - done),
          correlate ? 1 : -1,
          taps,
          matrix,
          0,
          count,
          terms,
          count);
      new PackedWeights<>(matrix, 1, terms, 1, none).sum(lags, pixels, 0, 0, scratch);
      Providers.chosen().sumProduct(type).addScaled(sums, size, 1, sums, 0, 0, size);
    }
    int[] box = {rows, count, outputs};
    type.moveBox(box, sums, 0, new int[] {outputs * count, 1, count}, out, to, Shapes.strides(box));
  }
}
