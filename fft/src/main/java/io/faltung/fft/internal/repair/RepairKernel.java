package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Shapes;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A kernel's finite taps as {@link Repair} needs them: in doubles, on just the axes that they lie
 * along. Threads share it.
 */
public final class RepairKernel {
  /** A long kernel's envelope has about this many cells. */
  private static final int CELLS = 128;

  final Plane taps;
  final Envelope envelope;
  final boolean hasBothSigns;
  private double @Nullable [] flipped;
  private double least = Double.NaN;

  /** Wraps taps, row-major over the {@link #axes} that they lie along. */
  public RepairKernel(double[] values, int[] shape, boolean hasBothSigns) {
    this.hasBothSigns = hasBothSigns;
    int[] lengths = IntStorage.INSTANCE.picked(shape, axes(shape));
    taps = new Plane(lengths.length).over(values, 0, lengths, Shapes.strides(lengths));
    envelope = new Envelope(taps);
    envelope.measure(
        Integer.numberOfTrailingZeros(
            Math.max(
                lengths.length > 1 ? 16 : 32,
                Integer.highestOneBit(
                    (lengths.length > 1 ? Shapes.width(lengths) : support(values)) / CELLS))));
  }

  /** Returns the length without the zeros at the ends, into which a probability law underflows. */
  private static int support(double[] values) {
    int first = 0;
    int end = values.length;
    while (first < end && values[first] == 0) {
      first++;
    }
    while (end > first && values[end - 1] == 0) {
      end--;
    }
    return end - first;
  }

  /** Returns the axes that have more than one tap, or else the last. */
  public static int[] axes(int[] shape) {
    int[] axes = IntStream.range(0, shape.length).filter(axis -> shape[axis] > 1).toArray();
    return axes.length > 0 ? axes : new int[] {shape.length - 1};
  }

  /** Returns the taps backwards. */
  synchronized double[] flipped() {
    if (flipped == null) {
      flipped = DoubleStorage.INSTANCE.reversed(taps.data, taps.data.length);
    }
    return flipped;
  }

  /** Returns the least magnitude of a tap that is not zero. */
  synchronized double least() {
    if (Double.isNaN(least)) {
      least = Double.POSITIVE_INFINITY;
      for (double tap : taps.data) {
        least = tap != 0 && Math.abs(tap) < least ? Math.abs(tap) : least;
      }
    }
    return least;
  }
}
