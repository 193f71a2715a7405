package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.internal.plan.Factor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the passes of a separable kernel from underflowing where the whole sum does not. What one
 * pass loses to underflow is less than the least number, and matters only if a later pass enlarges
 * it. So powers of two are moved between the factors until all have about the same gain.
 */
public final class Balance {
  /** Gains within this many bits of one do no harm. */
  private static final int HARMLESS = 10;

  private Balance() {}

  /**
   * Returns factors with the same product that are safe in any order, or null if there are none:
   * one enlarges much, and another has taps that shrink much.
   */
  public static <A> @Nullable List<Factor<A>> of(RealStorage<A> type, List<Factor<A>> factors) {
    if (isSafe(type, factors)) {
      return factors;
    }
    int[] levels = factors.stream().mapToInt(factor -> level(type, factor)).toArray();
    int left = Arrays.stream(levels).sum();
    List<Factor<A>> balanced = new ArrayList<>();
    for (int i = 0; i < levels.length; i++) {
      int level = left / (levels.length - i);
      left -= level;
      Factor<A> factor =
          new Factor<>(
              factors.get(i).axis(), scaled(type, factors.get(i).taps(), level - levels[i]));
      double[] back = type.widened(scaled(type, factor.taps(), levels[i] - level));
      if (!Arrays.equals(back, type.widened(factors.get(i).taps()))) {
        return null;
      }
      balanced.add(factor);
    }
    return isSafe(type, balanced) ? balanced : null;
  }

  private static <A> boolean isSafe(RealStorage<A> type, List<Factor<A>> factors) {
    for (int i = 0; i < factors.size(); i++) {
      int gain = 0;
      for (int other = 0; other < factors.size(); other++) {
        gain += other == i ? 0 : Math.max(0, level(type, factors.get(other)));
      }
      if (gain > HARMLESS && Math.getExponent(least(type, factors.get(i))) < -HARMLESS) {
        return false;
      }
    }
    return true;
  }

  /** Returns about the base-2 logarithm of the taps' mean magnitude, or 0 if that is zero. */
  private static <A> int level(RealStorage<A> type, Factor<A> factor) {
    double mean = mass(type, factor.taps()) / type.length(factor.taps());
    return mean == 0 ? 0 : Math.getExponent(mean);
  }

  /** Returns the least magnitude of a tap that is not zero, or +∞. */
  private static <A> double least(RealStorage<A> type, Factor<A> factor) {
    return Arrays.stream(type.widened(factor.taps()))
        .map(Math::abs)
        .filter(tap -> tap > 0)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns the sum of the finite taps' magnitudes, up to the largest double. */
  static <A> double mass(RealStorage<A> type, A taps) {
    double mass = 0;
    for (int tap = 0; tap < type.length(taps); tap++) {
      double magnitude = Math.abs(type.get(taps, tap));
      mass += Double.isFinite(magnitude) ? magnitude : 0;
    }
    return Math.min(mass, Double.MAX_VALUE);
  }

  /** Returns taps times 2 to a power. */
  static <A> A scaled(RealStorage<A> type, A taps, int power) {
    return type.narrowed(
        Arrays.stream(type.widened(taps)).map(tap -> Math.scalb(tap, power)).toArray());
  }
}
