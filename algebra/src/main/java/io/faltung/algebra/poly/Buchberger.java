package io.faltung.algebra.poly;

import io.faltung.core.Ring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Buchberger's algorithm, with Gebauer and Möller's criteria, on a basis that is kept reduced. */
final class Buchberger<C> {
  private final Reducer<C> reducer;
  private final Exponents exponents;
  private final ModularImages<C> images = new ModularImages<>();

  /** Those whose leading monomial no later one divides, the least first. */
  private final List<NavigableMap<int[], C>> basis = new ArrayList<>();

  private final List<Pair<C>> pairs = new ArrayList<>();

  private record Pair<C>(NavigableMap<int[], C> first, NavigableMap<int[], C> second, int[] lcm) {
    boolean isCoprime() {
      return Exponents.degree(lcm)
          == Exponents.degree(first.lastKey()) + Exponents.degree(second.lastKey());
    }
  }

  private Buchberger(Reducer<C> reducer, Exponents exponents) {
    this.reducer = reducer;
    this.exponents = exponents;
  }

  /** Returns the reduced basis, the least first, and uses the generators up. */
  static <C> List<NavigableMap<int[], C>> basis(
      Ring<C> ring, Exponents exponents, List<NavigableMap<int[], C>> generators) {
    List<NavigableMap<int[], C>> sorted =
        generators.stream()
            .filter(generator -> !generator.isEmpty())
            .sorted(Comparator.comparing(NavigableMap::lastKey, Arrays::compare))
            .toList();
    Buchberger<C> guessing = new Buchberger<>(new Reducer<>(ring), exponents);
    sorted.forEach(generator -> guessing.add(new TreeMap<>(generator)));
    if (guessing.complete(true)) {
      return guessing.basis;
    }
    // All that was found is in the ideal. Going over it again, with its coefficients short by now,
    // confirms the guesses or makes up for them.
    Buchberger<C> exact = new Buchberger<>(guessing.reducer, exponents);
    guessing.basis.forEach(exact::add);
    sorted.forEach(exact::add);
    exact.complete(false);
    return exact.basis;
  }

  /** Works off the pairs, and tells whether none was passed over on a guess. */
  private boolean complete(boolean guesses) {
    boolean certain = true;
    while (!pairs.isEmpty()) {
      Pair<C> pair = pairs.remove(pairs.size() - 1);
      if (guesses && images.vanishes(pair.first, pair.second, pair.lcm, basis)) {
        certain = false;
      } else {
        add(reducer.difference(pair.first, pair.second, pair.lcm));
      }
    }
    return certain;
  }

  private void add(NavigableMap<int[], C> polynomial) {
    reducer.reduce(polynomial, basis);
    if (polynomial.isEmpty()) {
      return;
    }
    reducer.normalize(polynomial);
    int[] lead = polynomial.lastKey();
    pairs.removeIf(
        pair ->
            Exponents.divides(lead, pair.lcm)
                && !Arrays.equals(exponents.lcm(pair.first.lastKey(), lead), pair.lcm)
                && !Arrays.equals(exponents.lcm(pair.second.lastKey(), lead), pair.lcm));
    List<Pair<C>> fresh = new ArrayList<>();
    basis.stream()
        .map(other -> new Pair<>(other, polynomial, exponents.lcm(other.lastKey(), lead)))
        .sorted(
            Comparator.<Pair<C>, int[]>comparing(Pair::lcm, Arrays::compare)
                .thenComparing(pair -> !pair.isCoprime()))
        .filter(pair -> fresh.stream().noneMatch(kept -> Exponents.divides(kept.lcm, pair.lcm)))
        .forEachOrdered(fresh::add);
    fresh.stream().filter(pair -> !pair.isCoprime()).forEach(pairs::add);
    pairs.sort(Comparator.<Pair<C>, int[]>comparing(Pair::lcm, Arrays::compare).reversed());
    basis.removeIf(other -> Exponents.divides(lead, other.lastKey()));
    basis.add(polynomial);
    basis.sort(Comparator.comparing(NavigableMap::lastKey, Arrays::compare));
    // Short tails keep the coefficients of all that is reduced by them short too.
    for (NavigableMap<int[], C> other : basis) {
      if (other.headMap(other.lastKey(), false).keySet().stream()
          .anyMatch(monomial -> Exponents.divides(lead, monomial))) {
        reducer.reduce(other, other.lowerKey(other.lastKey()), basis, List.of());
        reducer.normalize(other);
        images.forget(other);
      }
    }
  }
}
