package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * A plain loop for jobs so short that anything cleverer would cost more than it saves.
 *
 * @param <A> the array
 */
public abstract class ShortRun<A> implements Algorithm<A> {
  /** The most that signal length times kernel length may be. */
  public static final int MOST_TERMS = 2048;

  ShortRun() {}

  /** Adds every term into {@code count} outputs, the first of which has index {@code start}. */
  public abstract void run(A signal, int n, A kernel, int m, int start, A out, int count);

  static boolean suits(Geometry geometry) {
    return geometry.rank() == 1
        && geometry.clipped()
        && (long) geometry.signal()[0] * geometry.kernel()[0] <= MOST_TERMS;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!suits(g)) {
      return null;
    }
    A zero = job.storage().allocate(1);
    return new Candidate<>(
        Approach.DIRECT,
        () -> "a plain loop",
        0,
        () ->
            (signal, out, sink, threads) -> {
              sink.move(zero, 0, 0, out, 0, g.output()[0]);
              run(
                  signal.data(),
                  g.signal()[0],
                  job.kernel(),
                  g.kernel()[0],
                  g.start()[0],
                  out,
                  g.output()[0]);
            });
  }
}
