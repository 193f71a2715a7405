package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Semiring;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A node of a language's expression. Nodes are compared by identity. */
abstract sealed class Syntax<W> {
  /** A bound on the partial derivatives; infinite where there is a rule. */
  final double width;

  /** How deep intersections nest. */
  final int depth;

  /** The weight of the empty string, once known. Threads may race to store equal values. */
  private volatile @Nullable W empty;

  Syntax(double width, int depth) {
    this.width = width;
    this.depth = depth;
  }

  List<Syntax<W>> parts() {
    return List.of();
  }

  /** The empty string, with a weight. */
  static final class Constant<W> extends Syntax<W> {
    final W weight;

    Constant(W weight) {
      super(0.25, 0);
      this.weight = weight;
    }
  }

  /** Any one symbol that passes a test. A code point is an {@link Integer}. */
  static final class Symbol<W> extends Syntax<W> {
    final Predicate<Object> test;

    Symbol(Predicate<Object> test) {
      super(1, 0);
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
      super(
          operator == Operator.INTERSECTION
              ? Math.max(1, left.width) * Math.max(1, right.width)
              : left.width + right.width,
          Math.max(left.depth, right.depth) + (operator == Operator.INTERSECTION ? 1 : 0));
      this.operator = operator;
      this.left = left;
      this.right = right;
    }

    @Override
    List<Syntax<W>> parts() {
      return List.of(left, right);
    }
  }

  /**
   * Repetitions of a body: any number, or at least one. After the first comes {@code rest}, which
   * is any number.
   */
  static final class Repeat<W> extends Syntax<W> {
    final Syntax<W> body;
    final Repeat<W> rest;

    Repeat(Syntax<W> body, boolean atLeastOnce) {
      super(body.width, body.depth);
      this.body = body;
      rest = atLeastOnce ? new Repeat<>(body, false) : this;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean atLeastOnce() {
      return rest != this;
    }

    @Override
    List<Syntax<W>> parts() {
      return List.of(body);
    }
  }

  /** A name for a language that may contain it. */
  static final class Rule<W> extends Syntax<W> {
    final String name;
    volatile @Nullable Syntax<W> definition;

    Rule(String name) {
      super(Double.POSITIVE_INFINITY, 0);
      this.name = name;
    }

    @Override
    List<Syntax<W>> parts() {
      Syntax<W> body = definition;
      if (body == null) {
        throw new IllegalStateException(name + " is used inside its own definition, or has none");
      }
      return List.of(body);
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
      super(1, 0);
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
   * Returns every node under this one, and this one. A node comes after its parts, but for those of
   * rules.
   */
  final List<Syntax<W>> nodes() {
    List<Syntax<W>> nodes = new ArrayList<>();
    Map<Syntax<W>, Boolean> done = new HashMap<>();
    Deque<Syntax<W>> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Syntax<W> node = pending.element();
      Boolean state = done.put(node, true);
      if (state == null && !(node instanceof Rule)) {
        done.put(node, false);
        node.parts().stream().filter(part -> !done.containsKey(part)).forEach(pending::push);
      } else if (!Boolean.TRUE.equals(state)) {
        nodes.add(pending.pop());
        node.parts().stream().filter(part -> !done.containsKey(part)).forEach(pending::addLast);
      } else {
        pending.pop();
      }
    }
    return nodes;
  }

  /** Returns the weight of the empty string, given those of the parts. */
  final W empty(Semiring<W> s, Function<Syntax<W>, W> ofPart) {
    if (this instanceof Binary<W> pair) {
      W left = ofPart.apply(pair.left);
      W right = ofPart.apply(pair.right);
      return pair.operator == Operator.UNION ? s.plus(left, right) : product(s, left, right);
    }
    if (this instanceof Repeat<W> repeat) {
      W once = ofPart.apply(repeat.body);
      return repeat.atLeastOnce() ? product(s, once, Needs.star(s, once)) : Needs.star(s, once);
    }
    if (this instanceof Both<W> both) {
      return product(s, both.first.empty, product(s, both.factor, both.second.empty));
    }
    return this instanceof Constant<W> constant
        ? constant.weight
        : this instanceof Rule ? ofPart.apply(parts().get(0)) : s.zero();
  }

  /** A product in which zero absorbs anything. */
  static <W> W product(Semiring<W> s, W a, W b) {
    return s.isZero(a) || s.isZero(b) ? s.zero() : s.times(a, b);
  }

  /** Returns the weight of the empty string, where there is no rule. */
  final W empty(Semiring<W> s) {
    W known = empty;
    if (known != null) {
      return known;
    }
    Deque<Syntax<W>> path = new ArrayDeque<>(List.of(this));
    while (!path.isEmpty()) {
      Syntax<W> node = path.element();
      node.parts().stream()
          .filter(part -> part.empty == null)
          .findFirst()
          .ifPresentOrElse(
              path::push,
              () -> path.pop().empty = node.empty(s, part -> Objects.requireNonNull(part.empty)));
    }
    return Objects.requireNonNull(empty);
  }
}
