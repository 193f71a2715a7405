package io.faltung.internal.element;

import io.faltung.core.internal.RealStorage;

/**
 * A sum of terms in logarithms, held as its greatest term and the sum relative to that.
 *
 * @param <A> the array
 */
public final class LogSums<A> implements RunningSum<A> {
  private final RealStorage<A> type;
  private double peak = Double.NEGATIVE_INFINITY;
  private double sum;

  /** Starts from the semiring's zero. */
  public LogSums(RealStorage<A> type) {
    this.type = type;
  }

  @Override
  public void add(A samples, int at, int step, A taps, int from, int count) {
    for (int i = 0; i < count; i++) {
      double term = type.get(samples, at + i * step) + type.get(taps, from + i);
      double higher = Math.max(peak, term);
      if (Double.isFinite(higher)) {
        sum = term > peak ? sum * Math.exp(peak - term) + 1 : sum + Math.exp(term - peak);
      }
      peak = higher;
    }
  }

  @Override
  public void finish(A out, int at) {
    type.set(out, at, Double.isFinite(peak) ? peak + Math.log(sum) : peak);
    peak = Double.NEGATIVE_INFINITY;
    sum = 0;
  }
}
