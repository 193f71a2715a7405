package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Sink;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Only the taps that are not zero. But 0 × ∞ is NaN, so if a sample is not finite, the next best
 * algorithm says which outputs are NaN.
 */
public record SparseTaps<A>(RealStorage<A> type) implements Algorithm<A> {
  /** No sum of samples below this overflows a float. */
  private static final double HUGE = 0x1p90;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.AUTO, Cost.SETUP.nanos() + g.outputs())) {
      return null;
    }
    ScanLeaves<A> scan = Providers.forScanOf(g.taps()).scan(job.storage());
    int used = g.taps() - scan.countBelow(job.kernel(), 0, g.taps(), type.smallest());
    if (2L * used > g.taps() || !Magnitudes.mayPad(type, g, job.kernel())) {
      return null;
    }
    Sweep<A> sweep = Sweep.linear(type, Stencil.lanes(type), g);
    double nanos =
        sweep.vectors(g) * (used * Stencil.nanosAVector(1) + Cost.SCAN.nanos())
            + Patches.trafficNanos(g)
            + Cost.PREPARE_TAP.nanos() * g.taps();
    return new Candidate<>(
        Approach.AUTO,
        () -> "sparse, " + used + " of " + g.taps() + " taps",
        nanos,
        () -> prepare(job, sweep));
  }

  private Runner<A> prepare(Job<A> job, Sweep<A> sweep) {
    Geometry g = job.geometry();
    Patches<A> patches = new Patches<>(g, type, sweep, 1, false);
    A flipped = job.flipped();
    Stencil<A> sparse = patches.stencil(flipped, tap -> type.get(flipped, tap) != 0, false);
    Domain<A> others = job.domain().keeping(algorithm -> !(algorithm instanceof SparseTaps));
    Map<Boolean, Runner<A>> fallbacks = new ConcurrentHashMap<>();
    return (signal, sink, threads) -> {
      AtomicBoolean finite = new AtomicBoolean(true);
      AtomicBoolean huge = new AtomicBoolean();
      patches.tiling.forEachTile(
          tile -> {
            A patch = patches.gatherAll(tile, type, 1);
            double peak =
                Magnitudes.peak(
                    type, patch, 0, patches.size, tile.scratch.get(Scratch.Slot.RANGE, type, 2));
            if (!Double.isFinite(peak)) {
              finite.set(false);
            }
            for (int i = 0; !(peak < HUGE) && i < patches.size && !huge.get(); i++) {
              if (Math.abs(type.get(patch, i)) >= HUGE) {
                huge.set(true);
              }
            }
            patches.sweep(sparse, tile, patch);
          },
          signal,
          sink,
          threads);
      if (!finite.get()) {
        Mover<A, A> writer = sink.writer();
        Mover<A, A> onlyNans =
            (all, from, step, out, to, count) -> {
              for (int i = 0; i < count; i++) {
                if (Double.isNaN(type.get(all, from + i * step))) {
                  writer.move(all, from + i * step, 1, out, to + i, 1);
                }
              }
            };
        // Where NaN is all that is odd, a box of the kernel's shape spreads it alike, and soonest.
        fallbacks
            .computeIfAbsent(
                huge.get(),
                own ->
                    Planner.prepare(
                        Planner.cheapest(
                            Job.of(others, g, own ? job.kernel() : ones(g.taps()), Approach.AUTO))))
            .convolve(signal, new Sink<>(type, sink.data(), Layout.DENSE, onlyNans, 0), threads);
      }
    };
  }

  private A ones(int count) {
    A ones = type.allocate(count);
    type.set(ones, 0, 1);
    type.move(ones, 0, 0, ones, 0, count);
    return ones;
  }
}
