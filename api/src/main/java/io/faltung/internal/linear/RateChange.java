package io.faltung.internal.linear;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;

/**
 * Upsampling, a filter and a stride along one axis: output i takes the samples u and taps v with
 * {@code u × up + v = start + i × stride}.
 *
 * @param <A> the array
 */
record RateChange<A>(A taps, int length, int up, int stride, int start) {

  /** Computes such a change along a row. */
  interface Row<A> {
    /**
     * Computes some pixels, from finite samples that go on to the end of their last register block.
     */
    void compute(A samples, int at, int pixels, A out, int outAt, Scratch scratch);
  }

  /** Returns the last sample that an output reads. */
  long lastSample(long output) {
    return Math.floorDiv(start + output * stride, up);
  }

  /** Returns the first sample that an output, or any after it, reads. */
  long firstSample(long output) {
    return Math.floorDiv(start + output * stride - length + up, up);
  }

  /** Returns the tap that lies on an output's last sample; the others follow {@code up} apart. */
  int firstTap(long output) {
    return Math.floorMod(start + output * stride, up);
  }

  /** Returns how many taps lie on samples, from this one on. */
  int tapsFrom(int first) {
    return first >= length ? 0 : Shapes.ceilDiv(length - first, up);
  }

  /** Returns the most samples that this many outputs read. */
  int samples(int outputs) {
    return Shapes.length(((outputs - 1L) * stride + length - 1) / up + 1);
  }

  /** Returns after how many outputs the taps repeat. */
  int period() {
    return up / (int) Shapes.gcd(up, stride);
  }
}
