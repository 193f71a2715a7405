package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A weighted search whose results come level by level. Each {@link #delay} costs one level, so a
 * branch without end cannot starve the others. Immutable; nothing runs until {@link #levels} is
 * read.
 *
 * @param <T> the results
 * @param <W> the weights
 */
public final class Search<T, W> {
  private final Semiring<W> weights;
  private final Move<T, W> move;

  /**
   * Takes one step, and leaves the rest on the agenda, so that no depth of search uses the stack.
   */
  private interface Move<T, W> {
    void make(W weight, BiConsumer<T, W> then, Agenda agenda);
  }

  /**
   * The work of this level and of the next, and the merged searches that have started in this one.
   */
  private record Agenda(
      Deque<Runnable> now, Deque<Runnable> later, Map<Search<?, ?>, Merger<?, ?>> merging) {}

  /**
   * One run of a search, whose results are added up before they go on to all the branches that
   * started it.
   */
  private static final class Merger<T, W> {
    final List<BiConsumer<T, W>> branches = new ArrayList<>();

    /** What has gone on already, for a branch that comes later in the first level. */
    final Map<T, W> passed = new LinkedHashMap<>();

    Map<T, W> waiting = new LinkedHashMap<>();

    /** Results wait until the level has nothing else to do. */
    void take(Semiring<W> weights, T result, W weight, Agenda agenda, boolean firstLevel) {
      if (waiting.isEmpty()) {
        agenda.now.addLast(
            () -> {
              Map<T, W> merged = waiting;
              waiting = new LinkedHashMap<>();
              if (firstLevel) {
                merged.forEach((value, sum) -> passed.merge(value, sum, weights::plus));
              }
              List.copyOf(branches).forEach(merged::forEach);
            });
      }
      waiting.merge(result, weight, weights::plus);
    }
  }

  private Search(Semiring<W> weights, Move<T, W> move) {
    this.weights = weights;
    this.move = move;
  }

  /** Returns the search that finds one result at once, with weight one. */
  public static <T, W> Search<T, W> of(Semiring<W> weights, T result) {
    return new Search<>(
        weights, (weight, then, agenda) -> agenda.now.push(() -> then.accept(result, weight)));
  }

  /** Returns the search that finds nothing. */
  public static <T, W> Search<T, W> none(Semiring<W> weights) {
    return new Search<>(weights, (weight, then, agenda) -> {});
  }

  /** Returns a search one level later. It is not built until then, so it may refer to itself. */
  public static <T, W> Search<T, W> delay(Semiring<W> weights, Supplier<Search<T, W>> later) {
    return new Search<>(
        weights,
        (weight, then, agenda) ->
            agenda.later.add(() -> later.get().start(weights, weight, then, agenda)));
  }

  /** Returns searches under {@link #or}, and a product that combines results and adds levels. */
  public static <T, W> Semiring<Search<T, W>> semiring(Monoid<T> results, Semiring<W> weights) {
    return new Structures<Search<T, W>>(
        List.of("searches", results, weights),
        none(weights),
        of(weights, results.identity()),
        Search::or,
        (a, b) -> a.flatMap(x -> b.map(y -> results.operation().apply(x, y))).merge());
  }

  /** Returns the choice between two searches. */
  public Search<T, W> or(Search<T, W> other) {
    Needs.same(weights, other.weights);
    return new Search<>(
        weights,
        (weight, then, agenda) -> {
          other.start(weights, weight, then, agenda);
          start(weights, weight, then, agenda);
        });
  }

  /** Returns this search with each weight multiplied by a factor on its left. */
  public Search<T, W> scale(W factor) {
    return new Search<>(
        weights,
        (weight, then, agenda) -> start(weights, weights.times(weight, factor), then, agenda));
  }

  /** Goes on from each result with another search. Levels add, and weights multiply. */
  public <R> Search<R, W> flatMap(Function<? super T, Search<R, W>> next) {
    return new Search<>(
        weights,
        (weight, then, agenda) ->
            start(
                weights,
                weight,
                (result, sofar) -> next.apply(result).start(weights, sofar, then, agenda),
                agenda));
  }

  /** Returns a function of each result. */
  public <R> Search<R, W> map(Function<? super T, ? extends R> function) {
    return flatMap(result -> of(weights, function.apply(result)));
  }

  /**
   * Returns the same search with equal results of a level made one, whose weight is their sum. What
   * follows then runs once for each different result, and not once for each way to it. Branches
   * that reach this same object in one level also share one run of it.
   */
  public Search<T, W> merge() {
    return new Search<>(
        weights,
        (weight, then, agenda) -> {
          @SuppressWarnings("unchecked") // A search's merger has its types.
          Merger<T, W> merger =
              (Merger<T, W>) agenda.merging.computeIfAbsent(this, key -> new Merger<T, W>());
          BiConsumer<T, W> branch =
              (result, sum) ->
                  agenda.now.push(() -> then.accept(result, weights.times(weight, sum)));
          if (merger.branches.isEmpty()) {
            start(
                weights,
                weights.one(),
                (result, sum) ->
                    merger.take(
                        weights, result, sum, agenda, merger.equals(agenda.merging.get(this))),
                agenda);
          }
          merger.branches.add(branch);
          merger.passed.forEach(branch);
        });
  }

  /** Returns the results that pass a test. */
  public Search<T, W> filter(Predicate<? super T> test) {
    return flatMap(result -> test.test(result) ? of(weights, result) : none(weights));
  }

  /** Returns, lazily, each level's results with their total weights, until no branch is left. */
  public Stream<Weighted<T, W>> levels() {
    Agenda agenda = new Agenda(new ArrayDeque<>(), new ArrayDeque<>(), new HashMap<>());
    Map<T, W> found = new LinkedHashMap<>();
    agenda.later.add(
        () ->
            start(
                weights,
                weights.one(),
                (result, weight) -> found.merge(result, weight, weights::plus),
                agenda));
    return Stream.iterate(agenda, left -> !left.later.isEmpty(), left -> left)
        .map(
            left -> {
              found.clear();
              left.merging.clear();
              left.now.addAll(left.later);
              left.later.clear();
              while (!left.now.isEmpty()) {
                Workers.checkInterrupt();
                left.now.pop().run();
              }
              return Weighted.of(weights, found);
            });
  }

  private void start(Semiring<W> expected, W weight, BiConsumer<T, W> then, Agenda agenda) {
    Needs.same(expected, weights);
    if (!weights.isZero(weight)) {
      agenda.now.push(() -> move.make(weight, then, agenda));
    }
  }
}
