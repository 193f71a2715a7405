package io.faltung.internal.exact;

import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;

/** Strings of bits in longs, the lowest bit first. Bits beyond an array's end are clear. */
public final class BitStrings {
  private BitStrings() {}

  /** Returns room for this many bits, all clear. */
  public static long[] allocate(int bits) {
    return new long[Shapes.ceilDiv(bits, 64)];
  }

  /** A {@link Mover} of bits, into a target whose run is clear. */
  static void or(long[] source, int from, int step, long[] target, int to, int count) {
    for (int done = 0; done < count; ) {
      int run = Math.abs(step) > 1 ? 1 : Math.min(count - done, 64 - ((to + done) & 63));
      long bits;
      if (step == 0) {
        bits = -(word(source, from) & 1);
      } else if (step != -1) {
        bits = word(source, from + done * step);
      } else {
        bits = Long.reverse(word(source, from - done - run + 1)) >>> (64 - run);
      }
      target[(to + done) >> 6] |= (bits & (-1L >>> (64 - run))) << (to + done);
      done += run;
    }
  }

  /** Returns the 64 bits from a position on. */
  private static long word(long[] words, int bit) {
    int at = bit >> 6;
    long low = at < words.length ? words[at] : 0;
    long high = at + 1 < words.length ? words[at + 1] : 0;
    return (low >>> bit) | (high << 1 << ~bit);
  }

  static int count(long[] words) {
    return Arrays.stream(words).mapToInt(Long::bitCount).sum();
  }

  /** Returns the indices of the set bits, in order. */
  static int[] positions(long[] words) {
    int[] positions = new int[count(words)];
    for (int word = 0, next = 0; word < words.length; word++) {
      for (long rest = words[word]; rest != 0; rest &= rest - 1) {
        positions[next++] = 64 * word + Long.numberOfTrailingZeros(rest);
      }
    }
    return positions;
  }

  static int[] unpack(long[] words, int bits) {
    int[] values = new int[bits];
    Arrays.setAll(values, i -> (int) (words[i >> 6] >>> i) & 1);
    return values;
  }
}
