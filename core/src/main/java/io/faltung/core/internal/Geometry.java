package io.faltung.core.internal;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Which terms make which outputs: on each axis, {@code out[i] = ⊕ⱼ signal[i + start − j] ⊗
 * kernel[j]}. Modes, anchors and windows all come down to this. The arrays are never changed.
 *
 * @param signal the signal's shape
 * @param kernel the kernel's shape
 * @param start the first output's index in the full result
 * @param output the output's shape
 * @param boundary the signal beyond its edges
 */
public record Geometry(int[] signal, int[] kernel, int[] start, int[] output, Boundary boundary) {

  /** Resolves a mode. The anchor counts in {@link Mode#SAME} only; null means the centre. */
  public static Geometry of(
      int[] signal, int[] kernel, Mode mode, int @Nullable [] anchor, Boundary boundary) {
    Shapes.requireRank("kernel's shape", kernel, signal.length);
    int[] start = new int[signal.length];
    int[] output = new int[signal.length];
    for (int axis = 0; axis < signal.length; axis++) {
      int n = signal[axis];
      int m = kernel[axis];
      switch (mode) {
        case FULL -> output[axis] = Shapes.length(fullLength(n, m));
        case SAME -> {
          start[axis] = anchor == null ? (m - 1) / 2 : anchorOn(axis, anchor, kernel);
          output[axis] = n;
        }
        case VALID -> {
          if (m > n) {
            throw new IllegalArgumentException(
                "VALID needs a kernel no longer than the signal, but the kernel is "
                    + Arrays.toString(kernel)
                    + " and the signal "
                    + Arrays.toString(signal));
          }
          start[axis] = m - 1;
          output[axis] = n - m + 1;
        }
      }
    }
    Shapes.size(output);
    return new Geometry(signal, kernel, start, output, boundary);
  }

  /** Resolves a box of the full result. */
  public static Geometry window(
      int[] signal, int[] kernel, int[] from, int[] shape, Boundary boundary) {
    Shapes.requireRank("kernel's shape", kernel, signal.length);
    Shapes.requireRank("window", from, signal.length);
    for (int axis = 0; axis < signal.length; axis++) {
      long full = fullLength(signal[axis], kernel[axis]);
      if ((long) from[axis] + shape[axis] > full) {
        throw new IllegalArgumentException(
            "the window from "
                + Arrays.toString(from)
                + " of shape "
                + Arrays.toString(shape)
                + " leaves the full result, which is "
                + full
                + " long on axis "
                + axis);
      }
    }
    return new Geometry(signal, kernel, from, shape, boundary);
  }

  private static long fullLength(int n, int m) {
    return n == 0 || m == 0 ? 0 : (long) n + m - 1;
  }

  private static int anchorOn(int axis, int[] anchor, int[] kernel) {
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

  /** Returns the number of axes. */
  public int rank() {
    return signal.length;
  }

  /** Returns the number of outputs. */
  public int outputs() {
    return Shapes.size(output);
  }

  /** Returns the number of taps. */
  public int taps() {
    return Shapes.size(kernel);
  }

  /** Tells whether terms beyond the signal are left out. */
  public boolean clipped() {
    return boundary.equals(Boundary.ZERO);
  }

  /** Returns an upper bound on the number of terms in all outputs. */
  public double terms() {
    double terms = 1;
    for (int axis = 0; axis < rank(); axis++) {
      double padded = (double) output[axis] * kernel[axis];
      terms *=
          clipped()
              ? Math.min(padded, (double) signal[axis] * Math.min(kernel[axis], output[axis]))
              : padded;
    }
    return terms;
  }

  /** Returns how far the first output's window starts before the signal; negative if within it. */
  public int before(int axis) {
    return kernel[axis] - 1 - start[axis];
  }

  /** Returns how far the last output's window ends after the signal; negative if within it. */
  public int after(int axis) {
    return start[axis] + output[axis] - signal[axis];
  }

  /** Returns the shape of the samples that a box of outputs reads. */
  public int[] patch(int[] outputs) {
    int[] patch = new int[rank()];
    for (int axis = 0; axis < patch.length; axis++) {
      patch[axis] = Shapes.length((long) outputs[axis] + kernel[axis] - 1);
    }
    return patch;
  }

  /** Returns the geometry with signal and kernel exchanged. Both give one result if clipped. */
  public Geometry swapped() {
    return new Geometry(kernel, signal, start, output, boundary);
  }

  /** Returns the same geometry without the axes on which everything has length one. */
  public Geometry squeezed() {
    int[] kept = new int[rank()];
    int count = 0;
    for (int axis = 0; axis < rank(); axis++) {
      if (signal[axis] != 1 || kernel[axis] != 1 || output[axis] != 1) {
        kept[count++] = axis;
      }
    }
    if (count == rank()) {
      return this;
    }
    kept = Arrays.copyOf(kept, Math.max(1, count));
    return new Geometry(
        pick(signal, kept), pick(kernel, kept), pick(start, kept), pick(output, kept), boundary);
  }

  private static int[] pick(int[] values, int[] axes) {
    int[] picked = new int[axes.length];
    for (int i = 0; i < axes.length; i++) {
      picked[i] = values[axes[i]];
    }
    return picked;
  }
}
