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
import java.util.function.Supplier;

/** Asks each of a semiring's algorithms what a job would cost, and prepares the cheapest. */
public final class Planner {
  /** The default number of threads. */
  public static final int CORES = Runtime.getRuntime().availableProcessors();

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
  public static <A> Choice<A> plan(
      Domain<A> domain, Geometry geometry, A kernel, Approach approach) {
    int samples = Shapes.size(geometry.signal());
    if (geometry.outputs() == 0 || geometry.taps() == 0) {
      A zero = domain.fill(Boundary.ZERO, kernel);
      return new Choice<>(
          (signal, out, sink, threads) -> sink.move(zero, 0, 0, out, 0, geometry.outputs()),
          () -> "nothing to compute: no output has a term");
    }
    if (approach == Approach.REFERENCE) {
      return new Choice<>(
          domain.reference(geometry, kernel), () -> "REFERENCE: the generic definition");
    }
    boolean isShort = domain.reals() != null && isShort(geometry);
    if (domain.commutes() && geometry.clipped() && geometry.taps() > 2L * samples && !isShort) {
      return swapped(domain, geometry, kernel, approach);
    }
    List<Candidate<A>> offers = new ArrayList<>();
    Candidate<A> best =
        cheapest(domain.algorithms(), geometry, kernel, domain.storage(), approach, offers);
    return new Choice<>(prepare(best), () -> explain(best, offers, !isShort));
  }

  /** Tells whether a job is one row of so few terms that a nested loop does it soonest. */
  public static boolean isShort(Geometry g) {
    return g.rank() == 1 && g.clipped() && (long) g.signal()[0] * g.kernel()[0] <= SHORT_TERMS;
  }

  /** Returns the cheapest candidate, and adds all that were allowed to {@code offers}. */
  public static <A> Candidate<A> cheapest(
      List<Algorithm<A>> algorithms,
      Geometry geometry,
      A kernel,
      Storage<A> storage,
      Approach approach,
      List<Candidate<A>> offers) {
    Candidate<A> best = null;
    for (Algorithm<A> algorithm : algorithms) {
      Candidate<A> offer = algorithm.consider(new Job<>(geometry, kernel, storage, approach, best));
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

  /** Prepares a candidate, on no more threads than its work can keep busy. */
  public static <A> Runner<A> prepare(Candidate<A> candidate) {
    Runner<A> runner = candidate.prepare().get();
    int useful = (int) Math.max(1, candidate.nanos() / Cost.THREAD.nanos());
    return (signal, out, sink, threads) ->
        runner.convolve(signal, out, sink, Math.min(threads, useful));
  }

  /** Tiles overlap by the kernel's size, so the smaller input should be the kernel. */
  private static <A> Choice<A> swapped(
      Domain<A> domain, Geometry geometry, A kernel, Approach approach) {
    Geometry swapped = geometry.swapped();
    Runner<A> runner =
        (signal, out, sink, threads) ->
            plan(domain, swapped, signal.data(), approach)
                .runner()
                .convolve(
                    new Signal<>(kernel, signal.fill(), domain.storage()), out, sink, threads);
    return new Choice<>(
        runner,
        () ->
            plan(domain, swapped, domain.copyLike(kernel, swapped.taps()), approach)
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
