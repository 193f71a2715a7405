package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.core.Grid;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Small elements, which go by nested columns, beside the definition. */
class MorphologyIntoTest {
  private final Random random = new Random(5);

  @Test
  void smallElementsGiveTheDefinitionInTheCallersArray() {
    for (int trial = 0; trial < 60; trial++) {
      int[] shape = {1 + random.nextInt(150), 70 + random.nextInt(90), 1 + random.nextInt(3)};
      int radius = 1 + random.nextInt(7);
      boolean box = random.nextBoolean();
      boolean erode = random.nextBoolean();
      StructuringElement element =
          box
              ? StructuringElement.box(2 * radius + 1, 2 * radius + 1)
              : StructuringElement.disk(radius);
      byte[] bytes = new byte[shape[0] * shape[1] * shape[2]];
      random.nextBytes(bytes);
      float[] floats = new float[bytes.length];
      short[] shorts = new short[bytes.length];
      for (int i = 0; i < bytes.length; i++) {
        floats[i] = bytes[i] & 255;
        shorts[i] = (short) (257 * (bytes[i] & 255));
      }
      floats[random.nextInt(floats.length)] += trial % 3 == 0 ? Float.NaN : 0;
      float[] expected = byDefinition(floats, shape, radius, box, erode);
      assertThat(
              into(
                  Morphology.ofFloats(),
                  Grid.of(floats, shape),
                  element,
                  erode,
                  new float[floats.length]))
          .isEqualTo(expected);
      byte[] ofBytes =
          into(
              Morphology.ofUnsignedBytes(),
              Grid.of(bytes, shape),
              element,
              erode,
              new byte[floats.length]);
      short[] ofShorts =
          into(
              Morphology.ofUnsignedShorts(),
              Grid.of(shorts, shape),
              element,
              erode,
              new short[floats.length]);
      assertThat(
              IntStream.range(0, floats.length)
                  .filter(
                      i ->
                          !Float.isNaN(expected[i])
                              && ((ofBytes[i] & 255) != expected[i]
                                  || (ofShorts[i] & 65535) != 257 * expected[i])))
          .isEmpty();
    }
  }

  @Test
  void thePictureIsRefusedAsItsOwnOutput() {
    Grid<float[]> line = Grid.of(new float[9]);
    assertThatThrownBy(
            () -> Morphology.ofFloats().dilate(line, StructuringElement.box(3), line.data()))
        .hasMessageContaining("is also the picture");
  }

  private static <A> A into(
      Morphology<A> any, Grid<A> picture, StructuringElement element, boolean erode, A out) {
    if (erode) {
      any.axes(0, 1).erode(picture, element, out);
    } else {
      any.axes(0, 1).dilate(picture, element, out);
    }
    return out;
  }

  private static float[] byDefinition(
      float[] picture, int[] shape, int radius, boolean box, boolean erode) {
    float[] out = picture.clone();
    int side = 2 * radius + 1;
    double[] disk = Kernels.disk(radius).data();
    for (int i = 0; i < out.length; i++) {
      for (int tap = 0; tap < side * side; tap++) {
        int y = i / shape[2] / shape[1] + tap / side - radius;
        int x = i / shape[2] % shape[1] + tap % side - radius;
        if ((box || disk[tap] > 0) && y >= 0 && y < shape[0] && x >= 0 && x < shape[1]) {
          float sample = picture[(y * shape[1] + x) * shape[2] + i % shape[2]];
          out[i] = erode ? Math.min(out[i], sample) : Math.max(out[i], sample);
        }
      }
    }
    return out;
  }
}
