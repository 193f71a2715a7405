package io.faltung.bench;

import io.faltung.algebra.language.Language;
import io.faltung.algebra.language.Trie;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The eight examples of Elliott's Figure 7, counting parses: by derivatives, in a new trie, and in
 * a warm one.
 */
@State(Scope.Thread)
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class LanguageBenchmark {
  /** A language, and a string of 100 letters that it holds. */
  public enum Example {
    A("a*", "a".repeat(100)),
    A_TO_Z("[a-z]*", "abcdefghijklmnopqrstuvwxy".repeat(4)),
    A_A("a*a*", "a".repeat(100)),
    A_B("a*b*", "a".repeat(50) + "b".repeat(50)),
    A_B_A("a*ba*", "a".repeat(50) + "b" + "a".repeat(49)),
    FISHY("[a-z]*fish[a-z]*", "abcdefghijkl".repeat(4) + "fish" + "mnopqrstuvwx".repeat(4)),
    ANBN("", "a".repeat(50) + "b".repeat(50)),
    DYCK("", "[[][[]]][]".repeat(10));

    final String pattern;
    final String text;

    Example(String pattern, String text) {
      this.pattern = pattern;
      this.text = text;
    }

    <W> Language<W> language(Semiring<W> s) {
      return switch (this) {
        case ANBN ->
            Language.recursive(
                s,
                self ->
                    Language.of(s, "")
                        .plus(Language.of(s, "a").times(self).times(Language.of(s, "b"))));
        case DYCK ->
            Language.recursive(
                s, self -> Language.of(s, "[").times(self).times(Language.of(s, "]")).star());
        default -> Language.parse(s, pattern);
      };
    }
  }

  /** Which example. */
  @Param public Example example = Example.A;

  private Language<BigInteger> language;
  private Trie<BigInteger> warm;

  /** Builds the language. */
  @Setup
  public void prepare() {
    language = example.language(Semirings.integers());
    warm = language.trie();
  }

  /** Times a match by derivatives, which keeps nothing. */
  @Benchmark
  public BigInteger derivatives() {
    return language.weight(example.text);
  }

  /** Times a trie's first match. */
  @Benchmark
  public BigInteger firstMatch() {
    return language.trie().weight(example.text);
  }

  /** Times a match that the trie has seen. */
  @Benchmark
  public BigInteger memoisedMatch() {
    return warm.weight(example.text);
  }
}
