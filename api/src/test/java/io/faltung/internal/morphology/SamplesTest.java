package io.faltung.internal.morphology;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.FastPath;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.core.Grid;
import io.faltung.core.internal.ByteStorage;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SamplesTest extends FastPath {
  @Test
  void unsignedSamplesAgreeWithFloatsAcrossTiles() {
    byte[] bytes = new byte[300 * 2100];
    random.nextBytes(bytes);
    ByteSamples type = new ByteSamples();
    for (StructuringElement e :
        List.of(
            StructuringElement.box(40, 3),
            StructuringElement.disk(2),
            StructuringElement.cross(2, 6))) {
      assertThat(Morphology.ofUnsignedBytes().gradient(Grid.of(bytes, 300, 2100), e).data())
          .isEqualTo(
              type.round(
                  Morphology.ofFloats()
                      .gradient(Grid.of(type.toFloats(bytes), 300, 2100), e)
                      .data()));
    }
  }

  @Test
  void channelsAreKeptApart() {
    byte[] pixels = new byte[70 * 300 * 3];
    random.nextBytes(pixels);
    Morphology<byte[]> bytes = Morphology.ofUnsignedBytes();
    for (StructuringElement e :
        List.of(
            StructuringElement.box(4, 45),
            StructuringElement.disk(6.5),
            StructuringElement.heights(Grid.of(new double[] {1, 2, 3, 4, 5, 6}, 2, 3)))) {
      byte[] together = bytes.axes(0, 1).open(Grid.of(pixels, 70, 300, 3), e).data();
      for (int channel = 0; channel < 3; channel++) {
        int c = channel;
        int[] places = IntStream.range(0, 70 * 300).map(i -> 3 * i + c).toArray();
        assertThat(ByteStorage.INSTANCE.picked(together, places))
            .isEqualTo(
                bytes
                    .open(Grid.of(ByteStorage.INSTANCE.picked(pixels, places), 70, 300), e)
                    .data());
      }
    }
    StructuringElement corner =
        StructuringElement.mask(Grid.of(new char[] {0, 1, 0, 0, 0, 0}, 2, 3));
    assertThat(bytes.axes(1, 0).dilate(Grid.of(pixels, 210, 300), corner).data())
        .isEqualTo(
            bytes
                .dilate(
                    Grid.of(pixels, 210, 300),
                    StructuringElement.mask(Grid.of(new int[] {0, 0, 1, 0, 0, 0}, 3, 2)))
                .data());
  }
}
