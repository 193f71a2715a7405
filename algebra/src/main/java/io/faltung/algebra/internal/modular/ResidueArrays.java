package io.faltung.algebra.internal.modular;

import io.faltung.Convolution;
import io.faltung.core.Modular;
import io.faltung.core.internal.Residues;
import java.util.Arrays;

/**
 * Sums and products of arrays of residues. No method changes its arguments unless it says so.
 *
 * @param ring the integers modulo m
 */
public record ResidueArrays(Modular ring) {
  /** Up to this many terms, planning a convolution takes longer than a plain loop. */
  private static final int SHORT_TERMS = 1024;

  long times(long a, long b) {
    return Residues.multiply(a, b, ring.modulus());
  }

  long minus(long a, long b) {
    long difference = a - b;
    return difference + (difference >> 63 & ring.modulus());
  }

  /** Returns a run of an array, with zeros past its end. */
  static long[] run(long[] a, int from, int count) {
    return from > a.length ? new long[count] : Arrays.copyOfRange(a, from, from + count);
  }

  /** Returns the array without the zeros at its end, and at most this long. */
  static long[] trimmed(long[] a, int most) {
    int length = Math.min(most, a.length);
    while (length > 0 && a[length - 1] == 0) {
      length--;
    }
    return length == a.length ? a : Arrays.copyOf(a, length);
  }

  long[] product(long[] a, long[] b) {
    return product(a, b, 0, a.length == 0 || b.length == 0 ? 0 : a.length + b.length - 1);
  }

  /** Returns a run of the product's coefficients, with zeros past its end. */
  long[] product(long[] first, long[] second, int from, int count) {
    long[] a = trimmed(first, from + count);
    long[] b = trimmed(second, from + count);
    int kept = Math.min(count, a.length + b.length - 1 - from);
    if (a.length == 0 || b.length == 0 || kept <= 0) {
      return new long[count];
    }
    long[] longer = a.length >= b.length ? a : b;
    long[] shorter = a.length >= b.length ? b : a;
    if ((long) a.length * b.length <= SHORT_TERMS) {
      long[] all = new long[a.length + b.length];
      for (int i = 0; i < shorter.length; i++) {
        addScaled(all, i, longer, longer.length, shorter[i]);
      }
      return run(all, from, count);
    }
    long[] product =
        Convolution.modulo(ring.modulus())
            .window(new int[] {from}, new int[] {kept})
            .apply(longer, shorter);
    return kept == count ? product : Arrays.copyOf(product, count);
  }

  /** Adds a multiple of an array's first values into another, from a place on. */
  void addScaled(long[] target, int at, long[] source, int count, long factor) {
    long m = ring.modulus();
    if (m >= 1L << 31) {
      for (int i = 0; i < count; i++) {
        target[at + i] = Residues.add(target[at + i], times(source[i], factor), m);
      }
      return;
    }
    // Shoup's method: this share gives each product's quotient to within one, with no division.
    long share = (factor << 32) / m;
    for (int i = 0; i < count; i++) {
      long rest = source[i] * factor - (source[i] * share >>> 32) * m - m;
      target[at + i] = Residues.add(target[at + i], rest + (rest >> 63 & m), m);
    }
  }

  long[] scaled(long[] a, long factor) {
    long[] scaled = new long[a.length];
    addScaled(scaled, 0, a, a.length, factor);
    return scaled;
  }

  long[] difference(long[] a, long[] b) {
    long[] difference = Arrays.copyOf(a, Math.max(a.length, b.length));
    for (int i = 0; i < b.length; i++) {
      difference[i] = minus(difference[i], b[i]);
    }
    return difference;
  }

  long[] sum(long[] a, long[] b) {
    long[] sum = Arrays.copyOf(a, Math.max(a.length, b.length));
    for (int i = 0; i < b.length; i++) {
      sum[i] = Residues.add(sum[i], b[i], ring.modulus());
    }
    return sum;
  }

  long[] derivative(long[] a) {
    long[] slopes = new long[Math.max(0, a.length - 1)];
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = times(a[i + 1], Residues.reduce(i + 1L, ring.modulus()));
    }
    return slopes;
  }

  /** Returns 1 / a, by Euclid's algorithm, or throws if there is none. */
  long inverse(long a) {
    long[] remainders = {ring.modulus(), a};
    long[] factors = {0, 1};
    for (int i = 0; remainders[1 - i] > 0; i = 1 - i) {
      if (remainders[1 - i] == 1) {
        return Math.floorMod(factors[1 - i], ring.modulus());
      }
      long quotient = remainders[i] / remainders[1 - i];
      remainders[i] -= quotient * remainders[1 - i];
      factors[i] -= quotient * factors[1 - i];
    }
    return ring.inverse(a);
  }
}
