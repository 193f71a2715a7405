package io.faltung.core.internal;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Which terms make which outputs: on each axis, {@code out[i] = ⊕ⱼ signal[i × stride + start − j] ⊗
 * kernel[j]}. Modes, anchors, windows and strides all come down to this. The arrays are never
 * changed.
 *
 * @param signal the signal's shape
 * @param kernel the kernel's shape
 * @param start the first output's index in the full result
 * @param stride how far apart the outputs lie there
 * @param output the output's shape
 * @param boundary the signal beyond its edges
 */
public record Geometry(
    int[] signal, int[] kernel, int[] start, int[] stride, int[] output, Boundary boundary) {
  /**
   * A last axis that no tap lies along counts as channels up to this length, and as rows beyond.
   */
  private static final int MOST_CHANNELS = 32;

  /** Creates a geometry that passes no output over. */
  public Geometry(int[] signal, int[] kernel, int[] start, int[] output, Boundary boundary) {
    this(signal, kernel, start, Shapes.ones(signal.length), output, boundary);
  }

  /** Resolves a mode. The anchor counts in {@link Mode#SAME} only; null means the centre. */
  public static Geometry of(
      int[] signal, int[] kernel, Mode mode, int @Nullable [] anchor, Boundary boundary) {
    Shapes.requireRank("kernel's shape", kernel, signal.length);
    return Span.of(Shapes.widened(signal), Shapes.widened(kernel), mode, anchor)
        .every(Shapes.ones(signal.length), signal, kernel, boundary);
  }

  /** Returns the geometry of outputs 0, s, 2s, … of this one, which passes none over. */
  public Geometry every(int[] steps) {
    return Span.of(start, output).every(steps, signal, kernel, boundary);
  }

  /**
   * Returns the same job with one more axis at the end, which no tap lies along, and these lengths
   * on it.
   */
  public Geometry withChannels(int inputs, int outputs) {
    return new Geometry(
        Shapes.append(signal, inputs),
        Shapes.append(kernel, 1),
        Shapes.append(start, 0),
        Shapes.append(stride, 1),
        Shapes.append(output, outputs),
        boundary);
  }

  /** Returns the same job without its last axis. */
  public Geometry withoutChannels() {
    return new Geometry(
        Shapes.withoutLast(signal),
        Shapes.withoutLast(kernel),
        Shapes.withoutLast(start),
        Shapes.withoutLast(stride),
        Shapes.withoutLast(output),
        boundary);
  }

  /** Returns the job that gives these outputs from just the samples that they read. */
  public Geometry onPatch() {
    return new Geometry(
        patch(output),
        kernel,
        Arrays.stream(kernel).map(taps -> taps - 1).toArray(),
        stride,
        output,
        Boundary.ZERO);
  }

  /** Tells whether any output is passed over. */
  public boolean strided() {
    for (int step : stride) {
      if (step > 1) {
        return true;
      }
    }
    return false;
  }

  /** Returns the geometry that also has the outputs between this one's. */
  public Geometry unstrided() {
    int[] all = new int[rank()];
    for (int axis = 0; axis < all.length; axis++) {
      all[axis] = Math.max(0, (output[axis] - 1) * stride[axis] + 1);
    }
    return new Geometry(signal, kernel, start, all, boundary);
  }

  /**
   * Tells whether an axis is channels or a batch: every sample on it has one output, of its own.
   */
  public boolean passesThrough(int axis) {
    return kernel[axis] == 1
        && output[axis] == signal[axis]
        && start[axis] == 0
        && stride[axis] == 1;
  }

  /**
   * Returns how many channels are interleaved, or 1. A row of w pixels is then also a row of w × c
   * samples whose taps lie c apart, and no tile of a direct algorithm cuts a pixel.
   */
  public int channels() {
    int last = rank() - 1;
    return last > 0 && passesThrough(last) && signal[last] <= MOST_CHANNELS
        ? Math.max(1, signal[last])
        : 1;
  }

  /** Returns the axis along which vectors run: the last, or the one before the channels. */
  public int rowAxis() {
    return rank() - (channels() > 1 ? 2 : 1);
  }

  /** Returns about how many samples the outputs span, those between them included. */
  public double spanned() {
    return Shapes.volume(output) * Shapes.volume(stride);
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
    return start[axis] + (output[axis] - 1) * stride[axis] + 1 - signal[axis];
  }

  /** Returns how many samples a run of outputs on an axis reads, from its first to its last. */
  public long extent(int axis, int outputs) {
    return (outputs - 1L) * stride[axis] + kernel[axis];
  }

  /** Returns the shape of the samples that a box of outputs reads. */
  public int[] patch(int[] outputs) {
    int[] patch = new int[rank()];
    for (int axis = 0; axis < patch.length; axis++) {
      patch[axis] = Shapes.length(extent(axis, outputs[axis]));
    }
    return patch;
  }

  /** Returns the geometry with signal and kernel exchanged. Both give one result if clipped. */
  public Geometry swapped() {
    return new Geometry(kernel, signal, start, stride, output, boundary);
  }

  /** Returns the same job with no axis of length one, and with neighbouring batch axes as one. */
  public Geometry squeezed() {
    int[][] all = {signal, kernel, start, stride, output};
    int[][] kept = new int[all.length][rank()];
    int count = 0;
    boolean batch = false;
    for (int axis = 0; axis < rank(); axis++) {
      boolean passes = passesThrough(axis);
      if (passes && batch) {
        kept[0][count - 1] *= signal[axis];
        kept[4][count - 1] *= signal[axis];
      } else if (!passes || signal[axis] != 1 || (count == 0 && axis == rank() - 1)) {
        for (int i = 0; i < all.length; i++) {
          kept[i][count] = all[i][axis];
        }
        count++;
        batch = passes;
      }
    }
    for (int i = 0; i < all.length; i++) {
      kept[i] = Arrays.copyOf(kept[i], count);
    }
    return new Geometry(kept[0], kept[1], kept[2], kept[3], kept[4], boundary);
  }

  /**
   * Returns the same job with the kernel cropped to the taps that meet a sample for some output.
   * Its start is less by as many taps as were cut from the front.
   */
  public Geometry withoutIdleTaps() {
    if (!clipped()) {
      return this;
    }
    int[] taps = new int[rank()];
    int[] moved = new int[rank()];
    for (int axis = 0; axis < taps.length; axis++) {
      int first = Math.max(0, start[axis] - signal[axis] + 1);
      taps[axis] =
          (int)
              Math.max(
                  0,
                  Math.min(kernel[axis], start[axis] + (output[axis] - 1L) * stride[axis] + 1)
                      - first);
      moved[axis] = start[axis] - first;
    }
    return new Geometry(signal, taps, moved, stride, output, boundary);
  }
}
