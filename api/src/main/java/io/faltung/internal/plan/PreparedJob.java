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
import java.util.function.BiConsumer;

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
    Storage<A> storage = domain.storage();
    choice
        .runner()
        .convolve(new Signal<>(storage, signal, fill), new Sink<>(storage, out), threads);
  }

  /**
   * Returns the same job on stored samples, which are converted a tile at a time.
   *
   * @throws IllegalArgumentException unless this job is on doubles or floats
   */
  public <S> BiConsumer<S, S> on(StoredSamples<S> samples) {
    if (!(domain.storage() instanceof RealStorage<A> type)) {
      throw new IllegalArgumentException(
          "stored samples need a plan on doubles or floats, not on " + domain.name());
    }
    return (signal, out) ->
        choice
            .runner()
            .convolve(
                new Signal<>(type, fill, fill, samples.reader(signal, type)),
                new Sink<>(type, fill, 0, samples.writer(out)),
                threads);
  }
}
