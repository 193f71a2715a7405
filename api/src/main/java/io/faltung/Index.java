package io.faltung;

import io.faltung.internal.index.IndexOperation;
import io.faltung.internal.index.IndexedProduct;
import java.util.Objects;

/** How two indices combine into the index of their product. See {@link Convolution#indexedBy}. */
public enum Index {
  /** Entries i and j meet at {@code i ^ j}. The length is a power of two. */
  XOR,
  /** Entries i and j meet at {@code i & j}. The length is a power of two. */
  AND,
  /** Entries i and j meet at {@code i | j}. The length is a power of two. */
  OR,
  /**
   * Entries i and j meet at {@code i | j} if they have no bit in common. The length is a power of
   * two.
   */
  SUBSET,
  /** Entry i stands for the number i + 1, and two numbers meet at their greatest common divisor. */
  GCD,
  /**
   * Entry i stands for the number i + 1, and two numbers meet at their least common multiple, if
   * that is there.
   */
  LCM,
  /**
   * Entry i stands for the number i + 1, and two numbers meet at their product, if that is there:
   * Dirichlet's convolution.
   */
  PRODUCT,
  /** Entries i and j of n meet at (i + j) mod n. */
  CYCLIC;

  /**
   * Returns the entry at which two entries of an array of a length meet, or −1 if their product is
   * dropped.
   */
  public int meet(int i, int j, int length) {
    return operation().at(Objects.checkIndex(i, length), Objects.checkIndex(j, length), length);
  }

  /**
   * Returns the transform under which this convolution is a pointwise product: Walsh-Hadamard's for
   * {@code XOR}, and the sums over supersets for {@code AND}, subsets for {@code OR}, multiples for
   * {@code GCD} and divisors for {@code LCM}.
   *
   * @throws IllegalArgumentException for another index, or a length that this one does not have
   */
  public double[] spectrum(double[] values) {
    if (this == SUBSET || this == PRODUCT || this == CYCLIC) {
      throw new IllegalArgumentException(
          this + " has no spectrum of real numbers" + (this == CYCLIC ? "; see Spectrum" : ""));
    }
    requireLength(values.length);
    return IndexedProduct.spectrum(operation(), values);
  }

  IndexOperation operation() {
    return IndexOperation.valueOf(name());
  }

  void requireLength(int length) {
    if (operation().isOfBits() && Integer.bitCount(length) != 1) {
      throw new IllegalArgumentException(
          this
              + " needs a length that is a power of two, not "
              + length
              + "; pad with the semiring's zero");
    }
  }
}
