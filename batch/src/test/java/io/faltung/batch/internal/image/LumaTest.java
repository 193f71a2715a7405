package io.faltung.batch.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Every one of the 2^24 colours, against the formulas of JFIF. */
class LumaTest {
  private interface Formula {
    double[] of(int first, int second, int third);
  }

  private static double worst(Consumer<byte[]> conversion, Formula formula) {
    double worst = 0;
    byte[] pixels = new byte[3 << 16];
    for (int first = 0; first < 256; first++) {
      for (int i = 0; i < 1 << 16; i++) {
        pixels[3 * i] = (byte) first;
        pixels[3 * i + 1] = (byte) (i >> 8);
        pixels[3 * i + 2] = (byte) i;
      }
      conversion.accept(pixels);
      for (int i = 0; i < 1 << 16; i++) {
        double[] exact = formula.of(first, i >> 8, i & 0xff);
        for (int c = 0; c < 3; c++) {
          double clamped = Math.max(0, Math.min(255, exact[c]));
          worst = Math.max(worst, Math.abs((pixels[3 * i + c] & 0xff) - clamped));
        }
      }
    }
    return worst;
  }

  @Test
  void decodingRoundsToTheNearestLevelInRange() {
    assertThat(
            worst(
                pixels -> YCbCr.toRgb(pixels, 0, pixels.length),
                (y, b, r) ->
                    new double[] {
                      y + 1.402 * (r - 128),
                      y - 0.344136 * (b - 128) - 0.714136 * (r - 128),
                      y + 1.772 * (b - 128)
                    }))
        .isLessThan(0.503);
  }

  @Test
  void onlyTheGivenRunChanges() {
    byte[] pixels = {9, 9, 9, 7, -128, -128, 9, 9, 9};
    YCbCr.toRgb(pixels, 3, 3);
    assertThat(pixels).containsExactly(9, 9, 9, 7, 7, 7, 9, 9, 9);
  }
}
