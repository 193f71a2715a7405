package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Plans a {@link MixJob}: by an algorithm that shares work between its outputs, or else one output
 * at a time.
 */
public final class Mixer {
  /** The cost of one output at a time is judged by this many of them. */
  private static final int SAMPLED = 4;

  private Mixer() {}

  /** Returns the cheapest candidate for a job that is not empty. */
  public static <A> Candidate<A> cheapest(MixJob<A> job) {
    Candidate<A> best = oneByOne(job);
    for (MixJob.Algorithm<A> algorithm : job.domain().mixing()) {
      Candidate<A> offer = algorithm.consider(job);
      if (offer != null
          && offer.nanos() < best.nanos()
          && (job.approach() == Approach.AUTO || offer.approach() == job.approach())) {
        best = offer;
      }
    }
    return best;
  }

  private static <A> Candidate<A> oneByOne(MixJob<A> job) {
    Geometry g = job.ofOneOutput();
    Candidate<A> first = Planner.cheapest(job.domain(), g, job.kernelOf(0), job.approach());
    int sampled = Math.min(SAMPLED, job.outputs());
    double nanos = first.nanos();
    for (int i = 1; i < sampled; i++) {
      int output = (int) ((job.outputs() - 1L) * i / (sampled - 1));
      nanos += Planner.cheapest(job.domain(), g, job.kernelOf(output), job.approach()).nanos();
    }
    // Interleaved channels are gathered and scattered an element at a time.
    double scattered =
        (job.channels() > 1 ? Shapes.volume(g.signal()) : 0) + (job.planar() ? 0 : g.outputs());
    return new Candidate<>(
        first.approach(),
        () -> "one output at a time: " + first.description().get(),
        job.outputs() * (nanos / sampled + Cost.SCATTER.nanos() * scattered),
        () -> oneByOne(job, taps -> Planner.plan(job.domain(), g, taps, job.approach()).runner()));
  }

  /**
   * Returns the runner that does each output as a single convolution, which a function prepares
   * from its kernel.
   */
  static <A> Runner<A> oneByOne(MixJob<A> job, Function<A, Runner<A>> prepare) {
    List<Runner<A>> runners =
        IntStream.range(0, job.outputs())
            .mapToObj(output -> prepare.apply(job.kernelOf(output)))
            .toList();
    return (signal, sink, threads) -> {
      for (int output = 0; output < runners.size(); output++) {
        runners
            .get(output)
            .convolve(
                job.planes(signal, job.firstInput(output), job.inputs()),
                job.plane(sink, output),
                threads);
      }
    };
  }
}
