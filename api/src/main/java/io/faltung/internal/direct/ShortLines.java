package io.faltung.internal.direct;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.internal.plan.Planner;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Full convolutions of lines so short that planning would take longer than the work. */
public final class ShortLines {
  /**
   * The most terms, and the most taps of the shorter line. Beyond them, chains or an FFT repay a
   * plan.
   */
  private static final int MOST_TERMS = 1 << 18;

  private static final int MOST_TAPS = 128;

  /** On more samples, copying them into place and out again takes longer than planning. */
  private static final int MOST_SAMPLES = 1 << 14;

  private static final int[] OFFSETS = new int[MOST_TAPS];

  static {
    Arrays.setAll(OFFSETS, tap -> tap);
  }

  private ShortLines() {}

  /** Returns the convolution of two lines that are not empty, or null if it should be planned. */
  public static <A> @Nullable A convolve(RealStorage<A> type, A signal, A kernel) {
    int n = type.length(signal);
    int m = type.length(kernel);
    if ((long) n * m <= Planner.SHORT_TERMS) {
      A out = type.allocate(n + m - 1);
      type.addTerms(signal, n, kernel, m, 0, out, n + m - 1);
      return out;
    }
    if ((long) n * m > MOST_TERMS || Math.min(n, m) > MOST_TAPS || Math.max(n, m) > MOST_SAMPLES) {
      return null;
    }
    return m <= n ? padded(type, signal, kernel) : padded(type, kernel, signal);
  }

  private static <A> @Nullable A padded(RealStorage<A> type, A samples, A taps) {
    int n = type.length(samples);
    int m = type.length(taps);
    // Zeros cannot stand for absent samples under a tap that would turn them into NaN.
    if (!Double.isFinite(Providers.scalar().scan(type).peak(taps, 0, m))) {
      return null;
    }
    int count = n + m - 1;
    int slack = RunSums.of(type).slack();
    A out = type.allocate(count);
    try (Scratch scratch = Scratch.take()) {
      A line = scratch.get(Slot.PATCH, type, count + m + slack);
      type.movePadded(samples, 0, 1, n, 1 - m, line, 0, count + m - 1);
      A sums = scratch.get(Slot.SWEEP, type, count + slack);
      RunSums.of(type)
          .sum(line, 0, Arrays.copyOf(OFFSETS, m), type.reversed(taps, m), sums, 0, count, scratch);
      type.move(sums, 0, 1, out, 0, count);
    }
    return out;
  }
}
