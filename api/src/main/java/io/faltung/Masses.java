package io.faltung;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Masses on a run of integers, none negative, on which {@link Distribution} computes. Nothing is
 * ever subtracted.
 *
 * @param values at least one; the ends that underflow are cut off
 * @param beyond the total weight past the limit
 * @param limit the greatest integer whose own weight is known
 */
record Masses(long first, double[] values, double beyond, long limit) {
  static final long NO_LIMIT = Long.MAX_VALUE;
  static final Masses CERTAIN_ZERO = new Masses(0, new double[] {1}, 0, NO_LIMIT);

  /** A law's weights reach this many standard deviations across, before they underflow. */
  private static final int WIDTH = 75;

  /** Returns a copy of some weights, with those past a limit joined. */
  static Masses of(long first, double[] values, double beyond, long limit) {
    long last = Math.addExact(first, values.length - 1);
    int end = limit < first ? 0 : (int) (Math.min(last, limit) - first + 1);
    double past = beyond + sum(values, end);
    int start = 0;
    while (start < end && values[start] < Double.MIN_NORMAL) {
      start++;
    }
    while (end > start && values[end - 1] < Double.MIN_NORMAL) {
      end--;
    }
    return start == end
        ? new Masses(Math.min(last, limit), new double[1], past, limit)
        : new Masses(first + start, Arrays.copyOfRange(values, start, end), past, limit);
  }

  long last() {
    return first + values.length - 1;
  }

  Masses upTo(long most) {
    return of(first, values, beyond, Math.min(most, limit));
  }

  /** Returns the weights of the sum of two integers. */
  Masses plus(Masses other, int threads) {
    double past = beyond * (other.known() + other.beyond) + known() * other.beyond;
    return of(
        Math.addExact(first, other.first),
        Convolution.ofDoubles().threads(threads).apply(values, other.values),
        past,
        Math.min(limitWith(other), other.limitWith(this)));
  }

  private long limitWith(Masses other) {
    return other.first >= 0 && limit > NO_LIMIT - other.first
        ? NO_LIMIT
        : limit == NO_LIMIT ? limit : limit + other.first;
  }

  private double known() {
    return sum(values, 0);
  }

  private static double sum(double[] values, int from) {
    return Providers.forScanOf(values.length - from)
        .scan(DoubleStorage.INSTANCE)
        .sumOfMagnitudes(values, from, values.length);
  }

  Masses times(double factor) {
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = values[i] * factor;
    }
    return new Masses(first, scaled, beyond * factor, limit);
  }

  /** Scales these to a total. That keeps rounding from growing with each product. */
  Masses withTotal(double total) {
    double own = known() + beyond;
    return own == 0 ? this : times(total / own);
  }

  /** Adds the weights of another, which has the same limit or none. */
  Masses or(Masses other) {
    List<Masses> parts = Stream.of(this, other).filter(part -> part.known() > 0).toList();
    long start = parts.stream().mapToLong(Masses::first).min().orElse(first);
    double[] sums =
        new double
            [Shapes.length(parts.stream().mapToLong(Masses::last).max().orElse(first) - start + 1)];
    for (Masses part : parts) {
      DoubleStorage.INSTANCE.add(
          part.values, 0, 1, sums, (int) (part.first - start), part.values.length);
    }
    return new Masses(start, sums, beyond + other.beyond, Math.min(limit, other.limit));
  }

  /** Refuses a sum of so many copies at once, if no array could hold it. */
  void requireRoomFor(double copies) {
    double total = known();
    double mean = IntStream.range(0, values.length).mapToDouble(i -> i * values[i]).sum() / total;
    double variance =
        IntStream.range(0, values.length)
                .mapToDouble(i -> (i - mean) * (i - mean) * values[i])
                .sum()
            / total;
    double width = Math.min(copies * (values.length - 1), WIDTH * Math.sqrt(copies * variance));
    if (limit == NO_LIMIT && width > Shapes.MAX_SIZE / 2.0) {
      throw new IllegalArgumentException(
          "a sum of "
              + (long) copies
              + " copies has about "
              + (long) width
              + " values, which is beyond Java's largest array");
    }
  }
}
