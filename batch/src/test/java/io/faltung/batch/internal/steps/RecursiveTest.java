package io.faltung.batch.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.core.Grid;
import io.faltung.signal.Iir;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecursiveTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void stripsInAnyOrderAreThoseOfTheWholeWithItsGapsBridged(boolean zeroPhase) throws IOException {
    int rows = 150_000;
    double[] whole = new Random(1).doubles(2L * rows).toArray();
    double[] gappy = whole.clone();
    // The first gap is longer than a block.
    for (int[] gap : new int[][] {{30_000, 100_000}, {120_000, 120_002}}) {
      for (int row = gap[0] + 1; row < gap[1]; row++) {
        whole[2 * row] =
            whole[2 * gap[0]]
                + (whole[2 * gap[1]] - whole[2 * gap[0]]) * (row - gap[0]) / (gap[1] - gap[0]);
        gappy[2 * row] = Double.NaN;
      }
    }
    Iir filter = Iir.butterworth(3).highPass(0.02, 1000);
    Grid<double[]> grid = Grid.of(whole, rows, 2);
    double[] expected = (zeroPhase ? filter.zeroPhase(grid, 0) : filter.apply(grid, 0)).data();
    Rows filtered =
        new Recursive(new Bridged(Rows.of(Values.of(gappy), rows, 2)), filter, zeroPhase, true);
    Values actual = new Values(false, whole.length);
    for (int first = rows - 50_000; first >= 0; first -= 50_000) {
      filtered.read(first, 50_000, actual, 2 * first, new Buffers(false, 1));
    }
    assertThat(
            IntStream.range(0, whole.length)
                .filter(
                    i ->
                        Double.isNaN(gappy[i])
                            ? !Double.isNaN(actual.get(i))
                            : !(Math.abs(actual.get(i) - expected[i]) < 1e-6)))
        .isEmpty();
  }
}
