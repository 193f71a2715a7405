package io.faltung.algebra.language;

import io.faltung.core.Semiring;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is left to match: a stack of nodes. Stacks share their tails, and no operation on one
 * recurses.
 */
final class Term<W> {
  final @Nullable Syntax<W> head;
  final @Nullable Term<W> tail;

  /** The weight of the empty string. */
  final W empty;

  private final int hash;

  /** The stack with nothing on it. */
  Term(Semiring<W> s) {
    head = null;
    tail = null;
    empty = s.one();
    hash = 0;
  }

  Term(Semiring<W> s, Syntax<W> head, Term<W> tail) {
    this.head = head;
    this.tail = tail;
    W first = head.empty(s);
    empty = s.isZero(first) || s.isZero(tail.empty) ? s.zero() : s.times(first, tail.empty);
    hash = 31 * tail.hash + head.hashCode();
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A shared tail ends the walk.
  public boolean equals(@Nullable Object other) {
    Term<?> a = this;
    Term<?> b = other instanceof Term<?> that ? that : null;
    while (a != b && a != null && b != null && a.hash == b.hash && Objects.equals(a.head, b.head)) {
      a = a.tail;
      b = b.tail;
    }
    return a == b;
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
