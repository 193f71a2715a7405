package io.faltung.algebra.language;

import io.faltung.core.Semiring;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Builds a language from rules that name each other, in any order. One thread uses a grammar at a
 * time.
 *
 * @param <W> the weights
 */
public final class Grammar<W> {
  private final Semiring<W> weights;
  private final Map<String, Syntax.Rule<W>> rules = new LinkedHashMap<>();
  private boolean built;

  private Grammar(Semiring<W> weights) {
    this.weights = weights;
  }

  /** Returns a grammar that has no rules yet. */
  public static <W> Grammar<W> over(Semiring<W> weights) {
    return new Grammar<>(Objects.requireNonNull(weights, "weights"));
  }

  /** Returns the language that a name stands for, which may be defined later. */
  public Language<W> rule(String name) {
    return new Language<>(weights, named(name));
  }

  /**
   * Adds an alternative to a name's rule.
   *
   * @throws IllegalStateException after {@link #build}
   */
  public Grammar<W> define(String name, Language<W> alternative) {
    if (built) {
      throw new IllegalStateException("the grammar has been built, so its rules cannot change");
    }
    Syntax.Rule<W> rule = named(name);
    Syntax<W> before = rule.definition;
    Syntax<W> more = alternative.over(weights);
    rule.definition =
        before == null ? more : new Syntax.Binary<>(Syntax.Operator.UNION, before, more);
    return this;
  }

  /**
   * Ends the definitions, and returns the language of a name.
   *
   * @throws IllegalStateException if a name that was used has no definition
   */
  public Language<W> build(String start) {
    Language<W> language = rule(start);
    List<String> missing =
        rules.keySet().stream().filter(name -> named(name).definition == null).toList();
    if (!missing.isEmpty()) {
      throw new IllegalStateException("the grammar does not define " + String.join(", ", missing));
    }
    built = true;
    return language;
  }

  private Syntax.Rule<W> named(String name) {
    return rules.computeIfAbsent(name, key -> new Syntax.Rule<>("the rule " + key));
  }
}
