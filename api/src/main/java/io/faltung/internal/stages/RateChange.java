package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Cost;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ResamplingLeaves;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Upsampling, a finite filter and a stride along one axis. */
final class RateChange<A> implements Resampling<A> {
  /** With more taps in a phase, a transform of each phase is sooner done. */
  private static final int MOST_TERMS = 600;

  private static final int MOST_WEIGHTS = 1 << 24;
  private static final int FEW_PHASES = 1 << 10;
  private static final int MOST_PHASES = 1 << 16;

  final KernelAxis along;
  private final RealStorage<A> type;
  private final A taps;

  /**
   * The weights for each tap that an output's last sample may meet. Threads may each make their
   * own.
   */
  private final Map<Integer, A> phases = new ConcurrentHashMap<>();

  RateChange(RealStorage<A> type, KernelAxis along, A taps) {
    this.type = type;
    this.along = along;
    this.taps = taps;
  }

  @Override
  public long first(long output) {
    return along.firstSample(output);
  }

  @Override
  public long end(long output) {
    return along.lastSample(output) + 1;
  }

  @Override
  public A weights(long output) {
    int last = Math.floorMod(along.start() + output * along.stride(), along.up());
    A weights = phases.get(last);
    if (weights == null) {
      int count = last >= along.taps() ? 0 : Shapes.ceilDiv(along.taps() - last, along.up());
      weights = type.allocate(count);
      if (count > 0) {
        type.move(taps, last + (count - 1) * along.up(), -along.up(), weights, 0, count);
      }
      phases.put(last, weights);
    }
    return weights;
  }

  @Override
  public int period() {
    return along.up() / (int) Shapes.gcd(along.up(), along.stride());
  }

  /**
   * Returns what a {@link Resample} stage would take for a result of this shape, or null if it is
   * unfit.
   */
  Taps.@Nullable Offer offer(long[] output) {
    int lanes = Providers.lanes(type.bytes());
    int channels = Resample.channels(output, along.axis());
    double vectors = Shapes.volume(output) / lanes;
    double traffic =
        Cost.TRAFFIC.nanos()
            * Shapes.volume(output)
            * Math.max(0, (double) along.stride() / along.up() - 1);
    if (channels == 0) {
      double terms = (double) along.taps() / along.up();
      return Math.max(along.up(), terms) > MOST_TERMS
          ? null
          : new Taps.Offer(
              true,
              Approach.DIRECT,
              () -> "resampled, as sums of rows",
              traffic + vectors * (terms * Cost.LOAD.nanos() + Cost.STORE_ALONG.nanos()));
    }
    // The matrix has a row for each phase, which must not cost more than the outputs do.
    if (along.up() > MOST_PHASES
        || period() > Math.min(MOST_PHASES, Math.max(FEW_PHASES, along.outputs()))) {
      return null;
    }
    double terms =
        ((double) lanes * along.stride() + (double) along.taps() * channels) / along.up();
    long block = PeriodicRow.block(period(), channels, lanes);
    if (along.stride() * block >= 1 << 30
        || terms > MOST_TERMS
        || terms * (double) block * channels / ResamplingLeaves.PERIODS > MOST_WEIGHTS) {
      return null;
    }
    boolean octave = OctaveRow.fits(this, channels, lanes);
    double each =
        (octave ? 2 * OctaveRow.terms(this) : terms) * Cost.MULTIPLY_ADD.nanos()
            + Cost.STORE_ALONG.nanos();
    return new Taps.Offer(
        true,
        Approach.DIRECT,
        () -> "resampled, by " + (octave ? "shuffles" : "a banded matrix") + " along the rows",
        traffic
            + each
                * vectors
                * (double) Shapes.roundedUp(along.outputs(), block)
                / (double) along.outputs());
  }
}
