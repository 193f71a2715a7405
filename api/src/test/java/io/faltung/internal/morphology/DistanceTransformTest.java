package io.faltung.internal.morphology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.Morphology;
import io.faltung.Nearest;
import io.faltung.core.Grid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DistanceTransformTest extends FastPath {
  @Test
  void distancesAreExactNearAndFar() {
    for (double density : new double[] {0.3, 0.0005}) {
      BitSet background = Kind.bits(random, 130 * 170, density);
      BitSet picture = new BitSet();
      picture.set(0, 130 * 170);
      picture.andNot(background);
      int[] zeros = background.stream().toArray();
      double[] expected =
          IntStream.range(0, 130 * 170)
              .mapToDouble(
                  p ->
                      Math.sqrt(
                          Arrays.stream(zeros)
                              .map(
                                  q ->
                                      (p / 170 - q / 170) * (p / 170 - q / 170)
                                          + (p % 170 - q % 170) * (p % 170 - q % 170))
                              .min()
                              .orElseThrow()))
              .toArray();
      assertThat(Morphology.ofBits().distance(Grid.of(picture, 130, 170)).data())
          .isEqualTo(expected);
    }
  }

  @Test
  void spacingsAndNearestSamplesAgreeWithASearch() {
    int[] shape = {9, 14, 11};
    double[] spacing = {2.5, 0.3, 1};
    BitSet picture = Kind.bits(random, 9 * 14 * 11, 0.98);
    Grid<BitSet> grid = Grid.of(picture, shape);
    ToDoubleBiFunction<Integer, Integer> apart =
        (p, q) ->
            Math.hypot(
                Math.hypot(2.5 * (p / 154 - q / 154), 0.3 * (p / 11 % 14 - q / 11 % 14)),
                p % 11 - q % 11);
    Nearest all = Morphology.ofBits().nearest(grid, spacing);
    double[] slices = Morphology.ofBits().axes(2, 1).distance(grid, 1, 0.3).data();
    for (int p = 0; p < grid.size(); p++) {
      int from = p;
      Function<IntPredicate, Double> least =
          among ->
              IntStream.range(0, grid.size())
                  .filter(among.and(q -> !picture.get(q)))
                  .mapToDouble(q -> apart.applyAsDouble(from, q))
                  .min()
                  .orElse(INF);
      assertThat(all.distances().data()[p]).isCloseTo(least.apply(q -> true), within(1e-12));
      assertThat(picture.get(all.indices().data()[p])).isFalse();
      assertThat(apart.applyAsDouble(p, all.indices().data()[p]))
          .isCloseTo(all.distances().data()[p], within(1e-12));
      assertThat(slices[p]).isCloseTo(least.apply(q -> q / 154 == from / 154), within(1e-12));
    }
    assertThat(Morphology.ofFloats().nearest(Grid.of(new float[] {1, 1})).indices().data())
        .containsOnly(-1);
    assertThatThrownBy(() -> Morphology.ofBits().distance(grid, 1, 0, 1))
        .hasMessageContaining("spacing");
  }
}
