package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks each of a semiring's algorithms what a job would cost, and prepares the cheapest. */
public final class Planner {
  /** The most that signal length times kernel length may be for a nested loop to beat planning. */
  public static final int SHORT_TERMS = 2048;

  /**
   * Waking a thread allocates, so a bound job stays on the caller's unless it could keep this many
   * busy.
   */
  private static final int FEWEST_BOUND_SHARES = 16;

  private Planner() {}

  /**
   * A prepared algorithm, and why it was chosen.
   *
   * @param <A> the array
   * @param runner does the work
   * @param explanation words for a person
   */
  public record Choice<A>(Runner<A> runner, Supplier<String> explanation) {}

  /** Plans any job. The kernel must not change while the choice is in use. */
  public static <A> Choice<A> plan(Job<A> job) {
    Geometry g = job.geometry();
    Spacing spacing = job.spacing();
    if (g.outputs() == 0 || Shapes.volume(g.kernel()) == 0) {
      return nothing(job);
    }
    if (job.approach() == Approach.REFERENCE) {
      return byDefinition(job);
    }
    if (spacing.dilates() && g.clipped() && !zeroAbsorbsEveryTap(job)) {
      return Overhang.borderApart(job);
    }
    if (Overhang.isIn(job)) {
      return Overhang.plan(job);
    }
    if (spacing.dilates()) {
      return Polyphase.plan(job, true);
    }
    if (!spacing.upsamples()) {
      return planAdjacent(job);
    }
    List<Candidate<A>> offers = offers(job);
    return offers.isEmpty() ? Polyphase.plan(job, false) : choose(offers, true);
  }

  static <A> Choice<A> byDefinition(Job<A> job) {
    return new Choice<>(
        Epilogue.after(job, job.form().reference(job.domain(), job.geometry(), job.spacing())),
        () -> "REFERENCE: the generic definition");
  }

  private static <A> boolean zeroAbsorbsEveryTap(Job<A> job) {
    return job.form().arrays().stream().allMatch(new Boxed<>(job.domain().elements())::absorbs);
  }

  /** Plans a job that is not empty, and whose taps and samples are adjacent. */
  public static <A> Choice<A> planAdjacent(Job<A> job) {
    if (job.form() instanceof KernelForm.Written) {
      return planWritten(job);
    }
    if (!(job.form() instanceof KernelForm.Factors<A> given)) {
      return choose(offers(job), true);
    }
    List<Factor<A>> factors = given.factors();
    if (factors.size() == 1) {
      return planWritten(job.on(job.geometry(), factors.get(0).taps()));
    }
    List<Candidate<A>> offers = offers(job);
    return offers.isEmpty()
        ? planWritten(
            job.on(
                job.geometry(),
                new Boxed<>(job.domain().elements()).written(job.geometry(), factors)))
        : choose(offers, true);
  }

