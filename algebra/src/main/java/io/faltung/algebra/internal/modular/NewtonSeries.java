package io.faltung.algebra.internal.modular;

import io.faltung.core.internal.Residues;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The first n coefficients of functions of a series, by Newton's doubling. Each method throws
 * {@link ArithmeticException} if it needs an inverse that the modulus does not give.
 *
 * @param arrays the arithmetic
 */
public record NewtonSeries(ResidueArrays arrays) {
  /** Returns 1 / f. */
  public long[] inverse(long[] f, int n) {
    return n == 1
        ? new long[] {arrays.inverse(f[0])}
        : longerInverse(f, inverse(f, (n + 1) / 2), n);
  }

  /**
   * Extends an inverse g to at most twice its length: f·g − 1 starts there, and g times it is the
   * error.
   */
  private long[] longerInverse(long[] f, long[] g, int n) {
    int more = n - g.length;
    return joined(
        g,
        arrays.difference(
            new long[0], arrays.product(arrays.product(f, g, g.length, more), g, 0, more)));
  }

  private static long[] joined(long[] low, long[] high) {
    long[] all = Arrays.copyOf(low, low.length + high.length);
    System.arraycopy(high, 0, all, low.length, high.length);
    return all;
  }

  /** Returns a / f. Its last doubling corrects the quotient itself, after Karp and Markstein. */
  public long[] quotient(long[] a, long[] f, int n) {
    int half = (n + 1) / 2;
    long[] g = inverse(f, half);
    long[] low = arrays.product(a, g, 0, half);
    long[] rest =
        arrays.difference(
            ResidueArrays.run(a, half, n - half), arrays.product(f, low, half, n - half));
    return joined(low, arrays.product(rest, g, 0, n - half));
  }

  /** Returns the logarithm of a series that starts with one. */
  public long[] log(long[] f, int n) {
    long[] log = new long[n];
    long[] reciprocals = reciprocals(n);
    long[] slopes = quotient(arrays.derivative(f), f, Math.max(1, n - 1));
    for (int i = 1; i < n; i++) {
      log[i] = arrays.times(slopes[i - 1], reciprocals[i]);
    }
    return log;
  }

  /** Returns 1 / i for each i from 1 up to n. */
  private long[] reciprocals(int n) {
    long m = arrays.ring().modulus();
    long[] reciprocals = new long[Math.max(2, n)];
    reciprocals[1] = 1;
    for (int i = 2; i < n; i++) {
      long quotient = m / i;
      int rest = (int) (m - quotient * i);
      if (rest == 0) {
        throw new ArithmeticException(i + " has no inverse modulo " + m);
      }
      reciprocals[i] = arrays.times(m - quotient, reciprocals[rest]);
    }
    return reciprocals;
  }

  /** A series and the start of its inverse, which is at least half as long. */
  private record WithInverse(long[] series, long[] inverse) {}

  /** Returns e to a series that starts with zero. */
  public long[] exp(long[] h, int n) {
    return exp(ResidueArrays.run(h, 0, n), arrays.derivative(h), reciprocals(n), n).series;
  }

  /** With f right to m terms, f′ / f is h′ up to there, and f·(h − log f) gives the next m. */
  private WithInverse exp(long[] h, long[] slopes, long[] reciprocals, int n) {
    if (n == 1) {
      return new WithInverse(new long[] {1}, new long[] {1});
    }
    int m = (n + 1) / 2;
    WithInverse half = exp(h, slopes, reciprocals, m);
    long[] f = half.series;
    long[] g = longerInverse(f, half.inverse, m);
    long[] lack =
        arrays.product(
            arrays.product(f, ResidueArrays.trimmed(slopes, m - 1), m - 1, n - m), g, 0, n - m);
    for (int i = 0; i < lack.length; i++) {
      lack[i] =
          Residues.add(
              h[m + i], arrays.times(lack[i], reciprocals[m + i]), arrays.ring().modulus());
    }
    return new WithInverse(joined(f, arrays.product(f, lack, 0, n - m)), g);
  }

  /** Returns the square root of a series that starts with one. */
  public long[] sqrt(long[] f, int n) {
    return sqrt(f, arrays.inverse(2 % arrays.ring().modulus()), n).series;
  }

  private WithInverse sqrt(long[] f, long oneHalf, int n) {
    if (n == 1) {
      return new WithInverse(new long[] {1}, new long[] {1});
    }
    int m = (n + 1) / 2;
    WithInverse half = sqrt(f, oneHalf, m);
    long[] root = half.series;
    long[] g = longerInverse(root, half.inverse, m);
    long[] lack =
        arrays.difference(ResidueArrays.run(f, m, n - m), arrays.product(root, root, m, n - m));
    return new WithInverse(
        joined(root, arrays.scaled(arrays.product(lack, g, 0, n - m), oneHalf)), g);
  }

  /** Returns a power from 1 up, as e to a multiple of the logarithm. */
  public long[] power(long[] f, int exponent, int n) {
    int zeros = IntStream.range(0, n).filter(i -> f[i] != 0).findFirst().orElse(n);
    int left = (int) Math.max(0, n - (long) zeros * exponent);
    if (left == 0) {
      return new long[n];
    }
    long m = arrays.ring().modulus();
    long[] monic = arrays.scaled(ResidueArrays.run(f, zeros, left), arrays.inverse(f[zeros]));
    return joined(
        new long[n - left],
        arrays.scaled(
            exp(arrays.scaled(log(monic, left), exponent % m), left),
            Residues.power(f[zeros], exponent, m)));
  }

  /** Returns f(g), where g starts with zero. */
  public long[] compose(long[] f, long[] g, int n) {
    return new Composition(arrays, f).of(g, n);
  }

  /** Returns the g with f(g) = x, where f starts with zero. Near g, 1 / f′(g) is g′. */
  public long[] revert(long[] f, int n) {
    if (n <= 2) {
      return new long[] {0, arrays.inverse(f[1])};
    }
    long[] g = revert(f, n / 2 + 1);
    int more = n - g.length;
    long[] excess = ResidueArrays.run(compose(f, g, n), g.length, more);
    return joined(
        g, arrays.difference(new long[0], arrays.product(excess, arrays.derivative(g), 0, more)));
  }
}
