package io.faltung.internal.stages;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.element.ObjectElements;
import io.faltung.internal.pipeline.Copy;
import io.faltung.internal.pipeline.Driver;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Recipe;
import io.faltung.internal.pipeline.Source;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Boxed;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.Runner;
import io.faltung.internal.plan.Spacing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A kernel's factors in any semiring, as a pipeline with one pass for each axis. Strides and
 * upsampling are part of the passes.
 *
 * @param <A> the array
 */
public record Passes<A>() implements Algorithm<A> {
  @Override
  public boolean takes(Job<A> job) {
    return job.form() instanceof KernelForm.Factors;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    List<Factor<A>> given = ((KernelForm.Factors<A>) job.form()).factors();
    RealStorage<A> numbers = job.domain().numbers();
    List<Factor<A>> factors = numbers == null ? given : Balance.of(numbers, given);
    if (factors == null) {
      return null;
    }
    List<Taps<A>> passes = passes(job, factors);
    List<Taps.Offer> offers = new ArrayList<>();
    Geometry squeezed = g.squeezed();
    double nanos =
        Cost.SETUP.nanos()
            + Cost.TRAFFIC.nanos() * g.outputs()
            + Cost.ROW.nanos() / 2 * Shapes.count(squeezed.output(), squeezed.rowAxis());
    Approach approach = Approach.DIRECT;
    for (Taps<A> pass : passes) {
      Taps.Offer offer = pass.offer();
      if (offer == null) {
        return null;
      }
      offers.add(offer);
      nanos += offer.nanos() + (offers.size() > 2 ? Cost.BETWEEN_PASSES.nanos() * g.outputs() : 0);
      approach = offer.approach() == Approach.FFT ? Approach.FFT : approach;
    }
    return new Candidate<>(
        approach,
        () ->
            offers.stream()
                .map(offer -> offer.description().get())
                .collect(
                    Collectors.joining(
                        "; then ", offers.size() > 1 ? "separable, axis by axis: " : "", "")),
        nanos,
        () -> guarded(job, factors, new Piped<>(job, List.copyOf(passes))));
  }

  /** Returns a pass for each axis that has a factor, or that is not passed through. */
  private static <A> List<Taps<A>> passes(Job<A> job, List<Factor<A>> factors) {
    Geometry g = job.geometry();
    int[] up = job.spacing().upsample();
    List<Factor<A>> all = new ArrayList<>(factors);
    boolean[] hasFactor = new boolean[g.rank()];
    factors.forEach(factor -> hasFactor[factor.axis()] = true);
    for (int axis = 0; axis < g.rank(); axis++) {
      if (!hasFactor[axis] && (!g.passesThrough(axis) || up[axis] > 1)) {
        A one = job.storage().allocateLike(factors.get(0).taps(), 1);
        job.domain().elements().setOne(one, 0);
        all.add(new Factor<>(axis, one));
      }
    }
    all.sort(
        Comparator.comparingInt(
            factor -> Cascade.turn(factor.axis(), up[factor.axis()] > g.stride()[factor.axis()])));
    List<Taps<A>> passes = new ArrayList<>();
    int[] margins = margins(job);
    long[] shape = padded(g, margins);
    for (Factor<A> factor : all) {
      int axis = factor.axis();
      KernelAxis along =
          new KernelAxis(
              axis,
              g.kernel()[axis],
              g.start()[axis] + margins[axis] * up[axis],
              g.stride()[axis],
              up[axis],
              g.output()[axis]);
      passes.add(
          new Taps<>(
              job.domain(), job.approach(), List.of(along), factor.taps(), shape, g.boundary()));
      shape = passes.get(passes.size() - 1).output;
    }
    return passes;
  }

  /**
   * Returns how far the signal is padded at both ends of each axis. An upsampling pass makes of a
   * constant boundary a value for each phase, which no later pass could take for a constant.
   */
  private static int[] margins(Job<?> job) {
    Geometry g = job.geometry();
    int[] margins = new int[g.rank()];
    if (g.boundary().value() != null && job.spacing().upsamples()) {
      Arrays.setAll(
          margins, axis -> Shapes.ceilDiv(g.kernel()[axis] - 1, job.spacing().upsample()[axis]));
    }
    return margins;
  }

