package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Semiring;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A node of a language's expression. Nodes are compared by identity. */
abstract sealed class Syntax<W> {
  /** The weight of the empty string, once known. Threads may race to store equal values. */
  private volatile @Nullable W empty;

  /** The empty string, with a weight. */
  static final class Constant<W> extends Syntax<W> {
    final W weight;

    Constant(W weight) {
      this.weight = weight;
    }
  }

  /** Any one symbol that passes a test. */
  static final class Symbol<W> extends Syntax<W> {
    final IntPredicate test;

    Symbol(IntPredicate test) {
      this.test = test;
    }
  }

  enum Operator {
    UNION,
    CONCATENATION,
    INTERSECTION
  }

  static final class Binary<W> extends Syntax<W> {
    final Operator operator;
    final Syntax<W> left;
    final Syntax<W> right;

    Binary(Operator operator, Syntax<W> left, Syntax<W> right) {
      this.operator = operator;
      this.left = left;
      this.right = right;
    }
  }

  static final class Repeat<W> extends Syntax<W> {
    final Syntax<W> body;

    Repeat(Syntax<W> body) {
      this.body = body;
    }
  }

  /** A name for a language that may contain it. */
  static final class Rule<W> extends Syntax<W> {
    volatile @Nullable Syntax<W> definition;

    Syntax<W> body() {
      Syntax<W> body = definition;
      if (body == null) {
        throw new IllegalStateException("the language is used inside its own definition");
      }
      return body;
    }
  }

  /**
   * An intersection part-way through: the first side's weight times a factor times the second's.
   * Compared by value.
   */
  static final class Both<W> extends Syntax<W> {
    final Term<W> first;
    final W factor;
    final Term<W> second;

    Both(Term<W> first, W factor, Term<W> second) {
      this.first = first;
      this.factor = factor;
      this.second = second;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Both<?> that
          && first.equals(that.first)
          && factor.equals(that.factor)
          && second.equals(that.second);
    }

    @Override
    public int hashCode() {
      return Objects.hash(first, factor, second);
    }
  }

  /**
   * This visits just the nodes that a derivative does, so a cycle here is left recursion, and none
   * means none.
   */
  final W empty(Semiring<W> s) {
    W known = empty;
    if (known != null) {
      return known;
    }
    Deque<Syntax<W>> path = new ArrayDeque<>(List.of(this));
    Set<Syntax<W>> onPath = new HashSet<>(path);
    while (!path.isEmpty()) {
      Syntax<W> missing = path.element().settle(s);
      if (missing == null) {
        onPath.remove(path.pop());
      } else if (onPath.add(missing)) {
        path.push(missing);
      } else {
        throw new IllegalStateException(
            "the language is left-recursive: it comes back to itself before reading a symbol; use star(), or recurse on the right");
      }
    }
    return Objects.requireNonNull(empty);
  }

  /** Works out this node's empty weight, or returns a part whose own must come first. */
  private @Nullable Syntax<W> settle(Semiring<W> s) {
    if (this instanceof Binary<W> pair) {
      W left = pair.left.empty;
      boolean stops = left != null && pair.operator == Operator.CONCATENATION && s.isZero(left);
      W right = stops ? left : pair.right.empty;
      if (left == null || right == null) {
        return left == null ? pair.left : pair.right;
      }
      empty =
          pair.operator == Operator.UNION
              ? s.plus(left, right)
              : s.isZero(left) || s.isZero(right) ? s.zero() : s.times(left, right);
    } else if (this instanceof Repeat || this instanceof Rule) {
      Syntax<W> body = this instanceof Repeat<W> repeat ? repeat.body : ((Rule<W>) this).body();
      W inner = body.empty;
      if (inner == null) {
        return body;
      }
      empty = this instanceof Repeat ? Needs.star(s, inner) : inner;
    } else if (this instanceof Both<W> both) {
      empty = s.times(s.times(both.first.empty, both.factor), both.second.empty);
    } else {
      empty = this instanceof Constant<W> constant ? constant.weight : s.zero();
    }
    return null;
  }
}
