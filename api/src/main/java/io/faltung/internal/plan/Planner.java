package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Storage;
import io.faltung.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks each of a semiring's algorithms what a job would cost, and prepares the cheapest. */
public final class Planner {
  /** The most that signal length times kernel length may be for a nested loop to beat planning. */
  public static final int SHORT_TERMS = 2048;

  private Planner() {}

  /**
   * A prepared algorithm, and why it was chosen.
   *
   * @param <A> the array
   * @param runner does the work
   * @param explanation words for a person
   */
  public record Choice<A>(Runner<A> runner, Supplier<String> explanation) {}

  /** Plans a job. The kernel must not change while the choice is in use. */
  public static <A> Choice<A> plan(Domain<A> domain, Geometry given, A kernel, Approach approach) {
    if (given.outputs() == 0 || given.taps() == 0) {
      return nothing(domain, given.outputs(), kernel);
    }
    if (approach == Approach.REFERENCE) {
      return new SpacedJob<>(
              domain, given, Spacing.none(given.rank()), new KernelForm.Written<>(kernel), approach)
          .plan();
    }
    Geometry reached = given.withoutIdleTaps();
    if (2L * reached.taps() < given.taps() && reached.taps() > 0 && given.taps() > SHORT_TERMS) {
      return plan(domain, reached, cropped(domain.storage(), kernel, given, reached), approach);
    }
    Geometry geometry = given.squeezed();
    boolean isShort = domain.reals() != null && isShort(geometry);
    if (domain.commutes()
        && geometry.clipped()
        && geometry.taps() > 2 * Shapes.volume(geometry.signal())
        && !isShort) {
      return swapped(domain, geometry, kernel, approach);
    }
    List<Candidate<A>> offers = new ArrayList<>();
    Candidate<A> best = cheapest(domain, geometry, kernel, approach, offers);
    return new Choice<>(prepare(best), () -> explain(best, offers, !isShort));
  }

  /** Returns the taps that are left in a geometry {@link Geometry#withoutIdleTaps}. */
  public static <A> A cropped(Storage<A> storage, A kernel, Geometry whole, Geometry part) {
    int[] strides = Shapes.strides(whole.kernel());
    int corner = 0;
    for (int axis = 0; axis < strides.length; axis++) {
      corner += (whole.start()[axis] - part.start()[axis]) * strides[axis];
    }
    A taps = storage.allocateLike(kernel, part.taps());
    storage.moveBox(part.kernel(), kernel, corner, strides, taps, 0, Shapes.strides(part.kernel()));
    return taps;
  }

  /** Plans a job whose kernel is the product of factors, in the order of their axes. */
  static <A> Choice<A> planFactors(
      Domain<A> domain, Geometry geometry, List<Factor<A>> factors, Approach approach) {
    if (factors.size() == 1) {
      return plan(domain, geometry, factors.get(0).taps(), approach);
    }
    Candidate<A> passes =
        guarded(new FactorJob<>(domain, geometry, factors, approach, Double.POSITIVE_INFINITY));
    return passes != null
        ? choose(passes)
        : plan(
            domain, geometry, new Boxed<>(domain.elements()).written(geometry, factors), approach);
  }

  /** Prepares a candidate that has no rivals to speak of. */
  static <A> Choice<A> choose(Candidate<A> only) {
    return new Choice<>(prepare(only), () -> explain(only, List.of(), true));
  }

  /** Returns the choice that sets this many outputs to the semiring's zero. */
  static <A> Choice<A> nothing(Domain<A> domain, int count, A like) {
    A zero = domain.fill(Boundary.ZERO, like);
    return new Choice<>(
        (signal, sink, threads) -> sink.writer().move(zero, 0, 0, sink.data(), 0, count),
        () -> "nothing to compute: no output has a term");
  }

  /**
   * As {@link #cheapest(FactorJob)}, with a {@link PassGuard} round sums of products. That may make
   * it null.
   */
  public static <A> @Nullable Candidate<A> guarded(FactorJob<A> job) {
    return job.domain().numbers() == null
        ? cheapest(job)
        : PassGuard.around(
            job.domain(),
            job.factors(),
            factors -> cheapest(job.with(factors, job.bestNanos())),
            factors ->
                Objects.requireNonNull(cheapest(job.with(factors, Double.POSITIVE_INFINITY))));
  }

