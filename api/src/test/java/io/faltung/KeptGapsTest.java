package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeptGapsTest {
  private static final double GAP = Double.NaN;
  private static final Grid<double[]> SIGNAL = Grid.of(new double[] {2, GAP, 6, GAP, 10, 12});

  @Test
  void gapsStayUnderTheCentreAndNoSampleBecomesOne() {
    Convolution<double[]> same = Convolution.ofDoubles().mode(Mode.SAME).boundary(Boundary.NEAREST);
    Grid<double[]> ring = Grid.of(new double[] {1, 0, 1});
    assertThat(Gaps.skip(same, SIGNAL, ring).values().data())
        .containsExactly(4, 8, GAP, 16, 24, 22);
    Gaps<double[]> kept = Gaps.keep(same, SIGNAL, ring);
    assertThat(kept.values().data()).containsExactly(4, GAP, 12, GAP, 24, 22);
    assertThat(kept.empty()).isEqualTo(2);
    assertThat(Gaps.keep(same.mode(Mode.VALID), SIGNAL, ring).values().data())
        .containsExactly(GAP, 12, GAP, 24);
    assertThat(Gaps.keep(same.mode(Mode.FULL).stride(2), SIGNAL, ring).values().data())
        .containsExactly(4, GAP, GAP, 22);
    for (Convolution<double[]> other :
        List.of(same.anchor(0), same.correlate(), same.dilation(2))) {
      double[] values =
          Gaps.keep(other, SIGNAL, Grid.of(new double[] {1, 2, 3, 4})).values().data();
      assertThat(IntStream.range(0, 6).filter(i -> Double.isNaN(values[i]))).containsExactly(1, 3);
    }
  }
}
