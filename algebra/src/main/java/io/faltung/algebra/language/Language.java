package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/**
 * A function from strings of code points to weights: whether a string belongs, how many parses it
 * has, its probability or its least cost, as the semiring has it. Matching takes derivatives and
 * keeps nothing; {@link #trie} remembers them. Immutable.
 *
 * <p>Matching throws {@link IllegalStateException} on left recursion, and {@link
 * ArithmeticException} where the empty string repeats without end and the weights are no {@link
 * StarSemiring}.
 *
 * @param <W> the weights
 */
public final class Language<W> {
  private final Semiring<W> s;
  private final Syntax<W> syntax;

  private Language(Semiring<W> s, Syntax<W> syntax) {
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
    return new Language<>(weights, new Syntax.Symbol<>(test));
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

  /** Returns the language L with L = definition(L). Definitions may nest, for mutual recursion. */
  public static <W> Language<W> recursive(
      Semiring<W> weights, UnaryOperator<Language<W>> definition) {
    Syntax.Rule<W> rule = new Syntax.Rule<>();
    Language<W> self = new Language<>(weights, rule);
    Language<W> body = definition.apply(self);
    Needs.same(weights, body.s);
    rule.definition = body.syntax;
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
    return new Language<>(s, new Syntax.Repeat<>(syntax));
  }

  /** Returns each weight multiplied by a factor on its left. */
  public Language<W> scale(W factor) {
    return new Language<>(s, new Syntax.Constant<>(Needs.normal(s, factor))).times(this);
  }

  /** Returns the language of what may follow a prefix. */
  public Language<W> derivative(CharSequence prefix) {
    return new Language<>(s, after(prefix).toSyntax());
  }

  /** Returns the weight of a whole string. */
  public W weight(CharSequence text) {
    return after(text).empty();
  }

  /** Tells whether a string's weight is not zero. */
  public boolean matches(CharSequence text) {
    return !s.isZero(weight(text));
  }

  /** Returns a new trie of this language, for matching many strings. */
  public Trie<W> trie() {
    return new Trie<>(State.of(s, syntax));
  }

  private State<W> after(CharSequence text) {
    State<W> state = State.of(s, syntax);
    for (int i = 0; i < text.length() && !state.terms().isEmpty(); ) {
      int symbol = Character.codePointAt(text, i);
      state = state.derivative(symbol);
      i += Character.charCount(symbol);
    }
    return state;
  }

  private Language<W> with(Syntax.Operator operator, Language<W> other) {
    Needs.same(s, other.s);
    return new Language<>(s, new Syntax.Binary<>(operator, syntax, other.syntax));
  }
}
