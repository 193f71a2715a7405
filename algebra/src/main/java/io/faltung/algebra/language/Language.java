package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A function from strings of code points, or of any tokens, to weights: whether a string belongs,
 * how many parses it has, its probability or its least cost, as the semiring has it. A regular
 * language is matched by derivatives, in linear time. One with rules is matched by a chart, in
 * cubic time at worst and in linear time where the next symbol settles each choice. {@link #trie}
 * remembers either's steps. Immutable.
 *
 * <p>Matching throws {@link ArithmeticException} where the empty string repeats without end, or a
 * rule comes back to itself without reading, and the weights' star cannot sum that.
 *
 * @param <W> the weights
 */
public final class Language<W> {
  private final Semiring<W> s;
  private final Syntax<W> syntax;

  /** Made when a chart first needs it. Threads may each make their own. */
  private volatile @Nullable Network<W> network;

  Language(Semiring<W> s, Syntax<W> syntax) {
    this.s = s;
    this.syntax = syntax;
  }

  /** Returns the language of no string. */
  public static <W> Language<W> none(Semiring<W> weights) {
    return new Language<>(weights, new Syntax.Constant<>(weights.zero()));
  }

  /** Returns the language of one string, with weight one. */
  public static <W> Language<W> of(Semiring<W> weights, String text) {
    List<Language<W>> symbols =
        text.codePoints().mapToObj(c -> symbol(weights, other -> other == c)).toList();
    return sequence(weights, symbols);
  }

  /** Returns the language of each single code point that passes a test, with weight one. */
  public static <W> Language<W> symbol(Semiring<W> weights, IntPredicate test) {
    return token(weights, Integer.class, test::test);
  }

  /**
   * Returns the language of one token, with weight one. Tokens are compared by {@code equals}, and
   * a code point is an {@link Integer}.
   */
  public static <W> Language<W> token(Semiring<W> weights, Object token) {
    return new Language<>(weights, new Syntax.Symbol<>(token::equals));
  }

  /** Returns the language of each single token of a class that passes a test, with weight one. */
  public static <W, T> Language<W> token(
      Semiring<W> weights, Class<T> type, Predicate<? super T> test) {
    return new Language<>(
        weights,
        new Syntax.Symbol<>(token -> type.isInstance(token) && test.test(type.cast(token))));
  }

  /**
   * Reads a pattern as {@code java.util.regex} writes it: alternation, groups, repetition, classes
   * and escapes. Each way to match the whole of a string has weight one.
   *
   * @throws java.util.regex.PatternSyntaxException with the position of a mistake, or of what is
   *     not regular
   */
  public static <W> Language<W> parse(Semiring<W> weights, String pattern) {
    return new PatternParser<>(weights, pattern).parse();
  }

  /**
   * Returns the language L with L = definition(L). For several that name each other, see {@link
   * Grammar}.
   */
  public static <W> Language<W> recursive(
      Semiring<W> weights, UnaryOperator<Language<W>> definition) {
    Syntax.Rule<W> rule = new Syntax.Rule<>("a recursive language");
    Language<W> self = new Language<>(weights, rule);
    rule.definition = definition.apply(self).over(weights);
    return self;
  }

  /** Returns languages under union, concatenation and star. */
  public static <W> StarSemiring<Language<W>> semiring(Semiring<W> weights) {
    return new Structures<Language<W>>(
            List.of("languages", weights),
            none(weights),
            of(weights, ""),
            Language::plus,
            Language::times)
        .withStar(Language::star);
  }

  /** Nests to the right, so that a step of a match pushes one node and not all of them. */
  static <W> Language<W> sequence(Semiring<W> weights, List<Language<W>> parts) {
    Language<W> rest =
        parts.isEmpty()
            ? new Language<>(weights, new Syntax.Constant<>(weights.one()))
            : parts.get(parts.size() - 1);
    for (int i = parts.size() - 2; i >= 0; i--) {
      rest = parts.get(i).times(rest);
    }
    return rest;
  }

  /** Returns the union, in which weights add. */
  public Language<W> plus(Language<W> other) {
    return with(Syntax.Operator.UNION, other);
  }

  /**
   * Returns the concatenation: the sum, over each split of a string, of the product of the parts'
   * weights.
   */
  public Language<W> times(Language<W> other) {
    return with(Syntax.Operator.CONCATENATION, other);
  }

  /** Returns the intersection, in which a string's two weights multiply. */
  public Language<W> intersect(Language<W> other) {
    return with(Syntax.Operator.INTERSECTION, other);
  }

  /** Returns any number of repetitions. */
  public Language<W> star() {
    return new Language<>(s, new Syntax.Repeat<>(syntax, false));
  }

  Language<W> atLeastOnce() {
    return new Language<>(s, new Syntax.Repeat<>(syntax, true));
  }

  /**
   * Returns the same expression over other weights. If the function keeps zero, one, sums and
   * products, then each string's weight is its function of this one's.
   */
  public <V> Language<V> map(Semiring<V> weights, Function<? super W, ? extends V> function) {
    Map<Syntax<W>, Syntax<V>> copies = new HashMap<>();
    Function<Syntax<W>, Syntax<V>> copy = node -> Objects.requireNonNull(copies.get(node));
    List<Syntax<W>> nodes = syntax.nodes();
    for (Syntax<W> node : nodes) {
      if (node instanceof Syntax.Constant<W> constant) {
        boolean stock = s.isZero(constant.weight) || constant.weight.equals(s.one());
        copies.put(
            node,
            new Syntax.Constant<>(
                !stock
                    ? Needs.normal(weights, function.apply(constant.weight))
                    : s.isZero(constant.weight) ? weights.zero() : weights.one()));
      } else if (node instanceof Syntax.Symbol<W> symbol) {
        copies.put(node, new Syntax.Symbol<>(symbol.test));
      } else if (node instanceof Syntax.Binary<W> pair) {
        copies.put(
            node,
            new Syntax.Binary<>(pair.operator, copy.apply(pair.left), copy.apply(pair.right)));
      } else if (node instanceof Syntax.Repeat<W> repeat) {
        copies.put(node, new Syntax.Repeat<>(copy.apply(repeat.body), repeat.atLeastOnce()));
      } else {
        copies.put(node, new Syntax.Rule<>(((Syntax.Rule<W>) node).name));
      }
    }
    for (Syntax<W> node : nodes) {
      if (copy.apply(node) instanceof Syntax.Rule<V> rule) {
        rule.definition = copy.apply(node.parts().get(0));
      }
    }
    return new Language<>(weights, copy.apply(syntax));
  }

  /** Returns each weight multiplied by a factor on its left. */
  public Language<W> scale(W factor) {
    return new Language<>(s, new Syntax.Constant<>(Needs.normal(s, factor))).times(this);
  }

  /** Returns the language of what may follow a prefix. */
  public Language<W> derivative(CharSequence prefix) {
    return new Language<>(s, after(prefix.codePoints().iterator()).toSyntax());
  }

  /** Returns the language of what may follow some tokens. */
  public Language<W> derivativeByTokens(List<?> prefix) {
    return new Language<>(s, after(prefix.iterator()).toSyntax());
  }

  /** Returns the weight of a whole list of tokens. */
  public W weightOfTokens(List<?> tokens) {
    return after(tokens.iterator()).empty();
  }

  /** Tells whether the weight of a list of tokens is not zero. */
  public boolean matchesTokens(List<?> tokens) {
    return !s.isZero(weightOfTokens(tokens));
  }

  /** Returns the weight of a whole string. */
  public W weight(CharSequence text) {
    return after(text.codePoints().iterator()).empty();
  }

  /** Tells whether a string's weight is not zero. */
  public boolean matches(CharSequence text) {
    return !s.isZero(weight(text));
  }

  /** Returns a new trie of this language, for matching many strings. */
  public Trie<W> trie() {
    return new Trie<>(this, s, start());
  }

  private Derivative<W> start() {
    if (State.suits(syntax)) {
      return State.of(s, syntax);
    }
    Network<W> known = network;
    if (known == null) {
      known = new Network<>(s, syntax);
      network = known;
    }
    return new Chart<>(known);
  }

  private Derivative<W> after(Iterator<?> symbols) {
    Derivative<W> state = start();
    while (symbols.hasNext() && state.size() > 0) {
      state = state.after(symbols.next());
    }
    return state;
  }

  /** Returns the expression, which must be over these weights. */
  Syntax<W> over(Semiring<W> weights) {
    Needs.same(weights, s);
    return syntax;
  }

  private Language<W> with(Syntax.Operator operator, Language<W> other) {
    Needs.same(s, other.s);
    return new Language<>(s, new Syntax.Binary<>(operator, syntax, other.syntax));
  }
}
