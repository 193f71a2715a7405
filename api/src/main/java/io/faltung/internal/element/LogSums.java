package io.faltung.internal.element;

import io.faltung.core.internal.RealStorage;

/**
 * A sum of terms in logarithms, held as a compensated sum relative to a term that is about the
 * greatest.
 *
 * @param <A> the array
 */
public final class LogSums<A> implements RunningSum<A> {
  private final RealStorage<A> type;
  private double peak = Double.NEGATIVE_INFINITY;
  private double sum;

  /** The compensation of Kahan's summation. */
  private double lost;

  /** Starts from the semiring's zero. */
  public LogSums(RealStorage<A> type) {
    this.type = type;
  }

  @Override
  public void add(A samples, int at, int step, A taps, int from, int count) {
    for (int i = 0; i < count; i++) {
      double sample = type.get(samples, at + i * step);
      double tap = type.get(taps, from + i);
      double term =
          Double.isInfinite(sample) && sample == -tap ? Double.NEGATIVE_INFINITY : sample + tap;
      if (!(term <= peak + 1)) {
        // Rescaling rounds, so it is done only in steps that shrink the errors before it.
        double scale = Math.exp(peak - term);
        sum *= scale;
        lost *= scale;
        peak = Math.max(peak, term);
      }
      if (Double.isFinite(peak)) {
        double part = Math.exp(term - peak) - lost;
        double more = sum + part;
        lost = more - sum - part;
        sum = more;
      }
    }
  }

  @Override
  public void finish(A out, int at) {
    type.set(out, at, Double.isFinite(peak) ? peak + Math.log(sum) : peak);
    peak = Double.NEGATIVE_INFINITY;
    sum = 0;
    lost = 0;
  }
}
