package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Lattice;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import io.faltung.internal.plan.Spacing;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Complex convolution as a real one that mixes two channels, the real and the imaginary parts.
 *
 * @param <A> the array
 * @param real the domain of the parts
 */
public record ComplexPlanes<A>(Domain<A> real) implements Algorithm<A> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    if (job.best() != null && job.best().nanos() < Cost.SETUP.nanos() + Cost.LAYOUT.nanos()) {
      return null;
    }
    // A constant has two parts and a real job has one fill, so such a boundary is read as samples.
    Lattice padded =
        job.geometry().boundary().value() == null ? null : Lattice.readBy(job.geometry());
    Geometry g = padded == null ? job.geometry() : job.geometry().onPatch();

    A realTaps = realParts(job.kernel(), g.taps());
    Candidate<A> mix =
        Planner.cheapest(
            new Job<>(
                real,
                g.withChannels(2, 2),
                Spacing.none(g.rank() + 1),
                realTaps != null
                    ? new KernelForm.Written<>(realTaps)
                    : new KernelForm.Channels<>(weights(job.kernel(), g.taps()), 2, 2, true),
                job.approach(),
                job.tolerance(),
                null));
    return new Candidate<>(
        mix.approach(),
        () ->
            (realTaps != null ? "real taps on " : "")
                + "real and imaginary parts as two channels, "
                + mix.description().get(),
        mix.nanos() + (realTaps != null ? 0 : Cost.COMPLEX_OUTPUT.nanos() * g.outputs()),
        () -> {
          Runner<A> runner = Planner.prepare(mix);
          Runner<A> aside =
              (channels, sink, threads) ->
                  sink.fill(
                      g.outputs(),
                      out ->
                          runner.convolve(
                              channels,
                              new Sink<>(parts(), out).within(sink.tolerance()),
                              threads));
          return Runner.delegating(
              (signal, sink) -> {
                Layout held =
                    padded == null && realTaps != null ? signal.inPlace(g.signal()) : null;
                Signal<A> channels =
                    held != null
                        ? new Signal<>(parts(), signal.data(), parts().allocate(1))
                            .laidOut(held.ofParts(2))
                        : channels(
                            padded == null ? signal : padded.of(signal), Shapes.size(g.signal()));
                Sink<A> direct = sink.ofParts(parts(), g.output());
                return direct != null
                    ? new Runner.Call<>(runner, channels, direct)
                    : new Runner.Call<>(aside, channels, sink);
              });
        });
  }

  private RealStorage<A> parts() {
    return Objects.requireNonNull(real.reals());
  }

  /** Returns the taps as reals, or null if one has an imaginary part. */
  private @Nullable A realParts(A kernel, int taps) {
    RealStorage<A> type = parts();
    for (int tap = 0; tap < taps; tap++) {
      if (type.get(kernel, 2 * tap + 1) != 0) {
        return null;
      }
    }
    A reals = type.allocate(taps);
    type.move(kernel, 0, 2, reals, 0, taps);
    return reals;
  }

  /** Each tap becomes the matrix that multiplies by it. */
  private A weights(A kernel, int taps) {
    RealStorage<A> type = parts();
    A weights = type.allocate(Shapes.size(taps, 4));
    for (int tap = 0; tap < taps; tap++) {
      type.move(kernel, 2 * tap, 1, weights, 4 * tap, 2);
      type.set(weights, 4 * tap + 2, -type.get(kernel, 2 * tap + 1));
      type.set(weights, 4 * tap + 3, type.get(kernel, 2 * tap));
    }
    return weights;
  }

  /**
   * Returns the parts as the last axis. They are numbered plane by plane first, since that is how
   * they are read.
   */
  private Signal<A> channels(Signal<A> pairs, int size) {
    RealStorage<A> type = parts();
    List<Mover<A, A>> planes = List.of(pairs.into(part(0)), pairs.into(part(1)));
    Mover<A, A> reader =
        (unused, from, step, target, to, count) -> {
          for (int done = 0, run; done < count; done += run) {
            int number = from + done * step;
            int index = number % size;
            run = Shapes.runWithin(index, step, count - done, size);
            planes
                .get(number / size)
                .move(pairs.data(), index, run == 1 ? 1 : step, target, to + done, run);
          }
        };
    return Signal.converted(type, type.allocate(1), reader)
        .view(new int[] {2, size}, Layout::firstAxisLast);
  }

  private Mover<A, A> part(int part) {
    RealStorage<A> type = parts();
    return (pairs, from, step, plane, to, count) ->
        type.move(pairs, 2 * from + part, 2 * step, plane, to, count);
  }
}
