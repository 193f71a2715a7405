package io.faltung.internal.element;

import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Residues;

/** Sums of products of longs in 192 bits, which no array of them can overflow. */
public final class WideSums<A> implements RunningSum<A> {
  private static final int RUN = 64;

  private final IntegerElements<A> type;
  private final long[] x = new long[RUN];
  private final long[] w = new long[RUN];
  private long low;
  private long middle;
  private long high;

  /** Starts from zero. */
  public WideSums(IntegerElements<A> type) {
    this.type = type;
  }

  @Override
  public void add(A samples, int at, int step, A taps, int from, int count) {
    for (int done = 0; done < count; done += RUN) {
      int run = Math.min(RUN, count - done);
      type.widen(samples, at + done * step, step, x, 0, run);
      type.widen(taps, from + done, 1, w, 0, run);
      for (int i = 0; i < run; i++) {
        long product = x[i] * w[i];
        long upper = Math.multiplyHigh(x[i], w[i]) + carry(low, product);
        low += product;
        high += (upper >> 63) + carry(middle, upper);
        middle += upper;
      }
    }
  }

  private static long carry(long a, long b) {
    return ((a & b) | ((a | b) & ~(a + b))) >>> 63;
  }

  @Override
  public void finish(A out, int at) {
    long m = type.modulus();
    if (middle == low >> 63 && high == middle) {
      x[0] = low;
    } else if (m > 0) {
      x[0] = shiftIn(shiftIn(Math.floorMod(high, m), middle, m), low, m);
    } else {
      throw Overflow.of(type.greatest() == Long.MAX_VALUE ? "long" : "int");
    }
    type.narrow(x, 0, 1, out, at, 1);
    low = 0;
    middle = 0;
    high = 0;
  }

  /** Returns r × 2^64 + an unsigned word, mod m. */
  private static long shiftIn(long r, long word, long m) {
    return Residues.add(
        Residues.multiply(r, Long.remainderUnsigned(-m, m), m), Long.remainderUnsigned(word, m), m);
  }
}
