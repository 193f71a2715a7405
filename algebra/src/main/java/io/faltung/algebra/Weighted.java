package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Scattered;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A function from keys to weights that is zero at all but finitely many keys: a set, a multiset, a
 * distribution or a polynomial, as the semiring has it. Immutable.
 *
 * @param <K> the keys
 * @param <W> the weights
 */
public final class Weighted<K, W> {
  private final Semiring<W> weights;
  private final Map<K, W> entries;

  private Weighted(Semiring<W> weights, Map<K, W> entries) {
    entries.values().removeIf(weights::isZero);
    entries.replaceAll((key, weight) -> Needs.normal(weights, weight));
    this.weights = weights;
    this.entries = Collections.unmodifiableMap(entries);
  }

  /** Returns the function with these values, and zero elsewhere. */
  public static <K, W> Weighted<K, W> of(Semiring<W> weights, Map<K, W> entries) {
    return new Weighted<>(weights, new LinkedHashMap<>(entries));
  }

  /** Returns the function that is zero but at one key. */
  public static <K, W> Weighted<K, W> single(Semiring<W> weights, K key, W weight) {
    return of(weights, Map.of(key, weight));
  }

  /** Returns the monoid semiring: these functions under {@link #plus} and {@link #convolve}. */
  public static <K, W> Semiring<Weighted<K, W>> semiring(Monoid<K> keys, Semiring<W> weights) {
    return new Structures<Weighted<K, W>>(
        List.of("weighted", keys, weights),
        of(weights, Map.of()),
        single(weights, keys.identity(), weights.one()),
        Weighted::plus,
        (a, b) -> a.convolve(b, keys));
  }

  /** Returns the semiring of the weights. */
  public Semiring<W> weights() {
    return weights;
  }

  /** Returns the weight of a key. */
  public W get(K key) {
    return entries.getOrDefault(key, weights.zero());
  }

  /** Returns the keys whose weight is not zero, with their weights. */
  public Map<K, W> entries() {
    return entries;
  }

  /** Returns the pointwise sum. */
  public Weighted<K, W> plus(Weighted<K, W> other) {
    Needs.same(weights, other.weights);
    Map<K, W> sum = new LinkedHashMap<>(entries);
    other.entries.forEach((key, weight) -> sum.merge(key, weight, weights::plus));
    return new Weighted<>(weights, sum);
  }

  /** Returns every weight multiplied by a factor on its left. */
  public Weighted<K, W> scale(W factor) {
    Map<K, W> scaled = new LinkedHashMap<>(entries);
    scaled.replaceAll((key, weight) -> weights.times(factor, weight));
    return new Weighted<>(weights, scaled);
  }

  /**
   * Returns, at each key, the sum of this(u) ⊗ other(v) over the u and v that combine to it. Dense
   * keys of {@link Monoid}'s own monoids of longs go through the array kernels.
   */
  @SuppressWarnings("unchecked") // The keys of those monoids are longs.
  public Weighted<K, W> convolve(Weighted<K, W> other, Monoid<K> keys) {
    Needs.same(weights, other.weights);
    Map<Long, W> dense = null;
    if (keys.equals(Monoid.sums())) {
      dense = scattered().bySums(weights, other.scattered());
    } else if ((Object) keys.operation() instanceof Monoid.Indexed indexed) {
      dense = scattered().by(indexed.index(), indexed.period(), weights, other.scattered());
    }
    return dense == null
        ? lift2(other, keys.operation())
        : new Weighted<>(weights, (Map<K, W>) dense);
  }

  private Scattered<W> scattered() {
    return new Scattered<>(
        entries.keySet().stream().mapToLong(Long.class::cast).toArray(),
        List.copyOf(entries.values()));
  }

  /** Moves each weight to a function of its key, and adds those that meet. */
  public <R> Weighted<R, W> map(Function<? super K, ? extends R> function) {
    Map<R, W> mapped = new LinkedHashMap<>();
    entries.forEach((key, weight) -> mapped.merge(function.apply(key), weight, weights::plus));
    return new Weighted<>(weights, mapped);
  }

  /**
   * Returns, at each key, the sum of this(u) ⊗ other(v) over the u and v that a function takes to
   * it.
   */
  public <L, R> Weighted<R, W> lift2(
      Weighted<L, W> other, BiFunction<? super K, ? super L, ? extends R> function) {
    Needs.same(weights, other.weights);
    Map<R, W> sum = new LinkedHashMap<>();
    entries.forEach(
        (u, left) -> {
          Workers.checkInterrupt();
          other.entries.forEach(
              (v, right) ->
                  sum.merge(function.apply(u, v), weights.times(left, right), weights::plus));
        });
    return new Weighted<>(weights, sum);
  }

  /** Returns the sum, over the keys, of each one's weight times the function that it leads to. */
  public <R> Weighted<R, W> flatMap(Function<? super K, Weighted<R, W>> function) {
    Map<R, W> sum = new LinkedHashMap<>();
    entries.forEach(
        (key, left) -> {
          Workers.checkInterrupt();
          Weighted<R, W> next = function.apply(key);
          Needs.same(weights, next.weights);
          next.entries.forEach(
              (result, right) -> sum.merge(result, weights.times(left, right), weights::plus));
        });
    return new Weighted<>(weights, sum);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Weighted<?, ?> that
        && weights.equals(that.weights)
        && entries.equals(that.entries);
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }

  @Override
  public String toString() {
    return entries.toString();
  }
}
