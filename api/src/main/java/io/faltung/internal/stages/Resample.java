package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A change of rate along one axis. Across the rows it is done by {@link RowSums}, and along them by
 * a {@link RowResampler}.
 */
final class Resample<A> extends Stage<A> {
  /**
   * A row is checked for NaN in runs of about this many pixels, so that one slows only its own run.
   */
  private static final int CHECKED = 1024;

  /** Weights that never repeat are kept for this many runs of pixels. */
  private static final int MOST_KEPT = 64;

  private final RealStorage<A> type;
  private final int axis;
  private final Resampling<A> resampling;
  private final @Nullable Edge<A> edge;
  private final int lanes;
  private final RowSums<A> across;

  /** The pixels of a register block along a row whose weights repeat, and otherwise 1. */
  private final int grain;

  private final List<Kept<A>> kept = new CopyOnWriteArrayList<>();

  private record Kept<A>(int channels, long from, int pixels, RowResampler<A> rows) {}

  Resample(
      RealStorage<A> type,
      Stage<A> input,
      int axis,
      long outputs,
      Resampling<A> resampling,
      @Nullable Edge<A> edge) {
    super(Shapes.with(input.shape, axis, outputs), List.of(input));
    this.type = type;
    this.axis = axis;
    this.resampling = resampling;
    this.edge = edge;
    lanes = Providers.lanes(type.bytes());
    across = new RowSums<>(type, axis, resampling, outputs > input.shape[axis]);
    int channels = channels(shape, axis);
    grain =
        channels == 0 || resampling.period() == 0
            ? 1
            : (int) PeriodicRow.block(resampling.period(), channels, lanes);
  }

  /** Returns the elements of a pixel if an axis is the rows', and 0 if it runs across them. */
  static int channels(long[] shape, int axis) {
    double pixel = 1;
    for (int later = axis + 1; later < shape.length; later++) {
      pixel *= (double) shape[later];
    }
    return pixel <= Patch.MOST_CHANNELS ? (int) pixel : 0;
  }

  @Override
  protected long first(int input, int along, long from, long end) {
    return along == axis ? resampling.first(from) : from;
  }

  @Override
  protected long end(int input, int along, long from, long end) {
    return along == axis
        ? Math.max(
            resampling.first(from) + 1,
            resampling.end(from + Shapes.roundedUp(end - from, grain) - 1))
        : end;
  }

  @Override
  protected @Nullable Edge<A> edge(int input) {
    return edge;
  }

  @Override
  protected int grain(int along) {
    return along == axis ? grain : 1;
  }

  @Override
  protected double cost() {
    return 1 + (resampling.end(shape[axis] / 2) - resampling.first(shape[axis] / 2)) / 2.0;
  }

  @Override
  protected void compute(List<Patch<A>> inputs, Patch<A> out, Worker<A> worker) {
    Patch<A> in = inputs.get(0);
    int channels = out.run(axis + 1);
    boolean alongRows =
        channels <= Patch.MOST_CHANNELS && in.hasRowsAlong(axis) && out.hasRowsAlong(axis);
    if (alongRows && (resampling.period() == 0 || channels == channels(shape, axis))) {
      in.allowReadingPast(2 * lanes, worker);
      alongRows(in, out, channels, worker.scratch);
    } else {
      across.compute(in, out, worker);
    }
  }

  private void alongRows(Patch<A> in, Patch<A> out, int channels, Scratch scratch) {
    int pixels = out.shape[axis];
    RowResampler<A> resampler = resampler(channels, out.from[axis], pixels);
    int rows = axis == 0 ? 1 : out.shape[axis - 1];
    int down = Math.max(0, axis - 1);
    for (int first = 0, all = Shapes.count(out.shape, axis); first < all; first += rows) {
      resampler.compute(
          in.data,
          in.start(first, axis),
          in.strides[down],
          out.data,
          out.start(first, axis),
          out.strides[down],
          rows,
          pixels,
          scratch);
      for (int row = first; row < first + rows; row++) {
        mendRow(in, in.start(row, axis), out, out.start(row, axis), channels);
      }
    }
  }

  private RowResampler<A> resampler(int channels, long from, int pixels) {
    boolean repeats = resampling.period() > 0;
    for (int i = 0; i < kept.size(); i++) {
      Kept<A> one = kept.get(i);
      if (one.channels == channels && (repeats || (one.from == from && one.pixels == pixels))) {
        return one.rows;
      }
    }
    RowResampler<A> made =
        resampling instanceof RateChange<A> change && OctaveRow.fits(change, channels, lanes)
            ? new OctaveRow<>(type, change)
            : repeats
                ? new PeriodicRow<>(type, resampling, channels)
                : new AperiodicRows<>(type, resampling, channels, from, pixels);
    if (kept.size() < MOST_KEPT && (repeats || axis > 0)) {
      kept.add(new Kept<>(channels, from, pixels, made));
    }
    return made;
  }

  /**
   * Vectors spread a NaN or an infinity to lanes that do not read it, so those runs are done again.
   */
  private void mendRow(Patch<A> in, int at, Patch<A> out, int to, int channels) {
    ScanLeaves<A> scan = ColdStart.scan(type);
    int pixels = out.shape[axis];
    int samples = in.shape[axis] * channels;
    // Either run shows it, and the shorter is sooner scanned.
    if (samples < pixels * channels && Double.isFinite(scan.peak(in.data, at, at + samples))) {
      return;
    }
    for (int first = 0; first < pixels; first += CHECKED) {
      int end = Math.min(pixels, first + CHECKED);
      if (Double.isFinite(scan.peak(out.data, to + first * channels, to + end * channels))) {
        continue;
      }
      for (int element = first * channels; element < end * channels; element++) {
        if (!Double.isFinite(type.get(out.data, to + element))) {
          long output = out.from[axis] + element / channels;
          int after =
              at + (int) (resampling.end(output) - in.from[axis]) * channels + element % channels;
          type.set(
              out.data, to + element, sum(resampling.weights(output), in.data, after, channels));
        }
      }
    }
  }

  /** Returns the sum of exactly the terms that an output has, which end just before a place. */
  private double sum(A weights, A samples, int after, int step) {
    double sum = 0;
    for (int tap = 0, count = type.length(weights); tap < count; tap++) {
      sum += type.get(samples, after - (count - tap) * step) * type.get(weights, tap);
    }
    return sum;
  }
}
