package io.faltung.internal.plan;

import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.ScanLeaves;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the passes of a separable kernel from overflowing where the whole sum does not.
 *
 * <p>Samples are watched as they are read. If one is large enough to overflow in a pass, as a
 * no-data mark near the type's limit is, the job is done again with factors that enlarge nothing,
 * and the results are scaled back. {@link Balance} has seen to underflow.
 */
public final class PassGuard<A> implements Runner<A> {
  private static final int FEWEST_FOR_VECTORS = 32;

  private final Storage<A> storage;

  /** The numbers that elements are made of: one each, or two if they are complex. */
  private final RealStorage<A> type;

  private final Runner<A> plain;
  private final List<Factor<A>> factors;
  private final Function<List<Factor<A>>, Runner<A>> prepare;

  /** No sample below this magnitude can overflow. */
  private final double limit;

  private @Nullable Runner<A> scaled;

  private PassGuard(
      Domain<A> domain,
      Runner<A> plain,
      List<Factor<A>> factors,
      Function<List<Factor<A>>, Runner<A>> prepare) {
    storage = domain.storage();
    type = Objects.requireNonNull(domain.numbers());
    this.plain = plain;
    this.factors = factors;
    this.prepare = prepare;
    double safe = type.largest() / 2;
    for (Factor<A> factor : factors) {
      safe /= Math.max(1, Balance.mass(type, factor));
    }
    limit = Math.max(safe, type.smallest());
  }

  /**
   * Returns the offer that a function makes for some factors, with this guard round it; or null if
   * it makes none, or if passes could lose results to underflow.
   */
  public static <A> @Nullable Candidate<A> around(
      Domain<A> domain,
      List<Factor<A>> given,
      Function<List<Factor<A>>, @Nullable Candidate<A>> offerFor,
      Function<List<Factor<A>>, Candidate<A>> fallbackFor) {
    List<Factor<A>> factors = Balance.of(Objects.requireNonNull(domain.numbers()), given);
    Candidate<A> offer = factors == null ? null : offerFor.apply(factors);
    if (factors == null || offer == null) {
      return null;
    }
    return new Candidate<>(
        offer.approach(),
        offer.description(),
        offer.nanos(),
        () ->
            new PassGuard<>(
                domain,
                offer.prepare().get(),
                factors,
                others -> fallbackFor.apply(others).prepare().get()));
  }

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    if (plain.tryUnwatched(signal, sink, threads, limit)) {
      return;
    }
    Watch watch = new Watch(signal);
    watch.look(signal.fill(), 0, 1, 1);
    if (!watch.tooLarge) {
      plain.convolve(signal.peak() < limit ? signal : signal.through(watch), sink, threads);
    }
    if (watch.tooLarge) {
      scaled().convolve(signal, sink, threads);
    }
  }

  private synchronized Runner<A> scaled() {
    if (scaled == null) {
      List<Factor<A>> small = new ArrayList<>();
      int exponent = 0;
      for (Factor<A> factor : factors) {
        // The taps then sum to less than a half. A power of two changes no digit.
        int shift = Math.max(0, Math.getExponent(Balance.mass(type, factor)) + 2);
        small.add(Balance.scaled(type, factor, -shift));
        exponent += shift;
      }
      Runner<A> runner = prepare.apply(small);
      Mover<A, A> back = scaling(exponent);
      scaled =
          (signal, sink, threads) ->
              runner.convolve(signal, sink.as(storage, back).within(0), threads);
    }
    return scaled;
  }

  /**
   * A result that only rounding takes past the largest value, as in a blur of such marks, is that
   * value.
   */
  private Mover<A, A> scaling(int exponent) {
    double edge = Math.scalb(type.largest(), -exponent);
    double rounding = edge * (256 * type.epsilon());
    int parts = storage.parts();
    return (source, from, step, target, to, count) -> {
      for (int i = 0; i < count * parts; i++) {
        double value = type.get(source, (from + i / parts * step) * parts + i % parts);
        double excess = Math.abs(value) - edge;
        type.set(
            target,
            to * parts + i,
            Math.scalb(
                excess > 0 && excess <= rounding ? Math.copySign(edge, value) : value, exponent));
      }
    };
  }

  /** Looks at each run of samples just after it has been moved, while it is in cache. */
  private final class Watch implements Signal.Source<A> {
    private final Signal<A> signal;
    private volatile boolean tooLarge;

    Watch(Signal<A> signal) {
      this.signal = signal;
    }

    @Override
    public <B> Mover<A, B> into(Mover<A, B> mover) {
      boolean copies = mover instanceof Storage;
      Mover<A, B> inner = copies ? signal.into(mover) : mover;
      Mover<A, B> watching =
          new Mover<>() {
            @Override
            public void move(A source, int from, int step, B target, int to, int count) {
              moveRows(source, from, 0, step, target, to, 0, 1, count);
            }

            @Override
            @SuppressWarnings("unchecked") // A storage moves between arrays of its own type.
            public void moveRows(
                A source,
                int from,
                int sourceStride,
                int step,
                B target,
                int to,
                int targetStride,
                int rows,
                int count) {
              inner.moveRows(
                  source, from, sourceStride, step, target, to, targetStride, rows, count);
              boolean oneRun = copies && targetStride == count;
              for (int row = 0; row < (oneRun ? 1 : rows); row++) {
                if (copies) {
                  look((A) target, to + row * targetStride, 1, oneRun ? rows * count : count);
                } else {
                  look(source, from + row * sourceStride, step, count);
                }
              }
            }
          };
      return copies ? watching : signal.into(watching);
    }

    private void look(A values, int from, int step, int count) {
      int parts = storage.parts();
      boolean found =
          step == 1 && holdsTooLarge(type, values, from * parts, 1, count * parts, limit);
      for (int part = 0; step != 1 && part < parts; part++) {
        found |= holdsTooLarge(type, values, from * parts + part, step * parts, count, limit);
      }
      if (found) {
        tooLarge = true;
      }
    }
  }

  /** Tells whether a run has a finite value that reaches a limit in magnitude. */
  public static <A> boolean holdsTooLarge(
      RealStorage<A> type, A values, int from, int step, int count, double limit) {
    if (step == 1 && count >= FEWEST_FOR_VECTORS) {
      ScanLeaves<A> scan = ColdStart.scan(type);
      // The peak is quickest to find, but a NaN or an infinity hides the finite samples' own.
      return !(scan.peak(values, from, from + count) < limit)
          && scan.countBelow(values, from, from + count, limit)
              < scan.countBelow(values, from, from + count, Double.POSITIVE_INFINITY);
    }
    boolean found = false;
    for (int i = 0; i < (step == 0 ? 1 : count); i++) {
      double magnitude = Math.abs(type.get(values, from + i * step));
      found |= magnitude >= limit && Double.isFinite(magnitude);
    }
    return found;
  }
}
