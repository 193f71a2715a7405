package io.faltung.algebra.matrix;

import io.faltung.algebra.internal.Structures;
import io.faltung.core.StarSemiring;
import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Sets of small numbers, as the bits of an integer. */
final class Sets {
  private Sets() {}

  /** Returns the subsets of a set, under union and intersection. */
  static StarSemiring<BigInteger> within(BigInteger all) {
    return new Structures<BigInteger>(
            List.of("subsets", all), BigInteger.ZERO, all, BigInteger::or, BigInteger::and)
        .withStar(set -> all);
  }

  static <T> Set<T> members(BigInteger set, IntFunction<T> member) {
    return Collections.unmodifiableSet(
        new LinkedHashSet<>(
            IntStream.range(0, set.bitLength()).filter(set::testBit).mapToObj(member).toList()));
  }
}
