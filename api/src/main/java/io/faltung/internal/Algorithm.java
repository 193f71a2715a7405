package io.faltung.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Storage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One way to convolve. {@link Domains} registers each for the semirings that it serves. */
interface Algorithm<A> {
  /**
   * Returns what this would cost, or null if it does not apply. It does little work until chosen.
   */
  @Nullable Candidate<A> consider(Job<A> job);

  /** Tells whether this can serve a job for which the FFT method is forced. */
  default boolean transforms() {
    return false;
  }

  /**
   * A job whose signal, kernel and output are not empty.
   *
   * @param best the cheapest candidate so far, which a later one may fall back on
   */
  record Job<A>(
      Geometry geometry,
      A kernel,
      Storage<A> storage,
      Approach approach,
      @Nullable Candidate<A> best) {
    /**
     * Returns the kernel reversed, so that tap t meets the sample t places into an output's window.
     */
    A flipped() {
      return storage.reversed(kernel, geometry.taps());
    }

    /** Tells whether an approach is allowed, and could win if it took this long. */
    boolean wants(Approach kind, double atLeastNanos) {
      return (approach == Approach.AUTO || approach == kind)
          && (best == null || best.nanos() > atLeastNanos);
    }
  }

  /** An offer to do a job in an estimated time, on one thread. */
  record Candidate<A>(
      Approach approach, Supplier<String> description, double nanos, Supplier<Runner<A>> prepare) {}
}
