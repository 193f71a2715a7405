package io.faltung.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.algebra.internal.Structures;
import io.faltung.algebra.language.Grammar;
import io.faltung.algebra.language.Language;
import io.faltung.algebra.language.Trie;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrammarTest {
  private static final Semiring<Boolean> B = Semirings.booleans();

  private static <W> Language<W> expressions(Semiring<W> s, boolean left) {
    Grammar<W> g = Grammar.over(s);
    for (String[] rule : new String[][] {{"E", "T", "+"}, {"T", "F", "*"}}) {
      g.define(
              rule[0],
              g.rule(rule[left ? 0 : 1])
                  .times(Language.of(s, rule[2]))
                  .times(g.rule(rule[left ? 1 : 0])))
          .define(rule[0], g.rule(rule[1]));
    }
    return g.define("F", Language.of(s, "(").times(g.rule("E")).times(Language.of(s, ")")))
        .define("F", Language.of(s, "n"))
        .build("E");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theExpressionGrammarTakesLinearWork(boolean left) {
    AtomicLong products = new AtomicLong();
    Semiring<Integer> counted =
        new Structures<Integer>(
            "counted",
            0,
            1,
            Integer::sum,
            (a, b) -> {
              products.incrementAndGet();
              return a * b;
            });
    Language<Integer> e = expressions(counted, left);
    assertThat(e.weight("(".repeat(5000) + "n" + ")".repeat(5000))).isOne();
    assertThat(e.weight("n*(n+n)+".repeat(5000) + "n")).isOne();
    assertThat(products.get()).isLessThan(50_000 * 60);
    assertThat(e.weight("n+")).isZero();
    assertThat(e.trie().weight("n+n*n")).isOne();
    assertThat(e.derivative("(n+").times(Language.of(counted, "!")).weight("n)*n!")).isOne();
  }

  @Test
  void anAmbiguousGrammarCountsItsParses() {
    Language<BigInteger> trees =
        Language.recursive(Samples.Z, s -> s.times(s).plus(Language.of(Samples.Z, "a")));
    assertThat(trees.weight("a".repeat(11))).isEqualTo(16796);
    assertThat(trees.weight("a".repeat(101)).toString())
        .startsWith("896519947090131496687170070074100632420837521538745909320");
    assertThat(trees.map(B, weight -> weight.signum() != 0).matches("aaa")).isTrue();
  }

  /** The weight of a span by the definition, for grammars whose every cycle reads a symbol. */
  private record Definition(
      List<List<int[]>> rules,
      List<List<Matrix<Long>>> weights,
      String text,
      Map<List<Integer>, Matrix<Long>> known) {
    Matrix<Long> of(int symbol, int from, int to) {
      if (symbol < 0) {
        return to == from + 1 && text.charAt(from) == 'a' + ~symbol
            ? Samples.MATRICES.one()
            : Samples.MATRICES.zero();
      }
      Matrix<Long> sum = known.get(List.of(symbol, from, to));
      if (sum == null) {
        sum =
            IntStream.range(0, rules.get(symbol).size())
                .mapToObj(
                    i ->
                        weights.get(symbol).get(i).times(of(rules.get(symbol).get(i), 0, from, to)))
                .reduce(Samples.MATRICES.zero(), Matrix::plus);
        known.put(List.of(symbol, from, to), sum);
      }
      return sum;
    }

    private Matrix<Long> of(int[] body, int first, int from, int to) {
      if (first == body.length) {
        return from == to ? Samples.MATRICES.one() : Samples.MATRICES.zero();
      }
      int letters = (int) Arrays.stream(body).skip(first + 1).filter(symbol -> symbol < 0).count();
      return IntStream.rangeClosed(from + (body[first] < 0 ? 1 : 0), to - letters)
          .mapToObj(cut -> of(body[first], from, cut).times(of(body, first + 1, cut, to)))
          .reduce(Samples.MATRICES.zero(), Matrix::plus);
    }
  }

  @Test
  void randomGrammarsAgreeWithTheDefinitionWhereWeightsDoNotCommute() {
    Random random = new Random(1);
    Semiring<Matrix<Long>> s = Samples.MATRICES;
    for (int round = 0; round < 150; round++) {
      Grammar<Matrix<Long>> grammar = Grammar.over(s);
      List<List<int[]>> rules = new ArrayList<>();
      List<List<Matrix<Long>>> weights = new ArrayList<>();
      for (int rule = 0; rule < 3; rule++) {
        int own = rule;
        rules.add(
            Stream.generate(() -> random.ints(random.nextInt(4), -2, 3).toArray())
                .filter(
                    body ->
                        Arrays.stream(body).anyMatch(symbol -> symbol < 0)
                            || Arrays.stream(body).allMatch(symbol -> symbol > own))
                .limit(3)
                .toList());
        weights.add(Stream.generate(() -> Samples.matrix(random)).limit(3).toList());
        for (int i = 0; i < 3; i++) {
          grammar.define(
              "R" + rule,
              Arrays.stream(rules.get(rule).get(i))
                  .mapToObj(
                      symbol ->
                          symbol < 0
                              ? Language.of(s, Character.toString('a' + ~symbol))
                              : grammar.rule("R" + symbol))
                  .reduce(Language.of(s, ""), Language::times)
                  .scale(weights.get(rule).get(i)));
        }
      }
      Language<Matrix<Long>> language = grammar.build("R0");
      Trie<Matrix<Long>> trie = language.trie();
      for (int length = 0; length < 6; length++) {
        String text =
            random
                .ints(length, 'a', 'c')
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        Matrix<Long> expected =
            new Definition(rules, weights, text, new HashMap<>()).of(0, 0, length);
        assertThat(
                List.of(
                    language.weight(text),
                    trie.weight(text),
                    language
                        .derivative(text.substring(0, length / 2))
                        .weight(text.substring(length / 2))))
            .containsOnly(expected);
      }
    }
  }

  @Test
  void aChartAgreesWithDerivativesOnPatterns() {
    Random random = new Random(2);
    Semiring<Count> s = Count.semiring();
    List<Language<Count>> patterns =
        Stream.of("(a|ab)*b?", "(a*b+)+a*", "(a?b?)*", "((ab)*|b)+", ".*a.{2}")
            .map(pattern -> Language.parse(s, pattern))
            .toList();
    for (int round = 0; round < 600; round++) {
      Language<Count> first = patterns.get(random.nextInt(5));
      Language<Count> regular =
          round % 2 == 0
              ? first.times(patterns.get(random.nextInt(5)))
              : first.intersect(patterns.get(random.nextInt(5))).star();
      String text =
          random
              .ints(random.nextInt(7), 'a', 'c')
              .mapToObj(Character::toString)
              .collect(Collectors.joining());
      Language<Count> ruled = Language.recursive(s, self -> regular);
      assertThat(
              List.of(
                  ruled.weight("a" + text),
                  ruled.derivative("a").weight(text),
                  regular.derivative("a").weight(text)))
          .containsOnly(regular.weight("a" + text));
    }
  }

  private static <W> Language<W> looping(Semiring<W> s, W again) {
    Grammar<W> g = Grammar.over(s);
    return g.define("S", g.rule("S").scale(again)).define("S", Language.parse(s, "a?")).build("S");
  }

  @Test
  void aCycleOfEmptyRulesUsesTheStarOrIsNamed() {
    assertThat(looping(Samples.Q, Samples.q("1/2")).weight("a")).isEqualTo(Samples.q("2"));
    assertThat(looping(Semirings.reals(), 0.75).weight("")).isEqualTo(4);
    assertThat(looping(Count.semiring(), Count.of(1)).weight("a")).isEqualTo(Count.INFINITE);
    assertThatThrownBy(() -> looping(Samples.Z, BigInteger.ONE).weight("a"))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContainingAll("cycle", "rule S");
    Language<Boolean> brackets =
        Language.recursive(
            B,
            s ->
                s.times(s)
                    .plus(Language.of(B, ""))
                    .plus(Language.of(B, "(").times(s).times(Language.of(B, ")"))));
    assertThat(Stream.of("", "(()())()", "(()").map(brackets::matches))
        .containsExactly(true, true, false);
    Semiring<Double> r = Semirings.reals();
    assertThat(
            Language.recursive(r, s -> s.times(s).scale(0.25).plus(Language.of(r, "").scale(0.75)))
                .weight(""))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void deepPatternsStayPolynomial() {
    assertThat(Language.parse(B, "(".repeat(30) + "a*" + ")+".repeat(30)).trie().matches("aaa"))
        .isTrue();
    assertThat(Language.parse(B, "(".repeat(30) + "a?" + "){2}".repeat(30)).matches("aaa"))
        .isTrue();
    assertThat(
            Collections.nCopies(1000, Language.parse(B, "a*")).stream()
                .reduce(Language::intersect)
                .orElseThrow()
                .matches("aaa"))
        .isTrue();
  }

  @Test
  void tokensAreSymbolsToo() {
    Language<Boolean> sums =
        Language.recursive(
            B,
            s ->
                s.times(Language.token(B, "plus"))
                    .plus(Language.of(B, ""))
                    .times(Language.token(B, Double.class, value -> value > 0)));
    assertThat(sums.matchesTokens(List.of(1.0, "plus", 2.5))).isTrue();
    assertThat(sums.trie().weightOfTokens(List.of(1.0, "plus", -2.5))).isFalse();
    assertThat(sums.derivativeByTokens(List.of(1.0)).matchesTokens(List.of("plus", 3.0))).isTrue();
    assertThatThrownBy(() -> Grammar.over(B).build("S")).hasMessageContaining("does not define S");
  }

  @Test
  void functionsConvolveOverTheirSplits() {
    Splits<Integer> naturals = Splits.naturals();
    Function<Integer, BigInteger> steps = n -> n == 1 || n == 2 ? BigInteger.ONE : BigInteger.ZERO;
    assertThat(naturals.semiring(Samples.Z).star(steps).apply(80)).isEqualTo(37889062373143906L);
    assertThat(
            Splits.strings()
                .convolve(Samples.Z, text -> BigInteger.ONE, text -> BigInteger.TWO)
                .apply("a\ud83d\ude00"))
        .isEqualTo(6);
  }
}
