package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A {@link Mix} in any semiring, as one ordinary convolution for each output channel.
 *
 * @param <A> the array
 */
public record OneOutputAtATime<A>() implements Algorithm<A> {
  /** The cost is judged by this many of the outputs. */
  private static final int SAMPLED = 4;

  @Override
  public boolean takes(Job<A> job) {
    return job.isMix();
  }

  @Override
  public Candidate<A> consider(Job<A> job) {
    Mix<A> mix = Mix.of(job);
    Geometry g = mix.ofOneOutput();
    Candidate<A> first = Planner.cheapest(job.on(g, mix.kernelOf(0)));
    int sampled = Math.min(SAMPLED, mix.outputs());
    double nanos = first.nanos();
    for (int i = 1; i < sampled; i++) {
      int output = (int) ((mix.outputs() - 1L) * i / (sampled - 1));
      nanos += Planner.cheapest(job.on(g, mix.kernelOf(output))).nanos();
    }
    // Interleaved channels are gathered and scattered an element at a time.
    double scattered =
        (mix.channels() > 1 ? Shapes.volume(g.signal()) : 0) + (mix.planar() ? 0 : g.outputs());
    return new Candidate<>(
        first.approach(),
        () -> "one output at a time: " + first.description().get(),
        mix.outputs() * (nanos / sampled + Cost.SCATTER.nanos() * scattered),
        () -> runner(mix, taps -> Planner.planAdjacent(job.on(g, taps)).runner()));
  }

  /** Returns the runner that does each output by what a function prepares from its kernel. */
  static <A> Runner<A> runner(Mix<A> mix, Function<A, Runner<A>> prepare) {
    List<Runner<A>> runners =
        IntStream.range(0, mix.outputs())
            .mapToObj(output -> prepare.apply(mix.kernelOf(output)))
            .toList();
    return Runner.inTurn(
        (signal, sink) ->
            IntStream.range(0, runners.size())
                .mapToObj(
                    output ->
                        new Runner.Call<>(
                            runners.get(output),
                            mix.planes(signal, mix.firstInput(output), mix.inputs()),
                            mix.plane(sink, output)))
                .toList());
  }
}
