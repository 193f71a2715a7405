package io.faltung.internal;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Signal;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Offers {@link Monge}. Whether the signal suits is known only when it comes, so this wraps a
 * fallback.
 */
record Convex<A>(Tropical<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    double nanos = g.outputs() * (8 + 2 * Math.log(g.taps())) + 8.0 * g.taps();
    Candidate<A> fallback = job.best();
    if (fallback == null
        || g.rank() != 1
        || type.arithmetic() == Arithmetic.MAX_MIN
        || !job.wants(Approach.AUTO, nanos)) {
      return null;
    }
    return offer(job, type.monge(), nanos, fallback);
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
          Crop crop = Crop.of(job.geometry());
          AtomicReference<@Nullable Runner<A>> dense = new AtomicReference<>();
          return (signal, out, sink, threads) -> {
            if (!run(monge, crop, signal, kernel, out)) {
              Objects.requireNonNull(
                      dense.updateAndGet(made -> made != null ? made : fallback.prepare().get()))
                  .run(signal, out, sink, threads);
            }
          };
        });
  }

  private static <A, W> boolean run(
      Monge<A, W> monge, Crop crop, Signal<A> signal, W kernel, A out) {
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
