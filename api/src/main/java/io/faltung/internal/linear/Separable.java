package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A kernel of rank one, as one short pass along each axis within each tile. */
public record Separable<A>(RealStorage<A> type) implements Algorithm<A> {
  private record Pass<A>(int axis, Sweep<A> sweep, Stencil<A> stencil) {}

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (g.rank() == 1 || !job.wants(Approach.AUTO, Cost.SETUP.nanos()) || !cornersAgree(job)) {
      return null;
    }
    int[] axes = IntStream.range(0, g.rank()).filter(axis -> g.kernel()[axis] > 1).toArray();
    double arithmetic = 0;
    for (int axis : axes) {
      Geometry pass = along(g, axis);
      arithmetic += Stencil.nanos(Stencil.sweep(job.storage(), pass), pass);
    }
    double nanos =
        arithmetic
            + (Cost.TRAFFIC.nanos() + Cost.BETWEEN_PASSES.nanos()) * g.outputs()
            + Cost.PREPARE_TAP.nanos() * g.taps()
            + Cost.SETUP.nanos()
            + Cost.LAYOUT.nanos();
    if (axes.length < 2 || !job.wants(Approach.AUTO, nanos)) {
      return null;
    }
    double[][] factors =
        RankOne.factors(type.widened(job.flipped()), g.kernel(), type.epsilon(), type.smallest());
    return factors == null
        ? null
        : new Candidate<>(
            Approach.AUTO,
            () -> "separable, in " + axes.length + " passes",
            nanos,
            () -> prepare(job, axes, factors));
  }

  /** One minor rules out most kernels, at no cost. */
  private boolean cornersAgree(Job<A> job) {
    int last = job.geometry().taps() - 1;
    int across = last / job.geometry().kernel()[0];
    double straight = type.get(job.kernel(), 0) * type.get(job.kernel(), last);
    double crossed = type.get(job.kernel(), across) * type.get(job.kernel(), last - across);
    return !(Math.abs(straight - crossed) > 1e-3 * Math.abs(straight));
  }

  /** Returns the geometry of the pass along one axis, after those along the axes before it. */
  private static Geometry along(Geometry g, int axis) {
    int[] kernel = new int[g.rank()];
    Arrays.setAll(kernel, a -> a == axis ? g.kernel()[a] : 1);
    int[] output = g.patch(g.output());
    System.arraycopy(g.output(), 0, output, 0, axis + 1);
    return new Geometry(g.signal(), kernel, g.start(), output, g.boundary());
  }

  private Runner<A> prepare(Job<A> job, int[] axes, double[][] factors) {
    Geometry g = job.geometry();
    Storage<A> storage = job.storage();
    int lanes = Providers.chosen().sumProduct(storage).lanes();
    boolean narrow = Shapes.width(g.output()) < 2 * lanes;
    Patches<A> patches =
        new Patches<>(
            g,
            storage,
            new Sweep<>(storage, lanes, narrow ? Sweep.Layout.FLAT : Sweep.Layout.ROWS),
            g.rank() == 2 ? 2 : 1,
            false);
    List<Pass<A>> passes = new ArrayList<>();
    int slack = 0;
    for (int axis : axes) {
      Geometry pass = along(g, axis);
      Sweep<A> sweep = narrow ? patches.sweep : Stencil.sweep(storage, pass);
      A taps = storage.allocate(factors[axis].length);
      type.narrow(factors[axis], 0, 1, taps, 0, factors[axis].length);
      passes.add(
          new Pass<>(
              axis,
              sweep,
              new Stencil<>(storage, sweep, taps, pass.kernel(), tap -> true, patches.strides)));
      slack = Math.max(slack, sweep.slack(patches.strides));
    }
    int capacity = Shapes.length((long) patches.size + slack);
    return Runner.tiled(
        patches.tiling,
        storage,
        tile -> {
          A in = tile.scratch.get(Scratch.Slot.PATCH, storage, capacity);
          A between = tile.scratch.get(Scratch.Slot.FIRST, storage, capacity);
          tile.read(in, patches.strides);
          for (int i = 0; i < passes.size(); i++) {
            Pass<A> pass = passes.get(i);
            boolean last = i == passes.size() - 1;
            tile.extent[pass.axis] = tile.shape[pass.axis];
            A out = last ? tile.out : between;
            pass.sweep.cover(
                pass.stencil,
                tile.extent,
                in,
                0,
                patches.strides,
                out,
                last ? tile.outAt : 0,
                last ? tile.outStrides : patches.strides,
                tile.scratch);
            between = in;
            in = out;
          }
        });
  }
}
