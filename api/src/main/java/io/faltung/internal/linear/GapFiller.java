package io.faltung.internal.linear;

import io.faltung.core.internal.RealStorage;
import io.faltung.internal.plan.Domain;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The pointwise steps of a convolution that skips NaN.
 *
 * @param <A> doubles or floats
 */
public final class GapFiller<A> {
  /** The part that has the samples, with zeros for gaps. */
  public static final int KNOWN = 0;

  /** The part that has ones at the gaps. */
  public static final int MISSING = 1;

  /** The part that has ones at the samples. */
  public static final int PRESENT = 2;

  private static final int RUN = 1024;

  private final RealStorage<A> type;

  private GapFiller(RealStorage<A> type) {
    this.type = type;
  }

  /** Returns the steps for a domain, which must be sum-product on doubles or floats. */
  public static <A> GapFiller<A> of(Domain<A> domain) {
    RealStorage<A> reals = domain.reals();
    if (reals != null) {
      return new GapFiller<>(reals);
    }
    throw new IllegalArgumentException(
        "skipping NaN needs SUM_PRODUCT on doubles or floats, not " + domain.name());
  }

  /** Returns one element. */
  public double get(A values, int index) {
    return type.get(values, index);
  }

  /** Tells whether any element is below zero. */
  public boolean hasNegative(A values) {
    return Arrays.stream(type.widened(values)).anyMatch(value -> value < 0);
  }

  /** Tells whether any element is NaN. */
  public boolean hasNan(A values) {
    int length = type.length(values);
    return length > 0 && Double.isNaN(Magnitudes.peak(type, values, 0, length, type.allocate(2)));
  }

  /** Returns the magnitude of every element. */
  public A magnitudes(A values) {
    A magnitudes = type.copy(values, type.length(values));
    for (int i = 0; i < type.length(values); i++) {
      type.set(magnitudes, i, Math.abs(type.get(values, i)));
    }
    return magnitudes;
  }

  /** Returns the three parts of some data. */
  public List<A> parts(A values) {
    int length = type.length(values);
    List<A> parts = List.of(type.allocate(length), type.allocate(length), type.allocate(length));
    double[][] runs = new double[3][RUN];
    for (int at = 0; at < length; at += RUN) {
      int count = Math.min(RUN, length - at);
      type.widen(values, at, 1, runs[KNOWN], 0, count);
      for (int i = 0; i < count; i++) {
        boolean gap = Double.isNaN(runs[KNOWN][i]);
        runs[KNOWN][i] = gap ? 0 : runs[KNOWN][i];
        runs[MISSING][i] = gap ? 1 : 0;
        runs[PRESENT][i] = gap ? 0 : 1;
      }
      for (int k = 0; k < runs.length; k++) {
        type.narrow(runs[k], 0, 1, parts.get(k), at, count);
      }
    }
    return parts;
  }

  /**
   * Adds missing × total / present to each value, and returns how many had gaps and nothing
   * present.
   *
   * @param gaps gives the weight that lies on gaps, which is needed only where none lies on samples
   */
  public int fill(A values, A missing, A total, A present, Supplier<A> gaps) {
    A onGaps = null;
    int empty = 0;
    for (int i = 0, length = type.length(values); i < length; i++) {
      double weight = type.get(present, i);
      if (weight == 0) {
        onGaps = onGaps == null ? gaps.get() : onGaps;
        if (type.get(onGaps, i) != 0) {
          type.set(values, i, Double.NaN);
          empty++;
        }
      } else if (type.get(missing, i) != 0) {
        type.set(
            values, i, type.get(values, i) + type.get(missing, i) * (type.get(total, i) / weight));
      }
    }
    return empty;
  }

  /**
   * Makes the values NaN over gaps, and numbers over samples, and returns how many are NaN.
   *
   * @param centres the three parts of the sample under each value
   */
  public int restore(A values, List<A> centres, A kernel) {
    double sum = Arrays.stream(type.widened(kernel)).sum();
    int gaps = 0;
    for (int i = 0, length = type.length(values); i < length; i++) {
      if (type.get(centres.get(MISSING), i) != 0) {
        type.set(values, i, Double.NaN);
      } else if (Double.isNaN(type.get(values, i)) && type.get(centres.get(PRESENT), i) != 0) {
        type.set(values, i, sum * type.get(centres.get(KNOWN), i));
      }
      gaps += Double.isNaN(type.get(values, i)) ? 1 : 0;
    }
    return gaps;
  }
}
