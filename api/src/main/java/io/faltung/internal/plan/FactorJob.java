package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job whose kernel is given as two or more factors, in the order of their axes, and whose signal,
 * kernel and output are not empty. On an axis with no factor, the kernel has length one.
 *
 * @param <A> the array
 * @param domain the semiring, whose algorithms may do single passes
 * @param geometry which terms make which outputs
 * @param factors the kernel
 * @param approach the method that the caller has forced, or AUTO
 * @param bestNanos the estimate of the cheapest candidate so far
 */
public record FactorJob<A>(
    Domain<A> domain,
    Geometry geometry,
    List<Factor<A>> factors,
    Approach approach,
    double bestNanos) {
  /** Returns the same job with other factors of these lengths, and another time to beat. */
  FactorJob<A> with(List<Factor<A>> others, double nanos) {
    return new FactorJob<>(domain, geometry, others, approach, nanos);
  }

  /**
   * One way to convolve with factors.
   *
   * @param <A> the array
   */
  public interface Algorithm<A> {
    /** Returns what this would cost, or null if it does not apply or cannot win. */
    @Nullable Candidate<A> consider(FactorJob<A> job);
  }
}
