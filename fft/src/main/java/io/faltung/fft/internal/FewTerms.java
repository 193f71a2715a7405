package io.faltung.fft.internal;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;

/**
 * Clears doubted outputs by the sizes of a few of their terms, which bound the sum of all from
 * below. In signed data many outputs are small by chance, although their terms are not.
 */
final class FewTerms<A> {
  /** One tap in this many is tried, but no fewer and no more than these. */
  private static final int ONE_IN = 32;

  private static final int FEWEST = 8;
  private static final int MOST = 512;

  /** A long kernel's taps are weighed in runs, and one by one only where a step ends. */
  private static final int RUN = 128;

  private final RealStorage<A> type;
  private final int[] offsets;
  private final double[] sizes;

  /** Picks taps at equal steps of weight, so that they are large and spread over the kernel. */
  FewTerms(Blocks blocks, Taps<A> taps) {
    type = taps.type;
    int all = type.length(taps.finite);
    int wanted = Math.max(FEWEST, Math.min(MOST, all / ONE_IN));
    int[] places = new int[wanted];
    sizes = new double[wanted];
    int count = 0;
    double step = taps.mass / wanted;
    double weight = step / 2;
    for (int from = 0, to; from < all; from = to) {
      to = from + Math.min(RUN, all - from);
      double after = weight + taps.scan.sumOfSizes(taps.finite, from, to);
      if (after <= step) {
        weight = after;
        continue;
      }
      for (int tap = from; tap < to && count < wanted; tap++) {
        double size = Math.abs(type.get(taps.finite, tap));
        weight += size;
        if (weight > step) {
          weight %= step;
          places[count] = Shapes.offset(tap, blocks.kernelShape(), blocks.strides());
          sizes[count++] = size;
        }
      }
    }
    offsets = Arrays.copyOf(places, count);
  }

  /**
   * Returns the outputs whose terms may still sum to less than a floor. Where few are cleared, it
   * tries only a sample of them.
   */
  Places stillInDoubt(Places doubted, A samples, int base, Blocks.Held held, double floor) {
    Places left = new Places();
    for (int i = 0, failed = 0; i < doubted.count; i++) {
      int place = doubted.at[i];
      if (failed > 4 + i / (offsets.length + 1) + i - left.count) {
        left.add(place);
      } else if (!reaches(samples, base, held, place, floor)) {
        failed++;
        left.add(place);
      }
    }
    return left;
  }

  private boolean reaches(A samples, int base, Blocks.Held held, int place, double floor) {
    double sum = 0;
    for (int j = 0; j < offsets.length && sum < floor; j++) {
      int at = place - offsets[j];
      if (at >= held.first() && at < held.end()) {
        sum += sizes[j] * Math.abs(type.get(samples, base + at));
      }
    }
    return sum >= floor;
  }
}
