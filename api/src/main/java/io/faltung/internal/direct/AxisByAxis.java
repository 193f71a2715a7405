package io.faltung.internal.direct;

import io.faltung.core.Semiring;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.element.ObjectElements;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Boxed;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A kernel's factors in any semiring, one pass after another, each by the algorithm that suits it.
 * Primitive numbers go through in slabs along the first axis, so that what lies between two passes
 * stays small.
 *
 * @param <A> the array
 */
public final class AxisByAxis<A> implements FactorJob.Algorithm<A> {
  private static final int SLAB = 1 << 18;

  /** Creates the algorithm. */
  public AxisByAxis() {}

  @Override
  public @Nullable Candidate<A> consider(FactorJob<A> job) {
    Geometry g = job.geometry();
    if (job.bestNanos()
        < job.factors().size()
            * (2 * Cost.SETUP.nanos() + 2 * Cost.TRAFFIC.nanos() * g.outputs())) {
      return null;
    }
    int rows = slabRows(job);
    Candidate<A> first = first(job, 0, rows);
    Candidate<A> rest = rest(job, rows);
    return new Candidate<>(
        first.approach() == Approach.FFT ? Approach.FFT : rest.approach(),
        () ->
            "separable, axis by axis: "
                + first.description().get()
                + "; then "
                + rest.description().get(),
        (first.nanos() + rest.nanos()) * g.output()[0] / rows,
        () -> guarded(job, prepare(job, rows)));
  }

  /** A slab is no thinner than the kernel, or reading its overlap would cost more than its rows. */
  private static int slabRows(FactorJob<?> job) {
    Geometry g = job.geometry();
    if (!job.domain().storage().isPrimitive()) {
      return g.output()[0];
    }
    int wanted =
        (int)
            Math.max(
                SLAB / Shapes.volume(between(job, 1)),
                Math.max(8, 2.0 * g.kernel()[0] / g.stride()[0]));
    return Shapes.ceilDiv(g.output()[0], Shapes.ceilDiv(g.output()[0], wanted));
  }

  /** Returns the shape of a slab after the first pass. */
  private static int[] between(FactorJob<?> job, int rows) {
    int[] shape = Shapes.with(job.geometry().output(), 0, rows);
    for (Factor<?> later : job.factors().subList(1, job.factors().size())) {
      shape[later.axis()] = job.geometry().signal()[later.axis()];
    }
    return shape;
  }

  /** Returns the best offer for the first factor's pass over one slab. */
  private static <A> Candidate<A> first(FactorJob<A> job, int firstRow, int rows) {
    Geometry g = job.geometry();
    int[] kernel = g.kernel().clone();
    int[] start = Shapes.with(g.start(), 0, g.start()[0] + firstRow * g.stride()[0]);
    int[] stride = g.stride().clone();
    for (Factor<A> later : job.factors().subList(1, job.factors().size())) {
      kernel[later.axis()] = 1;
      start[later.axis()] = 0;
      stride[later.axis()] = 1;
    }
    Geometry pass =
        new Geometry(g.signal(), kernel, start, stride, between(job, rows), g.boundary());
    return Planner.cheapest(job.domain(), pass, job.factors().get(0).taps(), job.approach());
  }

  /**
   * Returns the best offer for the other factors' passes over what the first has made of a slab.
   */
  private static <A> Candidate<A> rest(FactorJob<A> job, int rows) {
    Geometry g = job.geometry();
    List<Factor<A>> later = job.factors().subList(1, job.factors().size());
    int[] kernel = Shapes.ones(g.rank());
    int[] start = new int[g.rank()];
    int[] stride = Shapes.ones(g.rank());
    for (Factor<A> factor : later) {
      kernel[factor.axis()] = g.kernel()[factor.axis()];
      start[factor.axis()] = g.start()[factor.axis()];
      stride[factor.axis()] = g.stride()[factor.axis()];
    }
    Geometry passes =
        new Geometry(
            between(job, rows),
            kernel,
            start,
            stride,
            Shapes.with(g.output(), 0, rows),
            g.boundary());
    return later.size() == 1
        ? Planner.cheapest(job.domain(), passes, later.get(0).taps(), job.approach())
        : Objects.requireNonNull(
            Planner.cheapest(
                new FactorJob<>(
                    job.domain(), passes, later, job.approach(), Double.POSITIVE_INFINITY)));
  }

