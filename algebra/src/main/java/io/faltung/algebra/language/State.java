package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A derivative as a weighted sum of terms: Antimirov's partial derivatives. A regular expression
 * has finitely many terms, so a step takes bounded time. Weights stand on the left, in reading
 * order.
 */
record State<W>(Semiring<W> s, Map<Term<W>, W> terms) implements Derivative<W> {
  private static final int MOST_TERMS = 1 << 20;

  /** A node that is to read the next symbol, and what follows it. */
  private record Goal<W>(W weight, Syntax<W> node, Term<W> rest) {}

  static <W> State<W> of(Semiring<W> s, Syntax<W> node) {
    return new State<>(s, Map.of(new Term<>(s, node, new Term<>(s)), s.one()));
  }

  /** Tells whether an expression has few enough terms, and no rule. */
  static boolean suits(Syntax<?> node) {
    return node.width <= 1 << 21 && node.depth <= 64;
  }

  @Override
  public int size() {
    return terms.size();
  }

  @Override
  public W empty() {
    W sum = s.zero();
    for (Map.Entry<Term<W>, W> entry : terms.entrySet()) {
      sum =
          s.isZero(entry.getKey().empty)
              ? sum
              : s.plus(sum, s.times(entry.getValue(), entry.getKey().empty));
    }
    return sum;
  }

  @Override
  public State<W> after(Object symbol) {
    Workers.checkInterrupt();
    Deque<Goal<W>> goals = new ArrayDeque<>();
    terms.forEach(
        (term, weight) -> {
          W sofar = weight;
          for (Term<W> t = term; t.head != null && t.tail != null && !s.isZero(sofar); t = t.tail) {
            goals.add(new Goal<>(sofar, t.head, t.tail));
            sofar = past(sofar, t.head);
          }
        });
    Map<Term<W>, W> next = new LinkedHashMap<>();
    for (int done = 1; !goals.isEmpty(); done++) {
      if (done % 4096 == 0) {
        Workers.checkInterrupt();
      }
      expand(goals.pop(), symbol, goals, next);
    }
    next.values().removeIf(s::isZero);
    if (next.size() > MOST_TERMS) {
      throw new IllegalStateException(
          "over " + MOST_TERMS + " matches with different weights are open at once");
    }
    return new State<>(s, next);
  }

  /** Returns a weight after a node has matched nothing. */
  private W past(W weight, Syntax<W> node) {
    W empty = node.empty(s);
    return s.isZero(empty) ? empty : s.times(weight, empty);
  }

  private void expand(Goal<W> goal, Object symbol, Deque<Goal<W>> goals, Map<Term<W>, W> next) {
    W weight = goal.weight;
    Term<W> rest = goal.rest;
    if (s.isZero(weight)) {
      return;
    }
    if (goal.node instanceof Syntax.Symbol<W> one && one.test.test(symbol)) {
      next.merge(rest, weight, s::plus);
    } else if (goal.node instanceof Syntax.Repeat<W> repeat) {
      goals.push(
          new Goal<>(past(weight, repeat.rest), repeat.body, new Term<>(s, repeat.rest, rest)));
    } else if (goal.node instanceof Syntax.Both<W> both) {
      intersect(
          new State<>(s, Map.of(both.first, weight)),
          new State<>(s, Map.of(both.second, both.factor)),
          symbol,
          rest,
          next);
    } else if (goal.node instanceof Syntax.Binary<W> pair
        && pair.operator == Syntax.Operator.INTERSECTION) {
      intersect(
          new State<>(s, Map.of(new Term<>(s, pair.left, new Term<>(s)), weight)),
          of(s, pair.right),
          symbol,
          rest,
          next);
    } else if (goal.node instanceof Syntax.Binary<W> pair) {
      boolean union = pair.operator == Syntax.Operator.UNION;
      goals.push(new Goal<>(union ? weight : past(weight, pair.left), pair.right, rest));
      goals.push(new Goal<>(weight, pair.left, union ? rest : new Term<>(s, pair.right, rest)));
    }
  }

  /** The second side's weight can move to the front only where products commute. */
  private void intersect(
      State<W> first, State<W> second, Object symbol, Term<W> rest, Map<Term<W>, W> next) {
    boolean commutes = Needs.commutes(s);
    Map<Term<W>, W> seconds = second.after(symbol).terms;
    first
        .after(symbol)
        .terms
        .forEach(
            (a, ofA) ->
                seconds.forEach(
                    (b, ofB) ->
                        next.merge(
                            new Term<>(s, new Syntax.Both<>(a, commutes ? s.one() : ofB, b), rest),
                            commutes ? s.times(ofA, ofB) : ofA,
                            s::plus)));
  }

  @Override
  public Syntax<W> toSyntax() {
    Syntax<W> sum = new Syntax.Constant<>(s.zero());
    for (Map.Entry<Term<W>, W> entry : terms.entrySet()) {
      sum =
          new Syntax.Binary<>(
              Syntax.Operator.UNION, sum, toSyntax(entry.getValue(), entry.getKey()));
    }
    return sum;
  }

  private Syntax<W> toSyntax(W weight, Term<W> term) {
    Syntax<W> product = new Syntax.Constant<>(weight);
    for (Term<W> t = term; t.head != null && t.tail != null; t = t.tail) {
      Syntax<W> part =
          t.head instanceof Syntax.Both<W> both
              ? new Syntax.Binary<>(
                  Syntax.Operator.INTERSECTION,
                  toSyntax(s.one(), both.first),
                  toSyntax(both.factor, both.second))
              : t.head;
      product = new Syntax.Binary<>(Syntax.Operator.CONCATENATION, product, part);
    }
    return product;
  }
}
