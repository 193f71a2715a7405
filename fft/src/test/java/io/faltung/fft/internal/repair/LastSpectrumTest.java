package io.faltung.fft.internal.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.fft.internal.transform.Transform;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LastSpectrumTest {
  private final LastSpectrum last = new LastSpectrum();

  /** An impulse gives back the taps whose spectrum was used. */
  private void check(double[] taps, int count, int size) {
    Transform<double[]> transform = Transform.real(DoubleStorage.INSTANCE, size);
    double[] block = new double[size];
    block[0] = 1;
    try (Scratch scratch = Scratch.take()) {
      transform.run(block, 0, last.of(transform, taps, count, scratch, 1), scratch, 1);
    }
    assertThat(block)
        .containsExactly(Arrays.copyOf(Arrays.copyOf(taps, count), size), within(1e-13));
  }

  @Test
  void aSpectrumServesAgainOnlyForTheSameTapsAndSize() {
    double[] taps = new Random(1).doubles(100).toArray();
    check(taps, 100, 256);
    check(taps, 100, 256);
    check(taps, 100, 128);
    check(taps, 99, 128);
    check(taps, 100, 128);
    taps[99] = 2;
    check(taps, 100, 128);
  }
}