  private static long[] padded(Geometry g, int[] margins) {
    return IntStream.range(0, g.rank())
        .mapToLong(axis -> g.signal()[axis] + 2L * margins[axis])
        .toArray();
  }

  /** Runs the passes on a signal. Their stages depend on its fill, which seldom changes. */
  private static final class Piped<A> implements Runner<A> {
    private final Job<A> job;
    private final Cascade<A> cascade;
    private final Source<A> source;
    private volatile @Nullable Built<A> last;

    private record Built<A>(Edge<A> edge, Driver<A> driver) {}

    Piped(Job<A> job, List<Filter<A>> passes) {
      this.job = job;
      source = new Source<>(Shapes.widened(job.geometry().signal()), true);
      cascade = new Cascade<>(job.domain().numbers(), passes, job.tolerance());
    }

    @Override
    public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
      Geometry g = job.geometry();
      driver(signal)
          .compute(
              new long[g.rank()],
              g.output(),
              0,
              only -> (from, shape, room) -> signal,
              sink,
              threads);
    }

    @Override
    public Runnable bind(Signal<A> signal, Sink<A> sink, int threads) {
      return driver(signal).bind(source, signal, job.geometry().output(), sink, threads);
    }

    private Driver<A> driver(Signal<A> signal) {
      Edge<A> edge = new Edge<>(job.geometry().boundary(), signal.fill());
      Built<A> built = last;
      if (built == null || !built.edge.equals(edge)) {
        built =
            new Built<>(
                edge,
                new Driver<>(
                    job.domain(),
                    new Recipe<>(
                        List.of(), (graph, none) -> cascade.on(graph, input(edge), edge))));
        last = built;
      }
      return built.driver;
    }

    private Stage<A> input(Edge<A> edge) {
      int[] margins = margins(job);
      long[] corner = new long[margins.length];
      Arrays.setAll(corner, axis -> -margins[axis]);
      long[] shape = padded(job.geometry(), margins);
      return Arrays.equals(shape, source.shape) ? source : new Copy<>(source, corner, shape, edge);
    }
  }

  /**
   * Only an output has to fit its type, so integers that overflow on the way are done without
   * bound.
   */
  private static <A> Runner<A> guarded(Job<A> job, List<Factor<A>> factors, Runner<A> passes) {
    if (!(job.domain().elements() instanceof IntegerElements)) {
      return passes;
    }
    return (signal, sink, threads) -> {
      try {
        passes.convolve(signal, sink, threads);
      } catch (ArithmeticException overflow) {
        inBigIntegers(
            new Boxed<>(job.domain().elements()), job.geometry(), factors, signal, sink, threads);
      }
    };
  }

  private static <A, T> void inBigIntegers(
      Boxed<A, T> boxed,
      Geometry g,
      List<Factor<A>> given,
      Signal<A> signal,
      Sink<A> sink,
      int threads) {
    ObjectElements<T> wide = new ObjectElements<>(boxed.elements().semiring());
    Domain<T[]> domain =
        new Domain<>(
            "wide integers",
            wide,
            List.of(OutputByOutput.of(wide::sums, Cost.BIG_TERM)),
            null,
            null,
            false);
    List<Factor<T[]>> factors =
        given.stream()
            .map(f -> new Factor<>(f.axis(), boxed.values(f.taps(), g.kernel()[f.axis()])))
            .toList();
    Job<T[]> unbounded =
        new Job<>(
            domain,
            g,
            Spacing.none(g.rank()),
            new KernelForm.Factors<>(factors),
            Approach.AUTO,
            0,
            null);
    T[] out = boxed.allocate(g.outputs());
    int samples = Shapes.size(g.signal());
    new Piped<>(unbounded, List.copyOf(passes(unbounded, factors)))
        .convolve(
            new Signal<>(
                wide, boxed.values(signal.whole(samples), samples), boxed.values(signal.fill(), 1)),
            new Sink<>(wide, out),
            threads);
    boxed.store(Arrays.asList(out), sink);
  }
}
