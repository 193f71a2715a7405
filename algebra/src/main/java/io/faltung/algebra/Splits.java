package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import io.faltung.core.internal.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A monoid in which each value is the product of finitely many pairs. Any functions on it can then
 * be convolved, however many values they are not zero at.
 *
 * @param <K> the values, which are compared by {@code equals}
 * @param identity the value that changes nothing
 * @param splits gives every pair whose product is a value, once
 */
public record Splits<K>(K identity, Function<K, List<Map.Entry<K, K>>> splits) {
  /** Returns strings under concatenation, cut between code points. */
  public static Splits<String> strings() {
    return new Splits<>(
        "",
        text ->
            IntStream.rangeClosed(0, text.length())
                .filter(
                    at ->
                        at == 0
                            || at == text.length()
                            || !Character.isSurrogatePair(text.charAt(at - 1), text.charAt(at)))
                .mapToObj(at -> Map.entry(text.substring(0, at), text.substring(at)))
                .toList());
  }

  /** Returns lists under concatenation. */
  public static <T> Splits<List<T>> lists() {
    return new Splits<>(
        List.of(),
        list ->
            IntStream.rangeClosed(0, list.size())
                .mapToObj(at -> Map.entry(list.subList(0, at), list.subList(at, list.size())))
                .toList());
  }

  /** Returns the numbers from zero up, under addition. */
  public static Splits<Integer> naturals() {
    return new Splits<>(
        0, n -> IntStream.rangeClosed(0, n).mapToObj(i -> Map.entry(i, n - i)).toList());
  }

  /** Returns the function that is zero but at one value. */
  public <W> Function<K, W> single(Semiring<W> weights, K key, W weight) {
    return other -> key.equals(other) ? weight : weights.zero();
  }

  /**
   * Returns, at each value, the sum of f(u) ⊗ g(v) over its splits. Nothing is remembered between
   * calls.
   */
  public <W> Function<K, W> convolve(Semiring<W> weights, Function<K, W> f, Function<K, W> g) {
    return key -> {
      W sum = weights.zero();
      for (Map.Entry<K, K> split : splits.apply(key)) {
        Workers.checkInterrupt();
        W left = f.apply(split.getKey());
        sum =
            weights.isZero(left)
                ? sum
                : weights.plus(sum, weights.times(left, g.apply(split.getValue())));
      }
      return sum;
    };
  }

  /**
   * Returns a function that keeps every value that it has computed. Without that, a product of n
   * functions takes time exponential in n. Safe to share between threads.
   */
  public <W> Function<K, W> remember(Function<K, W> function) {
    Map<K, W> known = new ConcurrentHashMap<>();
    return key -> {
      W value = known.get(key);
      if (value == null) {
        value = function.apply(key);
        known.put(key, value);
      }
      return value;
    };
  }

  /** Returns the monoid semiring: functions under pointwise sums and {@link #convolve}. */
  public <W> StarSemiring<Function<K, W>> semiring(Semiring<W> weights) {
    return new Structures<Function<K, W>>(
            List.of("functions", this, weights),
            key -> weights.zero(),
            single(weights, identity, weights.one()),
            (f, g) -> key -> weights.plus(f.apply(key), g.apply(key)),
            (f, g) -> convolve(weights, f, g))
        .withStar(f -> key -> star(weights, f, key));
  }

  /**
   * Solves g = 1 + f·g at a value and at all that it ends with, those with the fewest splits first.
   */
  private <W> W star(Semiring<W> weights, Function<K, W> f, K key) {
    W loop = Needs.star(weights, f.apply(identity));
    Map<K, W> known = new HashMap<>(Map.of(identity, loop));
    Function<K, W> rest =
        convolve(
            weights,
            first -> first.equals(identity) ? weights.zero() : f.apply(first),
            end -> known.getOrDefault(end, weights.zero()));
    splits.apply(key).stream()
        .map(split -> Map.entry(split.getValue(), splits.apply(split.getValue()).size()))
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .filter(end -> !known.containsKey(end))
        .forEachOrdered(end -> known.put(end, weights.times(loop, rest.apply(end))));
    return known.getOrDefault(key, weights.zero());
  }
}