  private static <A> Choice<A> planWritten(Job<A> job) {
    Geometry given = job.geometry();
    Geometry reached = given.withoutIdleTaps();
    if (2L * reached.taps() < given.taps() && reached.taps() > 0 && given.taps() > SHORT_TERMS) {
      return planWritten(job.on(reached, cropped(job.storage(), job.kernel(), given, reached)));
    }
    Job<A> squeezed = job.on(given.squeezed(), job.form());
    Geometry g = squeezed.geometry();
    boolean isShort = job.domain().reals() != null && isShort(g);
    if (job.domain().commutes()
        && g.clipped()
        && g.taps() > 2 * Shapes.volume(g.signal())
        && !isShort) {
      return swapped(squeezed);
    }
    return choose(someOffers(squeezed), !isShort);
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

  private static <A> Choice<A> choose(List<Candidate<A>> offers, boolean usesLeaves) {
    Candidate<A> best = least(offers);
    return new Choice<>(prepare(best), () -> explain(best, offers, usesLeaves));
  }

  /** Returns the choice that sets every output to the semiring's zero. */
  static <A> Choice<A> nothing(Job<A> job) {
    A zero = job.domain().fill(Boundary.ZERO, job.form().arrays().get(0));
    int count = job.geometry().outputs();
    return new Choice<>(
        Epilogue.after(
            job, (signal, sink, threads) -> sink.writer().move(zero, 0, 0, sink.data(), 0, count)),
        () -> "nothing to compute: no output has a term");
  }

  /** Tells whether a job is one row of so few terms that a nested loop does it soonest. */
  public static boolean isShort(Geometry g) {
    return g.rank() == 1
        && g.clipped()
        && !g.strided()
        && (long) g.signal()[0] * g.kernel()[0] <= SHORT_TERMS;
  }

  /** Returns the cheapest candidate for a job that is not empty, and is plain or a mix. */
  public static <A> Candidate<A> cheapest(Job<A> job) {
    return least(someOffers(job.isPlain() ? job.on(job.geometry().squeezed(), job.form()) : job));
  }

  /**
   * Returns the cheapest candidate for a job that is not empty, or null if no algorithm offers one.
   */
  public static <A> @Nullable Candidate<A> cheapestIfAny(Job<A> job) {
    List<Candidate<A>> offers = offers(job);
    return offers.isEmpty() ? null : least(offers);
  }

  private static <A> List<Candidate<A>> someOffers(Job<A> job) {
    List<Candidate<A>> offers = offers(job);
    if (offers.isEmpty()) {
      throw new IllegalArgumentException(
          "a kernel of shape "
              + Arrays.toString(job.geometry().kernel())
              + " is too large for "
              + job.approach());
    }
    return offers;
  }

  /**
   * Asks each algorithm in turn. It sees the best offer so far, and need make none that would lose.
   */
  private static <A> List<Candidate<A>> offers(Job<A> given) {
    List<Candidate<A>> offers = new ArrayList<>();
    Job<A> job = given;
    for (Algorithm<A> algorithm : job.domain().algorithms()) {
      Candidate<A> offer = algorithm.takes(job) ? algorithm.consider(job) : null;
      if (offer == null
          || (job.approach() != Approach.AUTO && offer.approach() != job.approach())) {
        continue;
      }
      if (job.epilogue() != null && !algorithm.fusesEpilogue()) {
        offer = withEpilogue(job, offer);
      }
      offers.add(offer);
      if (offer.nanos() == 0) {
        break;
      }
      if (job.best() == null || offer.nanos() < job.best().nanos()) {
        job = job.against(offer);
      }
    }
    return offers;
  }

  private static <A> Candidate<A> withEpilogue(Job<A> job, Candidate<A> sums) {
    return new Candidate<>(
        sums.approach(),
        sums.description(),
        sums.nanos() + 2 * Cost.SCALAR_TERM.nanos() * job.geometry().outputs(),
        () -> Epilogue.after(job, sums.prepare().get()));
  }

  private static <A> Candidate<A> least(List<Candidate<A>> offers) {
    Candidate<A> best = offers.get(0);
    for (Candidate<A> offer : offers) {
      best = offer.nanos() < best.nanos() ? offer : best;
    }
    return best;
  }

  /** Prepares a candidate, on no more threads than its work can keep busy. */
  public static <A> Runner<A> prepare(Candidate<A> candidate) {
    Runner<A> runner = candidate.prepare().get();
    int useful = (int) Math.max(1, candidate.nanos() / Cost.THREAD.nanos());
    return new Runner<>() {
      @Override
      public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
        runner.convolve(signal, sink, Math.min(threads, useful));
      }

      @Override
      public Runnable bind(Signal<A> signal, Sink<A> sink, int threads) {
        return runner.bind(
            signal, sink, useful < FEWEST_BOUND_SHARES ? 1 : Math.min(threads, useful));
      }
    };
  }

  /** Tiles overlap by the kernel's size, so the smaller input should be the kernel. */
  private static <A> Choice<A> swapped(Job<A> job) {
    Geometry swapped = job.geometry().swapped();
    A kernel = job.kernel();
    Runner<A> runner =
        (signal, sink, threads) ->
            plan(job.on(swapped, signal.whole(swapped.taps())))
                .runner()
                .convolve(new Signal<>(job.storage(), kernel, signal.fill()), sink, threads);
    return new Choice<>(
        runner,
        () ->
            plan(job.on(swapped, job.storage().copy(kernel, swapped.taps()))).explanation().get()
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
