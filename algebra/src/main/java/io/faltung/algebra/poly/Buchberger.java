package io.faltung.algebra.poly;

import io.faltung.core.Ring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;

/** Buchberger's algorithm, with Gebauer and Möller's criteria, on a basis that is kept reduced. */
final class Buchberger<C> {
  private final Reducer<C> reducer;
  private final Exponents exponents;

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
    Buchberger<C> state = new Buchberger<>(new Reducer<>(ring), exponents);
    generators.stream()
        .filter(generator -> !generator.isEmpty())
        .sorted(Comparator.comparing(NavigableMap::lastKey, Arrays::compare))
        .forEachOrdered(state::add);
    while (!state.pairs.isEmpty()) {
      Pair<C> pair = state.pairs.remove(state.pairs.size() - 1);
      state.add(state.reducer.difference(pair.first, pair.second, pair.lcm));
    }
    return state.basis;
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
      }
    }
  }
}
