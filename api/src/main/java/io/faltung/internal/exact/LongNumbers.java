package io.faltung.internal.exact;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Cost;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The big integers of a job that are so much longer than the rest that cutting all to their length
 * would cost more than multiplying them out.
 *
 * @param sampleBits the length up to which a sample goes in limbs
 * @param tapBits the same for a tap
 * @param nanos the estimated time of the whole job
 */
record LongNumbers(int sampleBits, int tapBits, double nanos) {
  /**
   * The lengths of one side's numbers, by powers of two.
   *
   * @param count entry g counts the numbers of 2^g bits or more; entry 0, all that are not zero
   * @param words the 32-bit words of those numbers
   * @param longest the bits of the longest number that is shorter than those
   */
  private record Lengths(double[] count, double[] words, int[] longest) {
    static Lengths of(BigInteger[] values) {
      Lengths lengths = new Lengths(new double[33], new double[33], new int[33]);
      for (BigInteger value : values) {
        int bits = value.bitLength();
        int group = 32 - Integer.numberOfLeadingZeros(bits | 31);
        lengths.count[group - 1] += value.signum() == 0 ? 0 : 1;
        lengths.words[group - 1] += bits / 32.0 + 1;
        lengths.longest[group] = Math.max(lengths.longest[group], bits);
      }
      for (int group = 31; group >= 0; group--) {
        lengths.count[group] += lengths.count[group + 1];
        lengths.words[group] += lengths.words[group + 1];
        lengths.longest[32 - group] =
            Math.max(lengths.longest[32 - group], lengths.longest[31 - group]);
      }
      return lengths;
    }

    /**
     * Returns the time of each product of a number above a group and any of another side's, and of
     * adding it.
     */
    double nanosBy(int group, Lengths other) {
      double own = words[group] / Math.max(1, count[group]);
      double theirs = other.words[0] / Math.max(1, other.count[0]);
      double shorter = Math.min(own, theirs);
      return count[group]
          * other.count[0]
          * (Cost.BIG_TERM.nanos()
              + Cost.BIG_WORD.nanos()
                  * Math.max(own, theirs)
                  * (4 + Math.min(shorter, 20 * Math.sqrt(shorter))));
    }
  }

  /** Tries each power of two as the limit on either side, and returns the cheapest pair. */
  static LongNumbers of(Geometry g, BigInteger[] samples, BigInteger[] kernel) {
    Lengths a = Lengths.of(samples);
    Lengths b = Lengths.of(kernel);
    double share = g.terms() / Math.max(1, (double) samples.length * kernel.length);
    double volume = Shapes.volume(g.unstrided().patch(g.signal()));
    LongNumbers best = new LongNumbers(-1, -1, Double.POSITIVE_INFINITY);
    for (int i = 5; i < 32; i++) {
      for (int j = 5; j < 32; j++) {
        double limbs = volume * (2 + (a.longest[i] + (double) b.longest[j]) / 20);
        double nanos =
            3 * Cost.SETUP.nanos()
                + Cost.LIMB.nanos() * limbs
                + share * (a.nanosBy(i, b) + b.nanosBy(j, a));
        best =
            limbs <= 1 << 29 && nanos < best.nanos
                ? new LongNumbers(a.longest[i], b.longest[j], nanos)
                : best;
        j = b.count[j] == 0 ? 32 : j;
      }
      i = a.count[i] == 0 ? 32 : i;
    }
    return best;
  }

  /** Returns some numbers with zeros for those longer than this. */
  static BigInteger[] upTo(int bits, BigInteger[] values) {
    return Arrays.stream(values)
        .map(value -> value.bitLength() > bits ? BigInteger.ZERO : value)
        .toArray(BigInteger[]::new);
  }

  /** Adds every term that has a long number in it to a clipped job's outputs. */
  void addTerms(Geometry g, BigInteger[] samples, BigInteger[] kernel, BigInteger[] out) {
    int[] every = IntStream.range(0, kernel.length).filter(v -> kernel[v].signum() != 0).toArray();
    int[] longOnes = Arrays.stream(every).filter(v -> kernel[v].bitLength() > tapBits).toArray();
    for (int u = 0; u < samples.length; u++) {
      for (int v : samples[u].bitLength() > sampleBits ? every : longOnes) {
        int at = samples[u].signum() == 0 ? -1 : output(g, u, v);
        if (at >= 0) {
          Workers.checkInterrupt();
          out[at] = out[at].add(samples[u].multiply(kernel[v]));
        }
      }
    }
  }

  /** Returns the output at which a sample and a tap meet, or −1. */
  private static int output(Geometry g, int sample, int tap) {
    int at = 0;
    for (int axis = g.rank() - 1, u = sample, v = tap, scale = 1; axis >= 0; axis--) {
      long place = (long) (u % g.signal()[axis]) + v % g.kernel()[axis] - g.start()[axis];
      int step = g.stride()[axis];
      if (place < 0 || place % step != 0 || place / step >= g.output()[axis]) {
        return -1;
      }
      at += (int) (place / step) * scale;
      scale *= g.output()[axis];
      u /= g.signal()[axis];
      v /= g.kernel()[axis];
    }
    return at;
  }
}
