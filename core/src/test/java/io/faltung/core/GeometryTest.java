package io.faltung.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Signal;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeometryTest {
  private static final List<Boundary> BOUNDARIES =
      List.of(
          Boundary.ZERO,
          Boundary.constant(7),
          Boundary.NEAREST,
          Boundary.REFLECT,
          Boundary.MIRROR,
          Boundary.WRAP);

  @Test
  void boundariesRepeatTheirPatterns() {
    assertThat(extend(Boundary.NEAREST)).isEqualTo("aaaaaabcccccc");
    assertThat(extend(Boundary.REFLECT)).isEqualTo("bccbaabccbaab");
    assertThat(extend(Boundary.MIRROR)).isEqualTo("babcbabcbabcb");
    assertThat(extend(Boundary.WRAP)).isEqualTo("bcabcabcabcab");
  }

  private static String extend(Boundary boundary) {
    return IntStream.range(-5, 8)
        .mapToObj(i -> String.valueOf("abc".charAt(BoundaryRuns.index(boundary, i, 3))))
        .collect(Collectors.joining());
  }

  @Test
  void runsOfARowAgreeWithTheBoundary() {
    for (Boundary boundary : BOUNDARIES) {
      for (int n = 1; n < 6; n++) {
        int length = n;
        Geometry geometry = Geometry.of(new int[] {n}, new int[] {1}, Mode.FULL, null, boundary);
        Signal<int[]> signal =
            new Signal<>(IntStorage.INSTANCE, IntStream.range(0, n).toArray(), new int[] {-1});
        for (int from = -13; from < 13; from++) {
          int[] row = new int[25];
          signal.read(
              geometry,
              new long[] {from},
              new int[] {25},
              IntStorage.INSTANCE,
              row,
              0,
              new int[] {1});
          assertThat(row)
              .as("%s, %d from %d", boundary, n, from)
              .isEqualTo(
                  IntStream.range(from, from + 25)
                      .map(i -> BoundaryRuns.index(boundary, i, length))
                      .toArray());
        }
      }
    }
  }

  @Test
  void theReferenceMultipliesPolynomials() {
    Grid<Double[]> a = Grid.of(new Double[] {1.0, 2.0, 3.0, 4.0}, 2, 2);
    Grid<Double[]> b = Grid.of(new Double[] {1.0, 10.0}, 1, 2);
    assertThat(
            Reference.convolve(
                Semirings.reals(),
                a,
                b,
                Boundary.ZERO,
                new int[2],
                new int[] {2, 3},
                Reference.Spacing.adjacent(2)))
        .containsExactly(1.0, 12.0, 20.0, 3.0, 34.0, 40.0);
  }

  @Test
  void gridsRefuseShapesThatDoNotFit() {
    assertThatThrownBy(() -> Grid.of(new int[5], 2, 3))
        .hasMessageContaining("[2, 3]")
        .hasMessageContaining("5");
    assertThatThrownBy(() -> Grid.of(new int[1], -1, -1)).hasMessageContaining("negative");
    assertThatThrownBy(() -> Grid.of(new int[0], 65536, 65536))
        .hasMessageContaining("largest array");
    assertThatThrownBy(() -> Grid.of(BitSet.valueOf(new long[] {64}), 2, 3))
        .hasMessageContaining("bit 6");
  }

  @Test
  void gridsGoToRowsAndBack() {
    double[][] rows = {{1, 2, 3}, {4, 5, 6}};
    assertThat(Grid.ofRows(rows).data()).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(Grid.ofRows(rows).toRows()).isDeepEqualTo(rows);
    assertThat(Grid.ofRows(new float[][] {{1}, {2}}).toRows())
        .isDeepEqualTo(new float[][] {{1}, {2}});
    assertThatThrownBy(() -> Grid.ofRows(new float[][] {{1}, {2, 3}}))
        .hasMessageContaining("row 1 has 2");
    assertThatThrownBy(() -> Grid.of(new int[3]).toRows()).hasMessageContaining("two axes");
  }

  @Test
  void theReferenceTakesAxesAndStrides() {
    Grid<Double[]> pixels = Grid.of(new Double[] {1.0, 10.0, 2.0, 20.0, 3.0, 30.0}, 3, 2);
    assertThat(
            Reference.convolve(
                Semirings.reals(),
                pixels,
                Grid.of(new Double[] {1.0, 1.0}),
                Boundary.ZERO,
                new int[2],
                new int[] {2, 2},
                new Reference.Spacing(new int[] {0}, new int[] {2}, new int[] {1}, new int[] {1})))
        .containsExactly(1.0, 10.0, 5.0, 50.0);
  }
}