  /** Tells whether a job is one row of so few terms that a nested loop does it soonest. */
  public static boolean isShort(Geometry g) {
    return g.rank() == 1
        && g.clipped()
        && !g.strided()
        && (long) g.signal()[0] * g.kernel()[0] <= SHORT_TERMS;
  }

  /** Returns the cheapest candidate for a job that is not empty. */
  public static <A> Candidate<A> cheapest(
      Domain<A> domain, Geometry geometry, A kernel, Approach approach) {
    return cheapest(domain, geometry.squeezed(), kernel, approach, new ArrayList<>());
  }

  private static <A> Candidate<A> cheapest(
      Domain<A> domain, Geometry geometry, A kernel, Approach approach, List<Candidate<A>> offers) {
    Candidate<A> best = null;
    for (Algorithm<A> algorithm : domain.algorithms()) {
      Candidate<A> offer = algorithm.consider(new Job<>(geometry, kernel, domain, approach, best));
      if (offer != null && (approach == Approach.AUTO || offer.approach() == approach)) {
        offers.add(offer);
        best = best == null || offer.nanos() < best.nanos() ? offer : best;
      }
      if (best != null && best.nanos() == 0) {
        break;
      }
    }
    if (best == null) {
      throw new IllegalArgumentException(
          "a kernel of shape "
              + Arrays.toString(geometry.kernel())
              + " is too large for "
              + approach);
    }
    return best;
  }

  /**
   * Returns the cheapest candidate for a kernel's factors, or null if none beats the job's best.
   */
  public static <A> @Nullable Candidate<A> cheapest(FactorJob<A> job) {
    Candidate<A> best = null;
    double least = job.bestNanos();
    for (FactorJob.Algorithm<A> algorithm : job.domain().separable()) {
      Candidate<A> offer = algorithm.consider(job.with(job.factors(), least));
      if (offer != null && offer.nanos() < least) {
        best = offer;
        least = offer.nanos();
      }
    }
    return best;
  }

  /** Prepares a candidate, on no more threads than its work can keep busy. */
  public static <A> Runner<A> prepare(Candidate<A> candidate) {
    Runner<A> runner = candidate.prepare().get();
    int useful = (int) Math.max(1, candidate.nanos() / Cost.THREAD.nanos());
    return (signal, sink, threads) -> runner.convolve(signal, sink, Math.min(threads, useful));
  }

  /** Tiles overlap by the kernel's size, so the smaller input should be the kernel. */
  private static <A> Choice<A> swapped(
      Domain<A> domain, Geometry geometry, A kernel, Approach approach) {
    Geometry swapped = geometry.swapped();
    Runner<A> runner =
        (signal, sink, threads) ->
            plan(domain, swapped, signal.whole(swapped.taps()), approach)
                .runner()
                .convolve(new Signal<>(domain.storage(), kernel, signal.fill()), sink, threads);
    return new Choice<>(
        runner,
        () ->
            plan(domain, swapped, domain.storage().copy(kernel, swapped.taps()), approach)
                    .explanation()
                    .get()
                + "\nthe kernel is the larger input, so the two change places and each call plans anew; this is for a signal like the kernel");
  }

  private static <A> String explain(
      Candidate<A> best, List<Candidate<A>> offers, boolean usesLeaves) {
    StringBuilder text = new StringBuilder(line(best));
    if (usesLeaves) {
      text.append(
          Simd.isVectorized()
              ? "\nkernels: vector, " + Simd.vectorBits() + " bits"
              : "\nkernels: scalar");
    }
    offers.stream()
        .filter(offer -> offer.nanos() > best.nanos())
        .forEach(
            offer -> text.append("\n  passed over: ").append(line(offer).toLowerCase(Locale.ROOT)));
    return text.toString();
  }

  private static String line(Candidate<?> offer) {
    return String.format(
        Locale.ROOT,
        "%s: %s; about %.3g ms on one thread",
        offer.approach() == Approach.FFT ? "FFT" : "DIRECT",
        offer.description().get(),
        offer.nanos() / 1e6);
  }
}
