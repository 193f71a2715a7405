package io.faltung.fft.internal;

import io.faltung.core.internal.RealStorage;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A kernel parted into the finite taps, which can go through a transform, and the others. */
final class Taps<A> {
  final RealStorage<A> type;
  final ScanLeaves<A> scan;

  /** The kernel as given. */
  final A all;

  /** The kernel with zeros for the taps that are not finite. */
  final A finite;

  /** The taps that are not finite. */
  final int[] odd;

  /** The sum of the finite taps' sizes. */
  final double mass;

  final double peak;
  private @Nullable Magnitudes magnitudes;

  Taps(RealStorage<A> type, A kernel) {
    this.type = type;
    scan = Providers.chosen().scan(type);
    all = kernel;
    int count = type.length(kernel);
    double greatest = peak(kernel, 0, count, type.allocate(2));
    odd =
        Double.isFinite(greatest)
            ? new int[0]
            : IntStream.range(0, count)
                .filter(j -> !Double.isFinite(type.get(kernel, j)))
                .toArray();
    finite = odd.length == 0 ? kernel : type.copy(kernel, count);
    for (int j : odd) {
      type.set(finite, j, 0);
    }
    peak = odd.length == 0 ? greatest : peak(finite, 0, count, type.allocate(2));
    mass = scan.sumOfSizes(finite, 0, count);
  }

  /** Returns the greatest size among some values; it is not finite if one of them is not. */
  double peak(A values, int from, int to, A range) {
    scan.range(values, from, to, range);
    return Math.max(-type.get(range, 0), type.get(range, 1));
  }

  /** Tells whether products of such values, summed, are far from overflow and underflow. */
  boolean isModerate(double size) {
    double limit = type.bytes() == Double.BYTES ? 0x1p400 : 0x1p36;
    return size == 0 || (size > 1 / limit && size < limit);
  }

  /** Returns a bound on a transform's error at any output, in a block with this peak. */
  double error(double samplePeak) {
    return 8 * (type.bytes() == Double.BYTES ? 0x1p-52 : 0x1p-23) * samplePeak * mass;
  }

  /** Returns a bound on the sum of this many of the largest sizes. */
  double largest(int count) {
    return count * peak <= mass / 8
        ? count * peak
        : Math.min(count * peak, magnitudes().largest(count, mass));
  }

  synchronized Magnitudes magnitudes() {
    if (magnitudes == null) {
      magnitudes = new Magnitudes(type.widened(finite), type.length(finite));
    }
    return magnitudes;
  }
}
