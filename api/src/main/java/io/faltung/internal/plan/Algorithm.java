package io.faltung.internal.plan;

import org.jspecify.annotations.Nullable;

/**
 * One way to convolve. The registry lists it for the semirings that it serves.
 *
 * @param <A> the array
 */
public interface Algorithm<A> {
  /**
   * Returns what this would cost, or null if it does not apply. It does little work until chosen.
   */
  @Nullable Candidate<A> consider(Job<A> job);

  /**
   * Tells whether this serves jobs of such a kind. No job that it is asked about is empty or
   * dilated.
   */
  default boolean takes(Job<A> job) {
    return job.isPlain();
  }

  /** Tells whether this applies a job's {@link Epilogue} by itself. */
  default boolean fusesEpilogue() {
    return false;
  }

  /** Tells whether this can serve a job for which the FFT method is forced. */
  default boolean transforms() {
    return false;
  }
}
