package io.faltung.algebra;

import io.faltung.Convolution;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A natural number as digits in a base. A product is the convolution of the digits, then the
 * carries. Immutable.
 */
public final class Digits {
  private final int base;

  /** The least significant first, with no leading zero. */
  private final int[] digits;

  private Digits(int base, int[] digits) {
    int length = digits.length;
    while (length > 0 && digits[length - 1] == 0) {
      length--;
    }
    this.base = base;
    this.digits = Arrays.copyOf(digits, length);
  }

  /** Returns the number with these digits, the most significant first, in a base of at least 2. */
  public static Digits of(int base, int... digits) {
    if (base < 2 || Arrays.stream(digits).anyMatch(digit -> digit < 0 || digit >= base)) {
      throw new IllegalArgumentException(
          "the base, " + base + ", must be at least 2, and each digit from 0 up to it");
    }
    return new Digits(base, reversed(digits));
  }

  /** Returns a natural number in a base. */
  public static Digits of(int base, BigInteger value) {
    if (value.signum() < 0 || base < 2) {
      throw new IllegalArgumentException(
          "a natural number needs a base of at least 2 and no sign; the base is "
              + base
              + " and the sign "
              + value.signum());
    }
    int[] digits = new int[(int) (value.bitLength() * Math.log(2) / Math.log(base)) + 2];
    cut(value, digits, 0, digits.length, base, new HashMap<>());
    return new Digits(base, digits);
  }

  /** Returns the natural numbers in a base. */
  public static Semiring<Digits> semiring(int base) {
    return new Structures<>(
        "digits in base " + base, of(base), of(base, 1), Digits::plus, Digits::times);
  }

  /**
   * Returns a × b by convolution, which for long numbers is far faster than {@link
   * BigInteger#multiply}.
   */
  public static BigInteger multiply(BigInteger a, BigInteger b) {
    return Math.min(a.bitLength(), b.bitLength()) < 1 << 14
        ? a.multiply(b)
        : Convolution.ofBigIntegers().apply(new BigInteger[] {a}, new BigInteger[] {b})[0];
  }

  /** Returns the base. */
  public int base() {
    return base;
  }

  /** Returns the digits, the most significant first; none for zero. */
  public int[] digits() {
    return reversed(digits);
  }

  /** Returns the sum, of two numbers in one base. */
  public Digits plus(Digits other) {
    long[] sums = Arrays.copyOf(longs(), Math.max(digits.length, same(other).digits.length));
    IntStream.range(0, other.digits.length).forEach(i -> sums[i] += other.digits[i]);
    return carried(sums);
  }

  /** Returns the product, of two numbers in one base. */
  public Digits times(Digits other) {
    if ((double) base * base * Math.min(digits.length, same(other).digits.length) > 0x1p61) {
      return of(base, multiply(toBigInteger(), other.toBigInteger()));
    }
    return carried(Convolution.ofLongs().apply(longs(), other.longs()));
  }

  /** Returns the number. */
  public BigInteger toBigInteger() {
    return join(0, digits.length, new HashMap<>());
  }

  private Digits same(Digits other) {
    if (other.base != base) {
      throw new IllegalArgumentException(
          "digits in base " + base + " and in base " + other.base + " cannot be mixed");
    }
    return other;
  }

  private long[] longs() {
    return Arrays.stream(digits).asLongStream().toArray();
  }

  private Digits carried(long[] sums) {
    int[] result = new int[sums.length + 1];
    long carry = 0;
    for (int i = 0; i < result.length; i++, carry /= base) {
      carry += i < sums.length ? sums[i] : 0;
      result[i] = (int) (carry % base);
    }
    return new Digits(base, result);
  }

  private static void cut(
      BigInteger value,
      int[] into,
      int from,
      int count,
      int base,
      Map<Integer, BigInteger> powers) {
    if (count == 1) {
      into[from] = value.intValue();
    } else if (value.signum() > 0) {
      BigInteger unit = powers.computeIfAbsent(count / 2, BigInteger.valueOf(base)::pow);
      BigInteger[] parts =
          Integer.bitCount(base) > 1
              ? value.divideAndRemainder(unit)
              : new BigInteger[] {
                value.shiftRight(unit.bitLength() - 1), value.and(unit.subtract(BigInteger.ONE))
              };
      cut(parts[1], into, from, count / 2, base, powers);
      cut(parts[0], into, from + count / 2, count - count / 2, base, powers);
    }
  }

  private BigInteger join(int from, int count, Map<Integer, BigInteger> powers) {
    if (count <= 1) {
      return BigInteger.valueOf(count == 0 ? 0 : digits[from]);
    }
    BigInteger high = join(from + count / 2, count - count / 2, powers);
    BigInteger unit = powers.computeIfAbsent(count / 2, BigInteger.valueOf(base)::pow);
    return (Integer.bitCount(base) > 1
            ? multiply(high, unit)
            : high.shiftLeft(unit.bitLength() - 1))
        .add(join(from, count / 2, powers));
  }

  private static int[] reversed(int[] values) {
    return IntStream.range(0, values.length).map(i -> values[values.length - 1 - i]).toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Digits that && base == that.base && Arrays.equals(digits, that.digits);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(digits);
  }

  /** Returns the digits; past base 36, as decimal numbers parted by colons. */
  @Override
  public String toString() {
    return digits.length == 0
        ? "0"
        : Arrays.stream(digits())
            .mapToObj(digit -> Integer.toString(digit, base <= 36 ? base : 10))
            .collect(Collectors.joining(base <= 36 ? "" : ":"));
  }
}
