package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Arithmetic;
import io.faltung.internal.index.SparseChainProbe;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnapsackTest {
  private final Random random = new Random(1);

  private int[] item(int none, int most) {
    int[] item = new int[1 + random.nextInt(most)];
    Arrays.fill(item, none);
    for (int i = 0; i < 3; i++) {
      item[i == 0 ? 0 : random.nextInt(item.length)] = i == 0 ? 0 : random.nextInt(2000) - 900;
    }
    return item;
  }

  @ParameterizedTest
  @EnumSource(names = {"MIN_PLUS", "MAX_PLUS", "MAX_MIN"})
  void productsAndChoicesAreThoseOfAPlainLoop(Arithmetic arithmetic) {
    int none = arithmetic == Arithmetic.MIN_PLUS ? Integer.MAX_VALUE : Integer.MIN_VALUE;
    Convolution<int[]> c = Convolution.ofInts(arithmetic);
    List<int[]> items = Stream.generate(() -> item(none, 400)).limit(60).toList();
    int[] expected = Arrays.copyOfRange(items.stream().reduce(c::apply).orElseThrow(), 7, 3007);
    Convolution<int[]> windowed = c.window(new int[] {7}, new int[] {3000});
    assertThat(SparseChainProbe.takes(c.domain(), items)).isTrue();
    assertThat(windowed.product(items)).isEqualTo(expected);
    Choices<int[]> choices = windowed.choices(items);
    assertThat(choices.values()).isEqualTo(expected);
    for (int entry = 0; entry < expected.length; entry++) {
      int[] taken = choices.at(entry);
      if (expected[entry] == none) {
        assertThat(taken).containsOnly(-1);
        continue;
      }
      IntSummaryStatistics values =
          IntStream.range(0, taken.length).map(i -> items.get(i)[taken[i]]).summaryStatistics();
      assertThat(Arrays.stream(taken).sum()).isEqualTo(entry + 7);
      assertThat(arithmetic == Arithmetic.MAX_MIN ? values.getMin() : values.getSum())
          .isEqualTo(expected[entry]);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 37, 200, 100_000})
  void aPowerOfASparseBaseIsThatOfAPlainLoop(int exponent) {
    Convolution<int[]> c = Convolution.ofInts(Arithmetic.MAX_PLUS);
    int[] base = item(Integer.MIN_VALUE, 90);
    base[0] = 0;
    int[] expected = base;
    for (int i = 1; i < Math.min(exponent, 2500); i++) {
      expected =
          c.window(new int[1], new int[] {Math.min(2500, expected.length + base.length - 1)})
              .apply(expected, base);
    }
    assertThat(c.window(new int[1], new int[] {expected.length}).power(base, exponent))
        .isEqualTo(expected);
  }
}
