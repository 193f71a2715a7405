package io.faltung.core.internal;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The places of the full result that a mode or a window chooses. They are counted in longs, because
 * samples that lie apart may span more than an array holds, while a stride keeps only a few.
 *
 * @param start the first place on each axis
 * @param length how many there are on each axis
 */
public record Span(long[] start, long[] length) {
  /** Returns a box, which may reach outside the full result. */
  public static Span of(int[] from, int[] shape) {
    return new Span(Shapes.widened(from), Shapes.widened(shape));
  }

  /** Resolves a mode. The anchor counts in {@link Mode#SAME} only; null means the centre. */
  public static Span of(long[] signal, long[] kernel, Mode mode, int @Nullable [] anchor) {
    long[] start = new long[signal.length];
    long[] length = new long[signal.length];
    for (int axis = 0; axis < signal.length; axis++) {
      long n = signal[axis];
      long m = kernel[axis];
      if (mode == Mode.VALID && m > n) {
        throw new IllegalArgumentException(
            "VALID needs a kernel no longer than the signal, but the kernel is "
                + Arrays.toString(kernel)
                + " and the signal "
                + Arrays.toString(signal));
      }
      start[axis] =
          mode == Mode.SAME && anchor != null ? anchorOn(axis, anchor, kernel) : startOf(mode, m);
      length[axis] = lengthOf(mode, n, m);
    }
    return new Span(start, length);
  }

  /** Returns the length of the full result on an axis. */
  public static long fullLength(long samples, long taps) {
    return samples == 0 || taps == 0 ? 0 : samples + taps - 1;
  }

  private static int anchorOn(int axis, int[] anchor, long[] kernel) {
    Shapes.requireRank("anchor", anchor, kernel.length);
    if (anchor[axis] >= Math.max(1, kernel[axis])) {
      throw new IllegalArgumentException(
          "the anchor "
              + Arrays.toString(anchor)
              + " lies outside the kernel "
              + Arrays.toString(kernel));
    }
    return anchor[axis];
  }

  /** Returns the geometry of places 0, s, 2s, … of these, for inputs that are stored in a shape. */
  public Geometry every(int[] steps, int[] signal, int[] kernel, Boundary boundary) {
    int[] first = new int[steps.length];
    int[] kept = new int[steps.length];
    int[] apart = new int[steps.length];
    for (int axis = 0; axis < kept.length; axis++) {
      kept[axis] = Shapes.length((length[axis] + steps[axis] - 1) / steps[axis]);
      apart[axis] = kept[axis] > 1 ? steps[axis] : 1;
      first[axis] = (int) start[axis];
      if (first[axis] != start[axis]) {
        throw new IllegalArgumentException(
            "the first output is place "
                + start[axis]
                + " of the full result, which is beyond an int; space the taps less widely");
      }
    }
    return new Geometry(signal, kernel, first, apart, kept, boundary);
  }

  /** Returns a mode's first place on an axis, for this many taps and no anchor. */
  public static int startOf(Mode mode, int taps) {
    return (int) startOf(mode, (long) taps);
  }

  private static long startOf(Mode mode, long taps) {
    return switch (mode) {
      case FULL -> 0;
      case SAME -> (taps - 1) / 2;
      case VALID -> taps - 1;
    };
  }

  /**
   * Returns a mode's places on an axis; none in {@link Mode#VALID} if there are more taps than
   * samples.
   */
  public static long lengthOf(Mode mode, long samples, long taps) {
    return switch (mode) {
      case FULL -> fullLength(samples, taps);
      case SAME -> samples;
      case VALID -> Math.max(0, samples - taps + 1);
    };
  }
}
