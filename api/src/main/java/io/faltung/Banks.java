package io.faltung;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.Runner;
import io.faltung.internal.plan.Spacing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Plans a bank as mixes with one input, whose channels are stored as planes. */
final class Banks {
  private Banks() {}

  /** Kernels that follow one another and have one shape. */
  private record Batch<A>(int first, int count, Planner.Choice<A> choice) {}

  /** Plans for single jobs that have the same signal and the same shape of result. */
  static <A> PreparedJob<A> plan(List<Job<A>> jobs, int threads, double tolerance) {
    List<Batch<A>> batches = new ArrayList<>();
    for (int first = 0, end = 0; first < jobs.size(); first = end) {
      while (end < jobs.size()
          && Arrays.equals(
              jobs.get(end).geometry().kernel(), jobs.get(first).geometry().kernel())) {
        end++;
      }
      batches.add(
          new Batch<>(
              first,
              end - first,
              Planner.plan(together(jobs.subList(first, end)).within(tolerance))));
    }
    Job<A> any = jobs.get(0);
    int[] shape = Shapes.prepend(jobs.size(), any.geometry().output());
    Runner<A> runner =
        (signal, sink, most) -> {
          for (Batch<A> batch : batches) {
            batch
                .choice
                .runner()
                .convolve(
                    signal,
                    sink.view(shape, all -> all.range(0, batch.first, batch.count).firstAxisLast()),
                    most);
          }
        };
    return new PreparedJob<>(
        any.domain().storage(),
        new Planner.Choice<>(runner, batches.get(0).choice.explanation()),
        any.domain().fill(any.geometry().boundary(), any.form().arrays().get(0)),
        threads,
        tolerance);
  }

  private static <A> Job<A> together(List<Job<A>> jobs) {
    Job<A> any = jobs.get(0);
    Storage<A> storage = any.domain().storage();
    int taps = any.geometry().taps();
    A weights = storage.allocateLike(any.form().arrays().get(0), Shapes.size(taps, jobs.size()));
    for (int i = 0; i < jobs.size(); i++) {
      storage.moveRows(
          jobs.get(i).form().arrays().get(0), 0, 1, 1, weights, i, jobs.size(), taps, 1);
    }
    return new Job<>(
        any.domain(),
        any.geometry().withChannels(1, jobs.size()),
        new Spacing(
            Shapes.append(any.spacing().dilation(), 1), Shapes.append(any.spacing().upsample(), 1)),
        new KernelForm.Channels<>(weights, 1, jobs.size(), true),
        any.approach(),
        0,
        null);
  }
}
