package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.internal.element.StoredSamples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A job with its algorithm chosen and prepared, whatever arrays it is then run on.
 *
 * @param <A> the array that the algorithm works on
 * @param domain the semiring
 * @param geometry the job as the caller gave it
 * @param choice the algorithm
 * @param fill what stands beyond the signal's edges
 * @param threads the most to use
 */
public record PreparedJob<A>(
    Domain<A> domain, Geometry geometry, Planner.Choice<A> choice, A fill, int threads) {
  /** A job on one kind of array. */
  @FunctionalInterface
  public interface Run<S> {
    /** Convolves one array into another, with a {@link Sink}'s tolerance. */
    void convolve(S signal, S out, double tolerance);
  }

  /** Plans for a kernel, which must not change afterwards. */
  public static <A> PreparedJob<A> of(
      Domain<A> domain, Geometry geometry, A kernel, Approach approach, int threads) {
    A fill = domain.fill(geometry.boundary(), kernel);
    return new PreparedJob<>(
        domain, geometry, Planner.plan(domain, geometry, kernel, approach), fill, threads);
  }

  /** Plans for the factors of a kernel, in any order. */
  public static <A> PreparedJob<A> separable(
      Domain<A> domain,
      Geometry geometry,
      List<Factor<A>> factors,
      Approach approach,
      int threads) {
    A fill = domain.fill(geometry.boundary(), factors.get(0).taps());
    List<Factor<A>> ordered = new ArrayList<>(factors);
    ordered.sort(Comparator.comparingInt(Factor::axis));
    return new PreparedJob<>(
        domain, geometry, Planner.planFactors(domain, geometry, ordered, approach), fill, threads);
  }

  /** Convolves one array into another. */
  public void convolve(A signal, A out) {
    convolve(signal, out, 0);
  }

  /** As {@link Run#convolve}. */
  public void convolve(A signal, A out, double tolerance) {
    Storage<A> storage = domain.storage();
    choice
        .runner()
        .convolve(
            new Signal<>(storage, signal, fill),
            new Sink<>(storage, out, 0, null, tolerance),
            threads);
  }

  /**
   * Returns the same job on stored samples, which are converted a tile at a time.
   *
   * @throws IllegalArgumentException unless this job is on doubles or floats
   */
  public <S> Run<S> on(StoredSamples<S> samples) {
    if (!(domain.storage() instanceof RealStorage<A> type)) {
      throw new IllegalArgumentException(
          "stored samples need a plan on doubles or floats, not on " + domain.name());
    }
    return (signal, out, tolerance) ->
        choice
            .runner()
            .convolve(
                new Signal<>(type, fill, fill, samples.reader(signal, type)),
                new Sink<>(type, fill, 0, samples.writer(out), tolerance),
                threads);
  }
}
