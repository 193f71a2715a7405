package io.faltung.internal.plan;

import io.faltung.core.View;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Views;
import io.faltung.internal.element.StoredSamples;
import org.jspecify.annotations.Nullable;

/**
 * A job with its algorithm chosen and prepared, whatever arrays or views it is then run on.
 *
 * @param <A> the array
 * @param storage how such arrays are held
 * @param choice the algorithm
 * @param fill what stands beyond the signal's edges
 * @param threads the most to use
 * @param tolerance the absolute error that the caller allows in each output
 */
public record PreparedJob<A>(
    Storage<A> storage, Planner.Choice<A> choice, A fill, int threads, double tolerance) {

  /** Plans a job, whose kernel must not change afterwards. */
  public static <A> PreparedJob<A> of(Job<A> job, int threads) {
    A fill = job.domain().fill(job.geometry().boundary(), job.form().arrays().get(0));
    return new PreparedJob<>(
        job.domain().storage(), Planner.plan(job), fill, threads, job.tolerance());
  }

  /** Convolves one array into another. */
  public void convolve(A signal, A out) {
    choice.runner().convolve(new Signal<>(storage, signal, fill), sink(out), threads);
  }

  /**
   * Returns what convolves one array into another each time that it is run; see {@link
   * Runner#bind}.
   */
  public Runnable bind(A signal, A out) {
    return choice.runner().bind(new Signal<>(storage, signal, fill), sink(out), threads);
  }

  private Sink<A> sink(A out) {
    return new Sink<>(storage, out, Layout.DENSE, null, tolerance);
  }

  /** Convolves one view into another; neither is empty. */
  public void convolve(View<A> signal, View<A> out) {
    choice
        .runner()
        .convolve(
            Views.signal(signal, storage, fill),
            Views.sink(out, storage, tolerance),
            Views.isConfined(signal) || Views.isConfined(out) ? 1 : threads);
  }

  /**
   * Returns the same job on stored samples, which are converted a tile at a time, or null unless it
   * is on reals.
   */
  public <S> @Nullable PreparedJob<S> on(StoredSamples<S> samples) {
    if (!(storage instanceof RealStorage<A> type)) {
      return null;
    }
    Mover<S, A> reader = samples.reader(type);
    Mover<A, S> writer = samples.writer(type);
    double peak = Math.max(StoredSamples.PEAK, Math.abs(type.get(fill, 0)));
    Runner<S> runner =
        (signal, sink, most) ->
            choice
                .runner()
                .convolve(signal.as(type, fill, reader, peak), sink.as(type, writer), most);
    return new PreparedJob<>(
        samples.storage(),
        new Planner.Choice<>(runner, choice.explanation()),
        samples.storage().allocate(1),
        threads,
        tolerance);
  }
}
