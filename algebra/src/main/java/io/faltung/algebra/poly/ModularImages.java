package io.faltung.algebra.poly;

import io.faltung.core.Modular;
import java.math.BigInteger;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;

/**
 * Integer polynomials modulo a prime, in which it is cheap to guess that an S-pair reduces to
 * nothing. Most do, and they meet the longest coefficients. A guess can be wrong.
 *
 * @param <C> the coefficients; of any but integers nothing is guessed
 */
final class ModularImages<C> {
  private static final BigInteger PRIME = BigInteger.valueOf(Integer.MAX_VALUE);

  /** Shorter coefficients cost little more than their residues. */
  private static final int LONG_BITS = 256;

  private final Reducer<Long> reducer = new Reducer<>(new Modular(PRIME.longValue()));
  private final IdentityHashMap<NavigableMap<int[], C>, NavigableMap<int[], Long>> kept =
      new IdentityHashMap<>();

  /** Tells whether it is worth asking of a pair, and the pair reduces to zero modulo the prime. */
  boolean vanishes(
      NavigableMap<int[], C> first,
      NavigableMap<int[], C> second,
      int[] lcm,
      List<NavigableMap<int[], C>> basis) {
    if (basis.stream().noneMatch(ModularImages::isLong)
        || Stream.concat(Stream.of(first, second), basis.stream())
            .anyMatch(each -> !of(each).containsKey(each.lastKey()))) {
      return false;
    }
    NavigableMap<int[], Long> difference = reducer.difference(of(first), of(second), lcm);
    reducer.reduce(difference, basis.stream().map(this::of).toList());
    return difference.isEmpty();
  }

  /** Drops what is kept of a polynomial that has changed. */
  void forget(NavigableMap<int[], C> polynomial) {
    kept.remove(polynomial);
  }

  private static boolean isLong(NavigableMap<int[], ?> polynomial) {
    return polynomial.lastEntry().getValue() instanceof BigInteger lead
        && lead.bitLength() > LONG_BITS;
  }

  private NavigableMap<int[], Long> of(NavigableMap<int[], C> polynomial) {
    return kept.computeIfAbsent(polynomial, this::residues);
  }

  private NavigableMap<int[], Long> residues(NavigableMap<int[], C> polynomial) {
    NavigableMap<int[], Long> residues = Exponents.none();
    polynomial.forEach(
        (key, value) -> residues.put(key, ((BigInteger) value).mod(PRIME).longValue()));
    residues.values().removeIf(residue -> residue == 0);
    if (!residues.isEmpty()) {
      reducer.normalize(residues);
    }
    return residues;
  }
}
