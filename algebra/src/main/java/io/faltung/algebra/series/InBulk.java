package io.faltung.algebra.series;

import io.faltung.algebra.internal.ResidueList;
import io.faltung.algebra.internal.modular.NewtonSeries;
import io.faltung.algebra.internal.modular.ResidueArrays;
import io.faltung.core.Modular;
import io.faltung.core.internal.Shapes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function of closed series modulo a word, computed on arrays when many coefficients are asked
 * for. Its lazy definition serves for a few at a time, and says what is wrong where the arrays
 * cannot go on.
 */
final class InBulk extends Node<Long> {
  private static final int FEWEST = 48;

  /** Short steps onward each start again. After this many, the lazy definition is the cheaper. */
  private static final int MOST_RESTARTS = 8;

  private final Node<Long> lazy;
  private final List<Node<Long>> sources;
  private final Rule rule;
  private int restarts;
  private boolean failed;

  /** Gives n coefficients from as many of each source, or null if it does not apply to them. */
  interface Rule {
    long @Nullable [] apply(NewtonSeries series, List<long[]> sources, int n);
  }

  private InBulk(Node<Long> lazy, List<Node<Long>> sources, Rule rule) {
    super(lazy.s, lazy.length, CLOSED);
    this.lazy = lazy;
    this.sources = sources;
    this.rule = rule;
  }

  /**
   * Returns a node with the coefficients of a lazy one, which is that itself unless a rule can
   * serve.
   */
  @SuppressWarnings("unchecked") // The semiring says what T is.
  static <T> Node<T> of(Node<T> lazy, List<Node<T>> sources, Rule rule) {
    return lazy.s instanceof Modular ring && ring.modulus() > 1 && lazy.oldestUnknown == CLOSED
        ? (Node<T>) new InBulk((Node<Long>) lazy, (List<Node<Long>>) (List<?>) sources, rule)
        : lazy;
  }

  @Override
  @Nullable Need step(int target) {
    boolean shortStep = target - known.size() < known.size() / 4;
    // Only a polynomial can be read ahead without a fault that no one asked for.
    boolean readsAhead = shortStep && sources.stream().allMatch(source -> source.length < ENDLESS);
    int count =
        readsAhead ? (int) Math.min(Math.min(length, Shapes.MAX_SIZE), 2L * known.size()) : target;
    if (failed || target < FEWEST || (shortStep && restarts >= MOST_RESTARTS)) {
      Need need = lazy.need(target);
      if (need == null) {
        known.addAll(lazy.run(known.size(), target));
      }
      return need;
    }
    for (Node<Long> source : sources) {
      if (source.need(count) != null) {
        return source.need(count);
      }
    }
    restarts += shortStep && !readsAhead ? 1 : 0;
    long[] all = compute(count);
    failed = all == null;
    if (all != null) {
      known.addAll(ResidueList.of(all).subList(known.size(), count));
    }
    return null;
  }

  private long @Nullable [] compute(int count) {
    try {
      return rule.apply(
          new NewtonSeries(new ResidueArrays((Modular) s)),
          sources.stream().map(source -> ResidueList.longs(source.run(0, count), count)).toList(),
          count);
    } catch (ArithmeticException noInverse) {
      return null;
    }
  }
}
