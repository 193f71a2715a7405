package io.faltung.internal.linear;

import io.faltung.core.internal.RealStorage;
import io.faltung.internal.plan.Domain;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The pointwise steps of a convolution that skips NaN.
 *
 * @param <A> doubles or floats
 */
public final class GapFiller<A> {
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

  /** Returns a function of every element. */
  public A map(A values, DoubleUnaryOperator function) {
    int length = type.length(values);
    A mapped = type.allocate(length);
    double[] run = new double[RUN];
    for (int at = 0; at < length; at += RUN) {
      int count = Math.min(RUN, length - at);
      type.widen(values, at, 1, run, 0, count);
      Arrays.setAll(run, i -> function.applyAsDouble(run[i]));
      type.narrow(run, 0, 1, mapped, at, count);
    }
    return mapped;
  }

  /** Adds missing × total / present to each value, and returns how many had nothing present. */
  public int fill(A values, A missing, A total, A present) {
    int length = type.length(values);
    List<A> sources = List.of(values, missing, total, present);
    double[][] runs = new double[4][RUN];
    int empty = 0;
    for (int at = 0; at < length; at += RUN) {
      int count = Math.min(RUN, length - at);
      for (int k = 0; k < runs.length; k++) {
        type.widen(sources.get(k), at, 1, runs[k], 0, count);
      }
      for (int i = 0; i < count; i++) {
        if (runs[3][i] == 0) {
          runs[0][i] = Double.NaN;
          empty++;
        } else if (runs[1][i] != 0) {
          runs[0][i] += runs[1][i] * (runs[2][i] / runs[3][i]);
        }
      }
      type.narrow(runs[0], 0, 1, values, at, count);
    }
    return empty;
  }
}
