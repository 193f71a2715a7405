package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ResamplingLeaves;

/**
 * Halves or doubles a row of one channel by a short filter, as pyramids and wavelets do. Shuffles
 * pick every other output, or interleave the two phases, so a vector takes far fewer terms than in
 * a {@link BandedMatrix}.
 */
final class OctaveRow<A> implements RowResampler<A> {
  private static final int FEWEST_LANES = 4;

  private final RealStorage<A> type;
  private final ResamplingLeaves<A> leaves;
  private final boolean halves;
  private final int terms;
  private final A weights;

  OctaveRow(RealStorage<A> type, RateChange<A> change) {
    this.type = type;
    leaves = Providers.chosen().resampling(type);
    int up = change.along.up();
    halves = up == 1;
    terms = terms(change);
    weights = type.allocate(terms * up);
    for (int phase = 0; phase < up; phase++) {
      A own = change.weights(phase);
      int count = type.length(own);
      int term = (int) (change.end(phase) - count - change.first(0));
      type.moveRows(own, 0, 1, 1, weights, term * up + phase, up, count, 1);
    }
  }

  static boolean fits(RateChange<?> change, int channels, int lanes) {
    return channels == 1
        && lanes >= FEWEST_LANES
        && Providers.hasMasks(lanes)
        && (long) change.along.up() * change.along.stride() == 2
        && change.along.taps() > 1
        && terms(change) <= ResamplingLeaves.OCTAVE_TERMS;
  }

  static int terms(RateChange<?> change) {
    return (int) (change.end(change.along.up() - 1) - change.first(0));
  }

  @Override
  public void compute(
      A samples,
      int at,
      int stride,
      A out,
      int outAt,
      int outStride,
      int rows,
      int pixels,
      Scratch scratch) {
    for (int row = 0; row < rows; row++) {
      computeRow(samples, at + row * stride, pixels, out, outAt + row * outStride, scratch);
    }
  }

  private void computeRow(A samples, int at, int pixels, A out, int outAt, Scratch scratch) {
    int step = (halves ? 1 : 2) * leaves.lanes();
    int whole = pixels - pixels % step;
    run(samples, at, out, outAt, whole);
    if (whole < pixels) {
      A last = scratch.get(Slot.SWEEP, type, step);
      run(samples, at + (halves ? 2 * whole : whole / 2), last, 0, step);
      type.move(last, 0, 1, out, outAt + whole, pixels - whole);
    }
  }

  private void run(A samples, int at, A out, int outAt, int count) {
    if (halves) {
      leaves.halve(samples, at, weights, terms, out, outAt, count);
    } else {
      leaves.twice(samples, at, weights, terms, out, outAt, count);
    }
  }
}
