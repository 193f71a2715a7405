package io.faltung.core;

import io.faltung.core.internal.Residues;
import java.math.BigInteger;

/**
 * The integers modulo m. Results lie in [0, m); arguments may be any long. This is a true field
 * when m is prime; otherwise only the values coprime to m have an inverse.
 *
 * @param modulus m, from 1 to 2^62
 */
public record Modular(long modulus) implements Field<Long> {
  /** Checks the modulus. */
  public Modular {
    if (modulus < 1 || modulus > 1L << 62) {
      throw new IllegalArgumentException("the modulus must be from 1 to 2^62, not " + modulus);
    }
  }

  @Override
  public Long zero() {
    return 0L;
  }

  @Override
  public Long one() {
    return 1 % modulus;
  }

  @Override
  public Long plus(Long a, Long b) {
    return Residues.add(reduce(a), reduce(b), modulus);
  }

  @Override
  public Long times(Long a, Long b) {
    return Residues.multiply(reduce(a), reduce(b), modulus);
  }

  @Override
  public Long negate(Long a) {
    return reduce(-reduce(a));
  }

  @Override
  public Long inverse(Long a) {
    try {
      return BigInteger.valueOf(a).modInverse(BigInteger.valueOf(modulus)).longValue();
    } catch (ArithmeticException e) {
      throw new ArithmeticException(a + " has no inverse modulo " + modulus);
    }
  }

  @Override
  public boolean isZero(Long a) {
    return reduce(a) == 0;
  }

  private long reduce(long a) {
    return Residues.reduce(a, modulus);
  }
}
