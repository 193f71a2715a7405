package io.faltung.algebra;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * The free star semiring: syntax that can be printed, or evaluated in any other. Only zeros and
 * ones are simplified away, so the laws hold of what expressions mean, not of how they are written.
 * Immutable.
 */
public final class Expression {
  private enum Kind {
    SUM,
    PRODUCT,
    STAR,
    SYMBOL,
    ZERO,
    ONE
  }

  private static final Expression ZERO = new Expression(Kind.ZERO, "0", List.of());
  private static final Expression ONE = new Expression(Kind.ONE, "1", List.of());
  private static final StarSemiring<Expression> SEMIRING =
      new Structures<Expression>(
              "expressions",
              ZERO,
              ONE,
              (a, b) ->
                  a.kind == Kind.ZERO
                      ? b
                      : b.kind == Kind.ZERO ? a : new Expression(Kind.SUM, "", List.of(a, b)),
              (a, b) ->
                  a.kind == Kind.ZERO || b.kind == Kind.ONE
                      ? a
                      : b.kind == Kind.ZERO || a.kind == Kind.ONE
                          ? b
                          : new Expression(Kind.PRODUCT, "", List.of(a, b)))
          .withStar(a -> a.kind == Kind.ZERO ? ONE : new Expression(Kind.STAR, "", List.of(a)));

  private final Kind kind;
  private final String name;
  private final List<Expression> parts;

  private Expression(Kind kind, String name, List<Expression> parts) {
    this.kind = kind;
    this.name = name;
    this.parts = parts;
  }

  /** Returns the semiring that builds expressions. */
  public static StarSemiring<Expression> semiring() {
    return SEMIRING;
  }

  /** Returns a named value. */
  public static Expression symbol(String name) {
    return new Expression(Kind.SYMBOL, Objects.requireNonNull(name), List.of());
  }

  /**
   * Returns the value in a semiring, given that of each symbol. Shared parts are evaluated once.
   */
  public <T> T evaluate(Semiring<T> semiring, Function<String, T> symbols) {
    IdentityHashMap<Expression, T> values = new IdentityHashMap<>();
    Deque<Expression> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Workers.checkInterrupt();
      Expression e = pending.element();
      List<Expression> missing =
          e.parts.stream().filter(part -> !values.containsKey(part)).toList();
      missing.forEach(pending::push);
      if (missing.isEmpty()) {
        List<T> of = e.parts.stream().map(values::get).toList();
        values.computeIfAbsent(
            pending.pop(),
            key ->
                switch (e.kind) {
                  case ZERO -> semiring.zero();
                  case ONE -> semiring.one();
                  case SYMBOL ->
                      Objects.requireNonNull(
                          symbols.apply(e.name), () -> "the symbol " + e.name + " has no value");
                  case SUM -> semiring.plus(of.get(0), of.get(1));
                  case PRODUCT -> semiring.times(of.get(0), of.get(1));
                  case STAR -> Needs.star(semiring, of.get(0));
                });
      }
    }
    return Objects.requireNonNull(values.get(this));
  }

  /** Returns a pattern for {@code java.util.regex}, in which each symbol matches its own name. */
  public String toRegex() {
    return print(
        "|",
        "",
        "(?:",
        e ->
            e.kind == Kind.ZERO
                ? "[^\\s\\S]"
                : e.kind == Kind.ONE ? "(?:)" : e.name.replaceAll("\\p{Punct}", "\\\\$0"));
  }

  /** Returns the expression as in {@code (x + 1)·y*}. */
  @Override
  public String toString() {
    return print(" + ", "·", "(", e -> e.name);
  }

  private String print(String plus, String times, String open, Function<Expression, String> leaf) {
    StringBuilder text = new StringBuilder();
    Deque<Object> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Workers.checkInterrupt();
      Object next = pending.pop();
      if (!(next instanceof Expression e) || e.parts.isEmpty()) {
        text.append(next instanceof Expression atom ? leaf.apply(atom) : next);
        continue;
      }
      for (int i = e.parts.size() - 1; i >= 0; i--) {
        Expression part = e.parts.get(i);
        boolean bracketed =
            e.kind == Kind.STAR
                ? part.name.length() != 1
                : e.kind == Kind.PRODUCT && part.kind == Kind.SUM;
        pending.push(
            (bracketed ? ")" : "")
                + (e.kind == Kind.STAR ? "*" : i == 1 ? "" : e.kind == Kind.SUM ? plus : times));
        pending.push(part);
        pending.push(bracketed ? open : "");
      }
    }
    return text.toString();
  }
}