  private static <A> Runner<A> prepare(FactorJob<A> job, int rows) {
    Geometry g = job.geometry();
    Storage<A> storage = job.domain().storage();
    int slabs = Shapes.ceilDiv(g.output()[0], rows);
    int lastRows = g.output()[0] - (slabs - 1) * rows;
    List<Runner<A>> firsts = new ArrayList<>();
    for (int slab = 0; slab < slabs; slab++) {
      firsts.add(Planner.prepare(first(job, slab * rows, slab == slabs - 1 ? lastRows : rows)));
    }
    Runner<A> rest = Planner.prepare(rest(job, rows));
    Runner<A> lastRest = lastRows == rows ? rest : Planner.prepare(rest(job, lastRows));
    int size = Shapes.size(between(job, rows));

    return (signal, sink, threads) -> {
      A fill =
          g.boundary().value() == null
              ? signal.fill()
              : filtered(job.domain().elements(), signal.fill(), job);
      int inner = slabs >= 4 * threads ? 1 : threads;
      Workers.share(
          slabs,
          threads / inner,
          scratch -> {
            A slab =
                storage.isPrimitive()
                    ? scratch.get(Slot.OUTPUT, storage, size)
                    : storage.allocateLike(sink.data(), size);
            return i -> {
              int count = i == slabs - 1 ? lastRows : rows;
              firsts.get(i).convolve(signal, new Sink<>(storage, slab), inner);
              (i == slabs - 1 ? lastRest : rest)
                  .convolve(
                      new Signal<>(storage, slab, fill),
                      sink.view(g.output(), all -> all.range(0, i * rows, count)),
                      inner);
            };
          });
    };
  }

  /** Returns what the first pass makes of a constant boundary. */
  private static <A, T> A filtered(Elements<A, T> elements, A fill, FactorJob<A> job) {
    Semiring<T> semiring = elements.semiring();
    Factor<A> factor = job.factors().get(0);
    T sum = semiring.zero();
    for (int tap = 0; tap < job.geometry().kernel()[factor.axis()]; tap++) {
      sum =
          semiring.plus(
              sum, semiring.times(elements.get(fill, 0), elements.get(factor.taps(), tap)));
    }
    A filtered = elements.storage().allocate(1);
    elements.set(filtered, 0, sum);
    return filtered;
  }

  /**
   * Only an output has to fit its type, so integers that overflow on the way are done without
   * bound.
   */
  private static <A> Runner<A> guarded(FactorJob<A> job, Runner<A> passes) {
    if (!(job.domain().elements() instanceof IntegerElements)) {
      return passes;
    }
    return (signal, sink, threads) -> {
      try {
        passes.convolve(signal, sink, threads);
      } catch (ArithmeticException overflow) {
        boxed(new Boxed<>(job.domain().elements()), job, signal, sink, threads);
      }
    };
  }

  /** Does all the passes in big integers. */
  private static <A, T> void boxed(
      Boxed<A, T> boxed, FactorJob<A> job, Signal<A> signal, Sink<A> sink, int threads) {
    Geometry g = job.geometry();
    ObjectElements<T> wide = new ObjectElements<>(boxed.elements().semiring());
    Domain<T[]> domain =
        new Domain<>(
            "wide integers",
            wide,
            List.of(OutputByOutput.of(wide::sums, Cost.BIG_TERM)),
            List.of(new AxisByAxis<>()),
            null,
            false);
    List<Factor<T[]>> factors =
        job.factors().stream()
            .map(f -> new Factor<>(f.axis(), boxed.values(f.taps(), g.kernel()[f.axis()])))
            .toList();
    FactorJob<T[]> unbounded =
        new FactorJob<>(domain, g, factors, Approach.AUTO, Double.POSITIVE_INFINITY);
    T[] out = boxed.allocate(g.outputs());
    int samples = Shapes.size(g.signal());
    prepare(unbounded, g.output()[0])
        .convolve(
            new Signal<>(
                wide, boxed.values(signal.whole(samples), samples), boxed.values(signal.fill(), 1)),
            new Sink<>(wide, out),
            threads);
    boxed.store(Arrays.asList(out), sink);
  }
}
