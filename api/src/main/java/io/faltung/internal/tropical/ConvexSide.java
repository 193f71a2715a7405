package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Signal;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.CroppedJob;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Offers {@link Monge}. Whether the signal suits is known only when it comes, so this wraps a
 * fallback.
 */
public record ConvexSide<A>(TropicalElements<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    double nanos =
        g.outputs() * (Cost.CONVEX_OUTPUT.nanos() + Cost.CONVEX_LEVEL.nanos() * Math.log(g.taps()))
            + Cost.PREPARE_TAP.nanos() * g.taps();
    Candidate<A> fallback = job.best();
    if (fallback == null
        || g.rank() != 1
        || type.arithmetic() == Arithmetic.MAX_MIN
        || !job.wants(Approach.AUTO, nanos)) {
      return null;
    }
    return offer(job, Monge.of(type), nanos, fallback);
  }

  private static <A, W> Candidate<A> offer(
      Job<A> job, Monge<A, W> monge, double nanos, Candidate<A> fallback) {
    int taps = job.geometry().taps();
    W kernel = monge.widened(job.kernel(), taps);
    boolean convex = monge.isSuitable(kernel, taps) && monge.convex(kernel, taps) != null;
    Supplier<String> description =
        () ->
            convex
                ? "convex kernel, by divide and conquer or a merge"
                : fallback.description().get() + ", unless the signal has a shape that allows less";
    return new Candidate<>(
        Approach.AUTO,
        description,
        convex ? nanos : 0.999 * fallback.nanos(),
        () -> {
          CroppedJob crop = CroppedJob.of(job.geometry());
          AtomicReference<@Nullable Runner<A>> dense = new AtomicReference<>();
          return (signal, out, sink, threads) -> {
            if (!byConvexity(monge, crop, signal, kernel, out)) {
              Objects.requireNonNull(
                      dense.updateAndGet(made -> made != null ? made : fallback.prepare().get()))
                  .convolve(signal, out, sink, threads);
            }
          };
        });
  }

  private static <A, W> boolean byConvexity(
      Monge<A, W> monge, CroppedJob crop, Signal<A> signal, W kernel, A out) {
    Geometry g = crop.geometry();
    try (Scratch scratch = Scratch.take()) {
      W samples = scratch.get(Scratch.Slot.PATCH, monge.storage, crop.size());
      int[] splits = scratch.get(Scratch.Slot.FIRST, IntStorage.INSTANCE, g.outputs());
      crop.read(signal, monge::widen, samples, new int[] {1});
      if (!monge.splits(g, samples, kernel, splits)) {
        return false;
      }
      for (int i = 0, count = g.output()[0]; i < count; i++) {
        monge.store(samples, splits[i], kernel, g.start()[0] + i - splits[i], out, i);
      }
      return true;
    }
  }
}
