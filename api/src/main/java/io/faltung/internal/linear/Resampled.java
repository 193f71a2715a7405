package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.PassGuard;
import io.faltung.internal.plan.Runner;
import io.faltung.internal.plan.SpacedJob;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A change of rate along a signal's rows, and perhaps down its columns too, as in a pyramid. A row
 * goes from one pass to the other while it is in cache.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record Resampled<A>(RealStorage<A> type)
    implements FactorJob.Algorithm<A>, SpacedJob.Algorithm<A> {
  /** With more taps in a phase, a transform of each phase is sooner done. */
  private static final int MOST_TERMS = 600;

  private static final int MOST_WEIGHTS = 1 << 24;
  private static final int FEW_PHASES = 1 << 10;
  private static final int MOST_PHASES = 1 << 16;

  @Override
  public @Nullable Candidate<A> consider(FactorJob<A> job) {
    Geometry g = trimmed(job.geometry());
    return job.approach() == Approach.FFT || g.stride()[g.rowAxis()] == 1
        ? null
        : offer(g, Shapes.ones(g.rank()), job.factors());
  }

  @Override
  public @Nullable Candidate<A> consider(SpacedJob<A> job) {
    Geometry g = trimmed(job.geometry());
    int[] up = Arrays.copyOf(job.spacing().upsample(), g.rank());
    List<Factor<A>> factors = job.approach() == Approach.FFT ? null : factors(job, g);
    if (factors == null || factors.size() == 1) {
      return factors == null ? null : offer(g, up, factors);
    }
    return PassGuard.around(
        job.domain(),
        factors,
        others -> offer(g, up, others),
        others -> Objects.requireNonNull(offer(g, up, others)));
  }

  /** One channel is the same as none. */
  private static Geometry trimmed(Geometry g) {
    int last = g.rank() - 1;
    boolean single =
        last > 0
            && g.signal()[last] == 1
            && g.kernel()[last] == 1
            && g.output()[last] == 1
            && g.start()[last] == 0;
    return single ? trimmed(g.withoutChannels()) : g;
  }

  private @Nullable List<Factor<A>> factors(SpacedJob<A> job, Geometry g) {
    if (job.kernel() instanceof KernelForm.Factors<A> given) {
      return given.factors();
    }
    if (!(job.kernel() instanceof KernelForm.Written<A> written)) {
      return null;
    }
    if (g.taps() == g.kernel()[g.rowAxis()]) {
      return List.of(new Factor<>(g.rowAxis(), written.taps()));
    }
    return job.approach() == Approach.AUTO
        ? RankOne.factors(type, written.taps(), g.kernel())
        : null;
  }

  private @Nullable Candidate<A> offer(Geometry g, int[] up, List<Factor<A>> factors) {
    int row = g.rowAxis();
    for (int i = 0; i < factors.size(); i++) {
      if (factors.size() > 2
          || factors.get(i).axis() != row - (factors.size() - 1 - i)
          || !Magnitudes.isFinite(type, factors.get(i).taps())) {
        return null;
      }
    }
    RateChange<A> along = change(g, up, factors.get(factors.size() - 1));
    RateChange<A> down = factors.size() == 2 ? change(g, up, factors.get(0)) : null;
    // The matrix has a row for each phase, which must not cost more than the outputs do.
    if (along.period() > Math.min(MOST_PHASES, Math.max(FEW_PHASES, g.output()[row]))) {
      return null;
    }
    int lanes = Providers.lanes(type.bytes());
    double terms = BandedRow.terms(along, g.channels(), lanes);
    long block = BandedRow.block(along, g.channels(), lanes);
    boolean onlyThese = Shapes.volume(up) == (double) along.up() * (down == null ? 1 : down.up());
    // Tiles count their places on the upsampled axes in ints.
    boolean countable =
        Arrays.stream(up).allMatch(step -> step <= MOST_PHASES)
            && Arrays.stream(g.stride()).allMatch(step -> step * block < 1 << 30);
    if (!onlyThese
        || !countable
        || terms > MOST_TERMS
        || terms * (double) block * g.channels() / LayerLeaves.PERIODS > MOST_WEIGHTS
        || (down != null && Math.max(down.up(), down.length() / down.up()) > MOST_TERMS)) {
      return null;
    }
    double vectors =
        (double) g.outputs()
            / g.output()[row]
            * Math.ceil((double) g.output()[row] / block)
            * block
            / lanes;
    boolean octave = OctaveRow.fits(along, g.channels(), lanes);
    double rowTerms = octave ? 2 * OctaveRow.terms(along) : terms;
    double columnTerms =
        down == null ? 0 : (double) down.length() / down.up() * along.stride() / along.up();
    double nanos =
        Cost.SETUP.nanos()
            + vectors
                * ((rowTerms * Cost.MULTIPLY_ADD.nanos() + columnTerms * Cost.LOAD.nanos())
                    + Cost.STORE_ALONG.nanos())
            + Cost.TRAFFIC.nanos() * Math.max(g.outputs(), Shapes.volume(g.signal()));
    return new Candidate<>(
        Approach.DIRECT,
        () -> "resampled, by " + (octave ? "shuffles" : "a banded matrix") + " along the rows",
        nanos,
        () -> runner(g, along, down));
  }

  private Runner<A> runner(Geometry g, RateChange<A> along, @Nullable RateChange<A> down) {
    if (down == null) {
      return new RowPass<>(type, g, along).alone();
    }
    return down.up() > down.stride()
        ? new EnlargedRows<>(type, g, along, down)
        : HalvedBytes.beside(new ReducedRows<>(type, g, along, down), g, along, down);
  }

  private static <A> RateChange<A> change(Geometry g, int[] up, Factor<A> factor) {
    int axis = factor.axis();
    return new RateChange<>(
        factor.taps(), g.kernel()[axis], up[axis], g.stride()[axis], g.start()[axis]);
  }
}
