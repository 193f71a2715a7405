package io.faltung.internal.tropical;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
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
        g.spanned() * (Cost.CONVEX_OUTPUT.nanos() + Cost.CONVEX_LEVEL.nanos() * Math.log(g.taps()))
            + Cost.PREPARE_TAP.nanos() * g.taps();
    Candidate<A> fallback = job.best();
    if (fallback == null || g.rowAxis() != 0 || !job.wants(Approach.AUTO, nanos)) {

      return null;
    }
    return offer(job, Monge.of(type), nanos, fallback);
  }

  private static <A, W> Candidate<A> offer(
      Job<A> job, Monge<A, W> monge, double nanos, Candidate<A> fallback) {
    int taps = job.geometry().taps();
    W kernel = monge.widened(job.kernel(), taps);
    boolean suitable = monge.isSuitable(kernel, taps);
    boolean convex = suitable && monge.convex(kernel, taps) != null;
    boolean concave = suitable && !convex && monge.concave(kernel, taps) != null;
    Supplier<String> description =
        () ->
            convex
                ? "convex kernel, by divide and conquer or a merge"
                : concave
                    ? "concave kernel, by a stack of the samples that can still win"
                    : fallback.description().get()
                        + ", unless the signal has a shape that allows less";
    return new Candidate<>(
        Approach.AUTO,
        description,
        convex || concave ? nanos : 0.999 * fallback.nanos(),
        () -> {
          CroppedJob crop = CroppedJob.of(job.geometry());
          AtomicReference<@Nullable Runner<A>> dense = new AtomicReference<>();
          return (signal, sink, threads) -> {
            if (!byConvexity(monge, crop, signal, kernel, sink)) {
              Objects.requireNonNull(
                      dense.updateAndGet(made -> made != null ? made : fallback.prepare().get()))
                  .convolve(signal, sink, threads);
            }
          };
        });
  }

  private static <A, W> boolean byConvexity(
      Monge<A, W> monge, CroppedJob crop, Signal<A> signal, W kernel, Sink<A> sink) {
    Geometry g = crop.geometry();
    int channels = g.channels();
    int n = g.signal()[0];
    int step = g.stride()[0];
    int count = g.output()[0];
    Geometry line =
        new Geometry(
            new int[] {n},
            new int[] {g.kernel()[0]},
            new int[] {g.start()[0]},
            new int[] {(count - 1) * step + 1},
            Boundary.ZERO);
    try (Scratch scratch = Scratch.take()) {
      W all = scratch.get(Slot.PATCH, monge.storage, crop.size());
      W samples = channels == 1 ? all : scratch.get(Slot.CHANNEL, monge.storage, n);
      int[] splits = scratch.get(Slot.SPLITS, IntStorage.INSTANCE, line.outputs());
      int[] kept = scratch.get(Slot.KEPT_SPLITS, IntStorage.INSTANCE, g.outputs());
      crop.read(signal, monge::widen, all, Shapes.strides(g.signal()));
      for (int channel = 0; channel < channels; channel++) {
        monge.storage.move(all, channel, channels, samples, 0, channels == 1 ? 0 : n);
        if (!monge.splits(line, samples, kernel, splits)) {
          return false;
        }
        IntStorage.INSTANCE.moveRows(splits, 0, step, 1, kept, channel, channels, count, 1);
      }
      sink.fill(
          g.outputs(),
          out -> {
            for (int i = 0, at = 0; i < count; i++) {
              for (int channel = 0; channel < channels; channel++, at++) {
                int u = kept[at];
                monge.store(
                    all,
                    u < 0 ? u : u * channels + channel,
                    kernel,
                    g.start()[0] + i * step - u,
                    out,
                    at);
              }
            }
          });
      return true;
    }
  }
}
