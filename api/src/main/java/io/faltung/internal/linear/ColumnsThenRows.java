package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.LeafKind;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A picture's two factors, in one walk down each tile. A band of a few rows is filtered down its
 * columns, and then along its rows into the outputs. So what lies between the passes stays in
 * cache, each row of outputs is written in one run, and tiles can be tall.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record ColumnsThenRows<A>(RealStorage<A> type) implements FactorJob.Algorithm<A> {
  /** With more rows of overlap, the window would leave the second-level cache. */
  private static final int MOST_OVERLAP = 64;

  /**
   * In bytes. Memory serves long rows fastest, and the leaves for few taps take any pitch; but a
   * band must stay in the second-level cache.
   */
  private static final int LONGEST_ROW = 24 << 10;

  /** Tells whether a job has this shape. Narrow or flat ones would spend their time on overlaps. */
  static <A> boolean suits(RealStorage<A> type, FactorJob<A> job) {
    Geometry g = job.geometry();
    int row = g.rowAxis();
    List<Factor<A>> factors = job.factors();
    return factors.size() == 2
        && factors.get(0).axis() == row - 1
        && factors.get(1).axis() == row
        && !g.strided()
        && g.kernel()[row - 1] - 1 <= Math.min(MOST_OVERLAP, g.output()[row - 1] / 2)
        && (long) g.kernel()[row] * g.channels() <= pitch(type) / 4
        && g.output()[row] * g.channels() >= BandWalk.BAND * Stencil.lanes(type);
  }

  private static int pitch(RealStorage<?> type) {
    return SumProductLeaves.PITCH * Stencil.lanes(type);
  }

  /**
   * Returns a pitch for whole rows, if they fit. An odd number of vectors spreads the cache sets.
   */
  private int widePitch(Geometry g) {
    int lanes = Stencil.lanes(type);
    long row = g.extent(g.rowAxis(), g.output()[g.rowAxis()]) * g.channels();
    int vectors = Shapes.ceilDiv((int) Math.min(row, LONGEST_ROW / type.bytes()), lanes);
    return Math.max(pitch(type), (vectors | 1) * lanes);
  }

  @Override
  public @Nullable Candidate<A> consider(FactorJob<A> job) {
    Geometry g = job.geometry();
    if (job.approach() == Approach.FFT
        || !suits(type, job)
        || !Magnitudes.mayPad(type, g, job.factors().get(0).taps())
        || !Magnitudes.mayPad(type, g, job.factors().get(1).taps())) {
      return null;
    }
    int row = g.rowAxis();
    int overlap = g.kernel()[row - 1] - 1;
    boolean few = LeafKind.isFew(type, overlap + 1);
    int pitch = few ? widePitch(g) : pitch(type);
    int[] limit = Shapes.ones(g.rank());
    limit[g.rank() - 1] = g.channels();
    limit[row] = pitch / g.channels() - g.kernel()[row] + 1;
    // Wide tiles are lower, so that there are enough for every thread.
    limit[row - 1] = few ? 8 * BandWalk.BAND : Math.max(256, 16 * overlap);
    Tiling tiling =
        Tiling.inBlocks(g, limit, Shapes.with(Shapes.ones(g.rank()), row - 1, BandWalk.BAND));
    int[] tile = tiling.largest();
    Geometry down = FusedPasses.after(g, tile, row - 1);
    Geometry along = FusedPasses.after(g, tile, row);
    Sweep<A> downSweep = Stencil.sweep(type, down);
    Sweep<A> alongSweep = Stencil.sweep(type, along);
    double nanos =
        Cost.SETUP.nanos()
            + Patches.trafficNanos(g)
            + tiling.count() * (Stencil.nanos(alongSweep, along) + Stencil.nanos(downSweep, down));
    return new Candidate<>(
        Approach.DIRECT,
        () -> "separable, columns and then rows",
        nanos,
        () -> {
          int[] strides = Shapes.ones(g.rank());
          strides[row] = g.channels();
          strides[row - 1] = pitch;
          return new BandWalk<>(
              type,
              g,
              tiling,
              strides,
              layout -> FusedPasses.Pass.of(type, job.factors().get(0), down, downSweep, layout),
              FusedPasses.Pass.of(type, job.factors().get(1), along, alongSweep, strides),
              nanos);
        });
  }
}
