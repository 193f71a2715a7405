package io.faltung.internal.exact;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.CroppedJob;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Big integers by Kronecker substitution: each is cut into limbs along one more axis, short enough
 * that no sum passes a long, and the limbs are convolved exactly.
 */
public record BigIntegerLimbs(Domain<long[]> longs) implements Algorithm<BigInteger[]> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<BigInteger[]> consider(Job<BigInteger[]> job) {
    if (job.approach() == Approach.DIRECT) {
      return null;
    }
    CroppedJob crop = CroppedJob.of(job.geometry());
    Candidate<BigInteger[]> plain = job.best();
    double nanos =
        Math.min(
            Cost.LIMBS_OF_NUMBER.nanos() * (crop.size() + job.geometry().outputs()),
            plain == null ? Double.MAX_VALUE : 0.99 * plain.nanos());
    // The signal's sizes decide, and they are known only when it comes.
    return new Candidate<>(
        Approach.FFT,
        () -> "limbs in longs, but for numbers that are few or far longer than the rest",
        nanos,
        () ->
            (signal, sink, threads) -> {
              BigInteger[] samples = new BigInteger[crop.size()];
              crop.read(
                  signal, signal.storage(), samples, Shapes.strides(crop.geometry().signal()));
              Geometry g = crop.geometry();
              LongNumbers parted = LongNumbers.of(g, samples, job.kernel());
              if (plain != null && plainNanos(g, samples, job.kernel()) < parted.nanos()) {
                plain.prepare().get().convolve(signal, sink, threads);
              } else {
                sink.fill(
                    g.outputs(),
                    out -> {
                      byLimbs(
                          g,
                          LongNumbers.upTo(parted.sampleBits(), samples),
                          LongNumbers.upTo(parted.tapBits(), job.kernel()),
                          job.approach(),
                          out,
                          threads);
                      parted.addTerms(g, samples, job.kernel(), out);
                    });
              }
            });
  }

  /** Estimates the time of multiplying every term out; long numbers take less than the square. */
  private static double plainNanos(Geometry g, BigInteger[] samples, BigInteger[] kernel) {
    double a = 1 + Arrays.stream(samples).mapToInt(BigInteger::bitLength).average().orElse(0) / 32;
    double b = 1 + Arrays.stream(kernel).mapToInt(BigInteger::bitLength).average().orElse(0) / 32;
    double shorter = Math.min(a, b);
    double product =
        Cost.BIG_TERM.nanos()
            + Cost.BIG_WORD.nanos() * Math.max(a, b) * Math.min(shorter, 20 * Math.sqrt(shorter));
    return g.terms() * product;
  }

  private static int longest(BigInteger[] values) {
    return Arrays.stream(values).mapToInt(BigInteger::bitLength).max().orElse(0) + 1;
  }

  private void byLimbs(
      Geometry g,
      BigInteger[] samples,
      BigInteger[] kernel,
      Approach approach,
      BigInteger[] out,
      int threads) {
    int a = longest(samples);
    int b = longest(kernel);
    // An output limb sums at most this many products, each below 2^(2 × bits).
    int bits = 31;
    while ((double) Math.min(samples.length, kernel.length) * Shapes.ceilDiv(Math.min(a, b), bits)
        > Math.scalb(1.0, 62 - 2 * bits)) {
      bits--;
    }
    int perSample = Shapes.ceilDiv(a, bits);
    int perTap = Shapes.ceilDiv(b, bits);
    int perOutput = perSample + perTap - 1;
    Geometry limbs =
        new Geometry(
            Shapes.append(g.signal(), perSample),
            Shapes.append(g.kernel(), perTap),
            Shapes.append(g.start(), 0),
            Shapes.append(g.stride(), 1),
            Shapes.append(g.output(), perOutput),
            Boundary.ZERO);
    long[] sums = new long[limbs.outputs()];
    Signal<long[]> signal =
        new Signal<>(LongStorage.INSTANCE, cut(samples, perSample, bits), new long[1]);
    Planner.planAdjacent(Job.of(longs, limbs, cut(kernel, perTap, bits), approach))
        .runner()
        .convolve(signal, new Sink<>(LongStorage.INSTANCE, sums), threads);
    for (int i = 0; i < g.outputs(); i++) {
      out[i] = carry(sums, i * perOutput, perOutput, bits);
    }
  }

  /** Cuts each magnitude into limbs, the least first, and gives each the number's sign. */
  private static long[] cut(BigInteger[] values, int each, int bits) {
    long[] limbs = new long[Shapes.size(values.length, each)];
    for (int v = 0; v < values.length; v++) {
      byte[] bytes = values[v].abs().toByteArray();
      int sign = values[v].signum();
      long held = 0;
      int heldBits = 0;
      for (int limb = 0, next = bytes.length - 1; limb < each && (next >= 0 || held != 0); limb++) {
        for (; heldBits < bits && next >= 0; heldBits += 8) {
          held |= (bytes[next--] & 0xffL) << heldBits;
        }
        limbs[v * each + limb] = sign * (held & ((1L << bits) - 1));
        held >>>= bits;
        heldBits -= bits;
      }
    }
    return limbs;
  }

  /** Returns Σ sums[i] × 2^(i × bits), by carrying into two's complement bytes. */
  private static BigInteger carry(long[] sums, int from, int count, int bits) {
    byte[] bytes = new byte[Shapes.length((long) count * bits / 8 + 9)];
    long carry = 0;
    long held = 0;
    int heldBits = 0;
    for (int limb = 0, next = bytes.length - 1; next >= 0; limb++) {
      carry += limb < count ? sums[from + limb] : 0;
      held |= (carry & ((1L << bits) - 1)) << heldBits;
      carry >>= bits;
      for (heldBits += bits; heldBits >= 8 && next >= 0; heldBits -= 8, held >>>= 8) {
        bytes[next--] = (byte) held;
      }
    }
    return new BigInteger(bytes);
  }
}
