package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A job whose signal, kernel and output are not empty.
 *
 * @param <A> the array
 * @param geometry which terms make which outputs
 * @param kernel the taps
 * @param domain the semiring
 * @param approach the method that the caller has forced, or AUTO
 * @param best the cheapest candidate so far, which a later one may fall back on
 */
public record Job<A>(
    Geometry geometry, A kernel, Domain<A> domain, Approach approach, @Nullable Candidate<A> best) {
  /** Returns how the elements are held. */
  public Storage<A> storage() {
    return domain.storage();
  }

  /**
   * Returns the kernel reversed, so that tap t meets the sample t places into an output's window.
   */
  public A flipped() {
    return storage().reversed(kernel, geometry.taps());
  }

  /** Tells whether an approach is allowed, and could win if it took this long. */
  public boolean wants(Approach kind, double atLeastNanos) {
    return (approach == Approach.AUTO || approach == kind)
        && (best == null || best.nanos() > atLeastNanos);
  }
}
