package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.spec.Task;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Rounds filtered samples to a coding, once, and counts those that clip.
 *
 * @param mark what a gap is written as, or NaN
 * @param halves whether each sample comes as a high and a low half
 * @param excess measures what goes beyond full scale, if the recording is to be scaled to fit
 */
record FrameEncoder(
    Coding coding, double gain, double mark, boolean halves, @Nullable Excess excess, Task task) {
  private static final int PIECE = 4096;

  void encode(double[] values, ByteBuffer bytes, int count) {
    short[] words = new short[PIECE];
    ShortBuffer view = bytes.asShortBuffer();
    for (int from = 0; from < count; from += PIECE) {
      int run = Math.min(count - from, PIECE);
      if (coding.isShorts() && !halves && shorts(values, from, words, run)) {
        view.put(from, words, 0, run);
        continue;
      }
      if (excess != null) {
        excess.measure(values, from, from + run);
      }
      if (!hasOverflowed()) {
        any(values, bytes, from, from + run);
      }
    }
  }

  /** Tells whether the recording is known to need scaling. */
  boolean hasOverflowed() {
    return excess != null && excess.factor() > 1;
  }

  /** Rounds to 16 bits, and tells whether every value fitted. */
  private boolean shorts(double[] values, int from, short[] words, int count) {
    double scale = 32768 * gain;
    long beyond = 0;
    for (int i = 0; i < count; i++) {
      // Adding 1.5 × 2^52 leaves the nearest whole number in the low bits.
      long whole =
          Double.doubleToRawLongBits(values[from + i] * scale + 0x1.8p52) - 0x4338000000000000L;
      beyond |= whole + 32768;
      words[i] = (short) whole;
    }
    return beyond >>> 16 == 0;
  }

  private void any(double[] values, ByteBuffer bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      double high = gain * values[halves ? 2 * i : i];
      double value = halves ? high + gain * values[2 * i + 1] : high;
      long word = coding.encode(Double.isNaN(value) ? mark : value);
      if (halves && coding.isWide() && !coding.clips(high)) {
        long top = coding.encode(high);
        long rest = coding.encode(gain * values[2 * i + 1]);
        boolean wraps = ((top ^ (top + rest)) & (rest ^ (top + rest))) < 0;
        word = wraps ? word : top + rest;
      }
      if (Double.isNaN(value)) {
        task.gaps.increment();
      } else if (coding.clips(value)) {
        task.clipped.increment();
      }
      coding.putBits(bytes, i * coding.bytes(), word);
    }
  }
}
