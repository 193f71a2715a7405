package io.faltung.algebra;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Products of sequences that may have no end, in an order that reaches every pair. */
public final class Fair {
  private Fair() {}

  /** Returns, lazily, diagonal n = [f(a₀, bₙ), f(a₁, bₙ₋₁), …] for each n that has a pair. */
  public static <A, B, R> Stream<List<R>> diagonals(
      Stream<A> as, Stream<B> bs, BiFunction<? super A, ? super B, ? extends R> function) {
    Iterator<A> moreA = as.iterator();
    Iterator<B> moreB = bs.iterator();
    List<A> a = new ArrayList<>();
    List<B> b = new ArrayList<>();
    AtomicInteger next = new AtomicInteger();
    return Stream.<List<R>>generate(
            () -> {
              int n = next.getAndIncrement();
              if (moreA.hasNext()) {
                a.add(moreA.next());
              }
              if (moreB.hasNext()) {
                b.add(moreB.next());
              }
              return IntStream.range(Math.max(0, n - b.size() + 1), a.size())
                  .<R>mapToObj(i -> function.apply(a.get(i), b.get(n - i)))
                  .toList();
            })
        .takeWhile(diagonal -> !diagonal.isEmpty());
  }

  /** Returns, lazily, a function of every pair, one diagonal after another. */
  public static <A, B, R> Stream<R> product(
      Stream<A> as, Stream<B> bs, BiFunction<? super A, ? super B, ? extends R> function) {
    return Fair.<A, B, R>diagonals(as, bs, function).flatMap(List::stream);
  }
}
