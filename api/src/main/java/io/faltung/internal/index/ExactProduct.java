package io.faltung.internal.index;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.fft.internal.ExactTile;
import io.faltung.fft.internal.transform.Garner;
import io.faltung.fft.internal.transform.Primes;
import io.faltung.simd.internal.ModularLeaves;
import io.faltung.simd.internal.Providers;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** Integers, put together from their residues to as many primes as a bound on the result needs. */
record ExactProduct(RingProduct ring) {
  private static final int PIECE = 2048;

  /** Returns a convolution modulo m, from 0 up. */
  long[] modulo(long m, long[] a, long[] b) {
    if (ring.takes(m, a.length)) {
      return residues(m, a, b);
    }
    long[] x = Arrays.stream(a).map(value -> Residues.reduce(value, m)).toArray();
    long[] y = Arrays.stream(b).map(value -> Residues.reduce(value, m)).toArray();
    Digits digits = digits(bound(x, y), a.length, p -> residues(p, x, y));
    long[] out = new long[a.length];
    for (int k = digits.primes.length - 1; k >= 0; k--) {
      for (int i = 0; i < out.length; i++) {
        out[i] =
            Residues.add(
                Residues.multiply(out[i], digits.primes[k] % m, m),
                Residues.reduce((long) digits.values[k][i], m),
                m);
      }
    }
    return out;
  }

  /** Returns a convolution, or throws if an output does not fit. */
  long[] longs(long[] a, long[] b) {
    Digits digits = digits(bound(a, b), a.length, p -> residues(p, a, b));
    long[] out = new long[a.length];
    for (int k = digits.primes.length - 1; k >= 0; k--) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Overflow.multiplyAdd(out[i], digits.primes[k], (long) digits.values[k][i]);
      }
    }
    return out;
  }

  BigInteger[] bigIntegers(BigInteger[] a, BigInteger[] b) {
    Digits digits =
        digits(bits(a) + bits(b), a.length, p -> residues(p, reduced(a, p), reduced(b, p)));
    BigInteger[] out = new BigInteger[a.length];
    for (int i = 0; i < out.length; i++) {
      Workers.checkInterrupt();
      out[i] = BigInteger.ZERO;
      for (int k = digits.primes.length - 1; k >= 0; k--) {
        out[i] =
            out[i]
                .multiply(BigInteger.valueOf(digits.primes[k]))
                .add(BigInteger.valueOf((long) digits.values[k][i]));
      }
    }
    return out;
  }

  /** Returns the bits of the sum of some numbers' magnitudes. */
  static int bits(BigInteger[] values) {
    return Arrays.stream(values)
        .map(BigInteger::abs)
        .reduce(BigInteger.ZERO, BigInteger::add)
        .bitLength();
  }

  private static long[] reduced(BigInteger[] values, long p) {
    BigInteger modulus = BigInteger.valueOf(p);
    return Arrays.stream(values)
        .mapToLong(
            value -> value.bitLength() < 64 ? value.longValue() : value.mod(modulus).longValue())
        .toArray();
  }

  private static int bound(long[] a, long[] b) {
    return Math.max(
        0, Math.getExponent(ExactTile.sumOfMagnitudes(a) * ExactTile.sumOfMagnitudes(b)) + 1);
  }

  private long[] residues(long m, long[] a, long[] b) {
    int n = a.length;
    try (Scratch scratch = Scratch.take()) {
      double[] x = scratch.get(Scratch.Slot.LEFT_FACTOR, DoubleStorage.INSTANCE, n);
      double[] y = scratch.get(Scratch.Slot.RIGHT_FACTOR, DoubleStorage.INSTANCE, n);
      ModularLeaves leaves = Providers.forScanOf(n).modular();
      for (int at = 0; at < n; at += PIECE) {
        leaves.enter(a, at, x, at, Math.min(PIECE, n - at), m);
        leaves.enter(b, at, y, at, Math.min(PIECE, n - at), m);
      }
      ring.convolve(x, y, n, new Pointwise(m, false));
      long[] out = new long[n];
      for (int at = 0; at < n; at += PIECE) {
        leaves.leave(x, at, out, at, Math.min(PIECE, n - at), m);
      }
      return out;
    }
  }

  /** Numbers as their {@link Garner} digits. */
  private record Digits(long[] primes, double[][] values) {}

  /** Returns numbers of at most so many bits, from their residues. */
  private static Digits digits(int bits, int n, LongFunction<long[]> residues) {
    long limit = Pointwise.limit(n);
    long[] primes =
        LongStream.iterate(limit - 1 | 1, p -> p > 17, p -> p - 2)
            .filter(p -> p <= limit && Primes.isPrime(p))
            .limit((bits + 2) / (62 - Long.numberOfLeadingZeros(limit)) + 1)
            .toArray();
    ModularLeaves leaves = Providers.forScanOf(n).modular();
    int padded = Shapes.ceilDiv(n, leaves.lanes()) * leaves.lanes();
    double[][] values = new double[primes.length][padded];
    for (int k = 0; k < primes.length; k++) {
      leaves.enter(residues.apply(primes[k]), 0, values[k], 0, n, primes[k]);
    }
    Garner garner = new Garner(primes);
    for (int at = 0; at < padded; at += PIECE) {
      Workers.checkInterrupt();
      garner.toDigits(leaves, values, at, Math.min(PIECE, padded - at));
    }
    return new Digits(primes, values);
  }
}
