package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import org.jspecify.annotations.Nullable;

/**
 * A kernel whose rows read the same backwards, such as a disk: the two samples under each weight
 * are added first, which halves the products. That pays only where chains of taps down the rows
 * leave the products, not the loads, as the bound. A tile in which such a sum could overflow is not
 * folded.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record MirroredTaps<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int row = g.rowAxis();
    if (row == 0 || g.strided() || g.kernel()[row] < 3 || g.kernel()[row - 1] < 3) {
      return null;
    }
    Sweep<A> sweep = new Sweep<>(type, Stencil.lanes(type), Sweep.Layout.ROWS, g);
    int width = g.kernel()[row];
    int pairs = width / 2;
    double taps =
        (pairs * Cost.MIRRORED_TAPS.nanos() + width % 2 * Cost.MULTIPLY_ADD.nanos())
            * g.taps()
            / width;
    double nanos =
        Stencil.nanos(sweep, g, taps + Cost.SCAN.nanos())
            + Patches.trafficNanos(g)
            + Cost.TRANSFORM_TAP.nanos() * g.taps()
            + Cost.SETUP.nanos();
    if (!job.wants(Approach.DIRECT, nanos)
        || !isMirrored(job.kernel(), width)
        || !Magnitudes.mayPad(type, g, job.kernel())) {
      return null;
    }
    return new Candidate<>(
        Approach.DIRECT,
        () -> "dense and symmetric, in register blocks",
        nanos,
        () -> prepare(job, sweep));
  }

  private boolean isMirrored(A kernel, int width) {
    for (int tap = 0; tap < type.length(kernel); tap++) {
      if (type.get(kernel, tap) != type.get(kernel, tap + width - 1 - 2 * (tap % width))) {
        return false;
      }
    }
    return true;
  }

  private Runner<A> prepare(Job<A> job, Sweep<A> sweep) {
    Geometry g = job.geometry();
    Patches<A> patches = new Patches<>(g, type, sweep, 0, false);
    Stencil<A> folded = patches.stencil(job.flipped(), tap -> true, true);
    Stencil<A> plain = patches.stencil(job.flipped(), tap -> true, false);
    int row = g.rowAxis();
    return Runner.tiled(
        patches.tiling,
        tile -> {
          A patch = patches.gather(tile);
          A range = tile.scratch.get(Slot.RANGE, type, 2);
          int width = tile.extent[row] * g.channels();
          boolean safe = true;
          for (int i = 0, rows = Shapes.count(tile.extent, row); i < rows && safe; i++) {
            safe =
                Magnitudes.peak(
                        type,
                        patch,
                        Shapes.offset(i, tile.extent, patches.strides, row),
                        width,
                        range)
                    <= type.largest() / 2;
          }
          patches.sweep(safe ? folded : plain, tile, patch);
        });
  }
}
