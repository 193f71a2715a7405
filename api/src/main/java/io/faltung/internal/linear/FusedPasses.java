package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.ColdStart;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kernel's factors as one short pass along each axis within each tile, so that what lies between
 * the passes never leaves the cache.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record FusedPasses<A>(RealStorage<A> type) implements FactorJob.Algorithm<A> {
  /** One factor, for samples that are laid out with given strides. */
  record Pass<A>(int axis, Sweep<A> sweep, Stencil<A> stencil) {
    static <A> Pass<A> of(
        RealStorage<A> type, Factor<A> factor, Geometry pass, Sweep<A> sweep, int[] strides) {
      return new Pass<>(
          factor.axis(),
          sweep,
          new Stencil<>(
              sweep,
              strides,
              Shapes.offsets(pass.kernel(), strides),
              type.reversed(factor.taps(), pass.taps()),
              false));
    }

    void cover(
        int[] shape,
        A in,
        int at,
        int[] strides,
        A out,
        int outAt,
        int[] outStrides,
        Scratch scratch) {
      sweep.cover(stencil, shape, in, at, strides, out, outAt, outStrides, scratch);
    }
  }

  @Override
  public @Nullable Candidate<A> consider(FactorJob<A> job) {
    Geometry g = job.geometry();
    if (job.approach() == Approach.FFT
        || g.strided()
        || g.rowAxis() == 0
        || ColumnsThenRows.suits(type, job)
        || Shapes.volume(g.kernel()) > 1 << 20) {
      return null;
    }
    Patches<A> patches = patches(g);
    int[] tile = patches.tiling.largest();
    // Each pass but the last also computes the overlap that the later ones need.
    double nanos =
        Cost.SETUP.nanos()
            + Patches.trafficNanos(g)
                * Math.sqrt(Shapes.volume(g.patch(tile)) / Shapes.volume(tile))
            + Cost.BETWEEN_PASSES.nanos() * g.outputs();
    for (Factor<A> factor : job.factors()) {
      if (factor.axis() > g.rowAxis() || !Magnitudes.mayPad(type, g, factor.taps())) {
        return null;
      }
      Geometry pass = after(g, tile, factor.axis());
      nanos += patches.tiling.count() * Stencil.nanos(Stencil.sweep(type, pass), pass);
    }
    return new Candidate<>(
        Approach.DIRECT,
        () -> "separable, in " + job.factors().size() + " passes",
        nanos,
        () -> prepare(job, patches));
  }

  private Patches<A> patches(Geometry g) {
    int lanes = Stencil.lanes(type);
    boolean narrow = g.output()[g.rowAxis()] * g.channels() < 2 * lanes;
    return new Patches<>(
        g,
        type,
        new Sweep<>(type, lanes, narrow ? Sweep.Layout.FLAT : Sweep.Layout.ROWS, g),
        g.rowAxis() == 1 ? 2 : 1,
        false);
  }

  /** Returns a tile's pass along one axis, after those along the axes before it. */
  static Geometry after(Geometry g, int[] tile, int axis) {
    int[] output = g.patch(tile);
    System.arraycopy(tile, 0, output, 0, axis + 1);
    // Only the channels may look as if they were passed through.
    int[] signal = g.channels() > 1 ? g.signal() : new int[g.rank()];
    return new Geometry(
        signal,
        Shapes.with(Shapes.ones(g.rank()), axis, g.kernel()[axis]),
        g.start(),
        output,
        g.boundary());
  }

  private Runner<A> prepare(FactorJob<A> job, Patches<A> patches) {
    Geometry g = job.geometry();
    List<Pass<A>> passes = new ArrayList<>();
    int slack = 0;
    for (Factor<A> factor : job.factors()) {
      Geometry pass = after(g, patches.tiling.largest(), factor.axis());
      Sweep<A> sweep = Stencil.sweep(type, pass);
      passes.add(Pass.of(type, factor, pass, sweep, patches.strides));
      slack = Math.max(slack, sweep.slack(patches.strides));
    }
    int lanes = Stencil.lanes(type);
    int plane = Shapes.length((Shapes.ceilDiv(patches.size, lanes) + slack / lanes + 1L) * lanes);
    int capacity = Shapes.length(2L * plane + lanes);
    double nanos = Cost.TRAFFIC.nanos() * g.outputs();
    return Runner.tiled(
        patches.tiling,
        tile -> {
          // Both planes lie in one array, so that one offset aligns the vectors of both.
          A planes = tile.scratch.get(Slot.PATCH, type, capacity);
          int base = Alignment.of(tile, ColdStart.scan(type), planes, plane, nanos);
          tile.signal.read(g, tile.from, tile.extent, type, planes, base, patches.strides);
          for (int i = 0; i < passes.size(); i++) {
            Pass<A> pass = passes.get(i);
            int from = base + i % 2 * plane;
            tile.extent[pass.axis] = tile.shape[pass.axis];
            if (i < passes.size() - 1) {
              pass.cover(
                  tile.extent,
                  planes,
                  from,
                  patches.strides,
                  planes,
                  base + (i + 1) % 2 * plane,
                  patches.strides,
                  tile.scratch);
            } else {
              pass.cover(
                  tile.extent,
                  planes,
                  from,
                  patches.strides,
                  tile.out,
                  tile.outAt,
                  tile.outStrides,
                  tile.scratch);
            }
          }
        });
  }
}
