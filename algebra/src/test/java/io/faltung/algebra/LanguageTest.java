package io.faltung.algebra;

import static io.faltung.algebra.Samples.MATRICES;
import static io.faltung.algebra.Samples.Z;
import static io.faltung.algebra.Samples.matrix;
import static io.faltung.algebra.Samples.some;
import static io.faltung.algebra.Samples.z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.algebra.language.Language;
import io.faltung.algebra.language.Trie;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.core.Semiring;
import io.faltung.core.SemiringLaws;
import io.faltung.core.Semirings;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
  private static final Semiring<Boolean> B = Semirings.booleans();
  private static final List<String> STRINGS =
      IntStream.range(1, 32)
          .mapToObj(i -> Integer.toBinaryString(i).substring(1).replace('0', 'a').replace('1', 'b'))
          .toList();

  /** A language beside its definition as a sum over splits. */
  private record Both(Language<Matrix<Long>> language, Function<String, Matrix<Long>> definition) {
    Matrix<Long> at(String text) {
      return definition.apply(text);
    }
  }

  private static Matrix<Long> splits(
      String text,
      int shortest,
      Function<String, Matrix<Long>> left,
      Function<String, Matrix<Long>> right) {
    return IntStream.rangeClosed(shortest, text.length())
        .mapToObj(i -> left.apply(text.substring(0, i)).times(right.apply(text.substring(i))))
        .reduce(MATRICES.zero(), Matrix::plus);
  }

  private static Matrix<Long> starred(Both a, String text) {
    return a.at("")
        .closure()
        .times(text.isEmpty() ? MATRICES.one() : splits(text, 1, a::at, rest -> starred(a, rest)));
  }

  /** Scales first, because one has no star in a field. */
  private static Both starred(Both a, Random random) {
    Matrix<Long> factor = matrix(random);
    Both scaled = new Both(a.language.scale(factor), text -> factor.times(a.at(text)));
    return new Both(scaled.language.star(), text -> starred(scaled, text));
  }

  private static Both random(Random random, int depth) {
    if (depth == 0) {
      String word = STRINGS.get(random.nextInt(4));
      Matrix<Long> weight = matrix(random);
      return new Both(
          Language.of(MATRICES, word).scale(weight),
          text -> text.equals(word) ? weight : MATRICES.zero());
    }
    Both a = random(random, depth - 1);
    Both b = random(random, random.nextInt(depth));
    return switch (random.nextInt(7)) {
      case 0, 1 -> new Both(a.language.plus(b.language), text -> a.at(text).plus(b.at(text)));
      case 2 -> new Both(a.language.times(b.language), text -> splits(text, 0, a::at, b::at));
      case 3 -> {
        Both many = starred(b, random);
        yield new Both(
            a.language.intersect(many.language), text -> a.at(text).times(many.at(text)));
      }
      case 4 -> new Both(a.language.derivative("a"), text -> a.at("a" + text));
      default -> starred(a, random);
    };
  }

  @Property(seed = "1", tries = 150)
  void derivativesAndTheTrieAgreeWithTheSumOverSplits(@ForAll long seed) {
    Both both = random(new Random(seed), 3);
    Trie<Matrix<Long>> trie = both.language.trie();
    STRINGS.forEach(
        text ->
            assertThat(both.language.weight(text))
                .isEqualTo(trie.weight(text))
                .isEqualTo(both.at(text)));
  }

  @Test
  void languagesObeyTheLaws() {
    SemiringLaws.check(
        Language.semiring(MATRICES),
        r -> random(r, 1).language.scale(matrix(r)),
        (a, b) ->
            STRINGS.stream().limit(7).allMatch(text -> a.weight(text).equals(b.weight(text))));
  }

  private static <W> Language<W> anbn(Semiring<W> s) {
    return Language.recursive(
        s,
        self ->
            Language.of(s, "").plus(Language.of(s, "a").times(self).times(Language.of(s, "b"))));
  }

  private static <W> Language<W> brackets(Semiring<W> s) {
    return Language.recursive(
        s, self -> Language.of(s, "[").times(self).times(Language.of(s, "]")).star());
  }

  private static <W> void weighs(Language<W> language, String text, W weight) {
    assertThat(language.weight(text)).isEqualTo(language.trie().weight(text)).isEqualTo(weight);
  }

  @Test
  void theEightExamplesCountTheirParses() {
    String a = "a".repeat(50);
    weighs(Language.parse(Z, "a*"), a + a, z(1));
    weighs(Language.parse(Z, "[a-z]*"), "abcdefghij".repeat(10), z(1));
    weighs(Language.parse(Z, "a*a*"), a + a, z(101));
    weighs(Language.parse(Z, "a*b*"), a + "b".repeat(50), z(1));
    weighs(Language.parse(Z, "a*ba*"), a + "b" + a, z(1));
    weighs(Language.parse(Z, "[a-z]*fish[a-z]*"), a + "fish" + a, z(1));
    weighs(anbn(Z), a + "b".repeat(50), z(1));
    weighs(anbn(Z), a + "b".repeat(49), z(0));
    weighs(brackets(Z), "[[][[]]][]".repeat(10), z(1));
    weighs(brackets(Z), "[]][", z(0));
  }

  @Test
  void aMillionSymbolsRunOnTheDefaultStack() {
    String a = "a".repeat(500_000);
    weighs(Language.parse(B, "(a*)*b"), a + a, false);
    weighs(Language.parse(B, "(a|aa)*"), a + a, true);
    weighs(anbn(B), a + "b".repeat(500_000), true);
    weighs(brackets(B), "[".repeat(500_000) + "]".repeat(500_000), true);
    weighs(Language.of(B, a), a, true);
  }

  @Test
  void theMemoStaysBounded() {
    Trie<Boolean> trie = Language.parse(B, "[ab]*a[ab]{20}").trie();
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      String text =
          Long.toBinaryString(random.nextLong() | Long.MIN_VALUE)
              .replace('0', 'a')
              .replace('1', 'b');
      assertThat(trie.matches(text)).isEqualTo(text.charAt(43) == 'a');
      assertThat(trie.size()).isLessThan(20_000);
    }
  }

  @Test
  void whatCannotBeMatchedIsNamed() {
    Language<Boolean> left =
        Language.recursive(
            B,
            self ->
                Language.of(B, "a")
                    .plus(Language.parse(B, "b?").times(self).times(Language.of(B, "a"))));
    assertThat(left.matches("baa")).isTrue();
    assertThatThrownBy(() -> Language.parse(Z, "(a*)*").weight("a"))
        .hasMessageContaining("without end");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "a(b 1",
        "ab) 2",
        "a** 2",
        "[b-a] 1",
        "x[ab 1",
        "a{3,2} 1",
        "a\\ 1",
        "(a)\\1 3",
        "a(?=b) 1",
        "a++ 2",
        "a^b 1"
      })
  void mistakesHaveAPosition(String pattern, int position) {
    assertThatThrownBy(() -> Language.parse(B, pattern))
        .isInstanceOfSatisfying(
            PatternSyntaxException.class, e -> assertThat(e.getIndex()).isEqualTo(position));
  }

  @Property(seed = "1", tries = 500)
  void patternsMeanWhatTheyDoToJava(@ForAll long seed) {
    Random random = new Random(seed);
    String pattern = pattern(random, 3);
    Trie<Boolean> trie = Language.parse(B, pattern).trie();
    Pattern java = Pattern.compile(pattern);
    for (int i = 0; i < 60; i++) {
      String text =
          String.join(
              "",
              some(
                  random,
                  4,
                  r ->
                      List.of("a", "a", "b", "1", "-", "]", " ", "\n", ".", "😀")
                          .get(r.nextInt(10))));
      assertThat(trie.matches(text))
          .as("%s on '%s'", pattern, text)
          .isEqualTo(java.matcher(text).matches());
    }
  }

  private static String pattern(Random random, int depth) {
    List<String> atoms =
        List.of(
            "a",
            "b",
            ".",
            "\\.",
            "😀",
            "\\d",
            "\\W",
            "\\s",
            "[a-c]",
            "[^a\\d]",
            "[]a-]",
            "\\x61",
            "\\x{1F600}",
            "\\uD83D\\uDE00",
            "\\n",
            "]");
    List<String> repeats = List.of("", "", "*", "+", "?", "*?", "{2}", "{0,2}", "{1,}");
    if (depth == 0) {
      return atoms.get(random.nextInt(atoms.size())) + repeats.get(random.nextInt(repeats.size()));
    }
    String a = pattern(random, depth - 1);
    String b = pattern(random, random.nextInt(depth));
    return List.of(
            a + b,
            a + "|" + b,
            "(" + a + "|)" + b,
            "(?:" + a + ")" + repeats.get(random.nextInt(6)))
        .get(random.nextInt(4));
  }
}
