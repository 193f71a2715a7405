package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import java.awt.image.BufferedImage;
import java.awt.image.ConvolveOp;
import java.awt.image.Kernel;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvolutionOpTest {
  private final Random random = new Random(1);

  private static double[] samples(BufferedImage image) {
    return image.getRaster().getPixels(0, 0, image.getWidth(), image.getHeight(), (double[]) null);
  }

  private BufferedImage noise(int type) {
    BufferedImage image = new BufferedImage(71, 23, type);
    // The JDK takes unsigned shorts from 32,768 up for negative ones.
    int mask = type == BufferedImage.TYPE_USHORT_GRAY ? 0xff7f7f7f : -1;
    IntStream.range(0, 71 * 23).forEach(p -> image.setRGB(p % 71, p / 71, random.nextInt() & mask));
    return image;
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_INT_RGB,
        BufferedImage.TYPE_INT_ARGB,
        BufferedImage.TYPE_INT_ARGB_PRE,
        BufferedImage.TYPE_INT_BGR,
        BufferedImage.TYPE_3BYTE_BGR,
        BufferedImage.TYPE_4BYTE_ABGR,
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_USHORT_GRAY,
        BufferedImage.TYPE_BYTE_INDEXED
      })
  void givesWhatTheJdkGives(int type) {
    for (int[] size : new int[][] {{3, 3}, {5, 3}, {4, 2}, {1, 6}}) {
      Kernel kernel =
          new Kernel(
              size[0],
              size[1],
              Kernels.toFloats(Kernels.normalize(random.doubles(size[0] * size[1]).toArray())));
      for (int edge : new int[] {ConvolveOp.EDGE_ZERO_FILL, ConvolveOp.EDGE_NO_OP}) {
        BufferedImage image = noise(type);
        BufferedImage expected = new ConvolveOp(kernel, edge, null).filter(image, null);
        BufferedImage actual = new ConvolutionOp(kernel, edge, null).filter(image, null);
        assertThat(actual.getType()).isEqualTo(expected.getType());
        assertThat(samples(actual))
            .as("%d × %d", size[0], size[1])
            .containsExactly(
                samples(expected), within(type == BufferedImage.TYPE_USHORT_GRAY ? 4.0 : 1.0));
      }
    }
  }

  @Test
  void takesPartsOfPicturesOtherDestinationsAndBoundaries() {
    ConvolutionOp identity =
        new ConvolutionOp(new Kernel(3, 1, new float[] {0, 1, 0}), Boundary.REFLECT);
    for (int type :
        new int[] {
          BufferedImage.TYPE_INT_RGB,
          BufferedImage.TYPE_3BYTE_BGR,
          BufferedImage.TYPE_USHORT_565_RGB
        }) {
      BufferedImage part = noise(type).getSubimage(3, 2, 40, 9);
      assertThat(samples(identity.filter(part, null))).isEqualTo(samples(part));
      BufferedImage other = new BufferedImage(40, 9, BufferedImage.TYPE_INT_BGR);
      assertThat(identity.filter(part, other).getRGB(39, 8)).isEqualTo(part.getRGB(39, 8));
      assertThatThrownBy(() -> identity.filter(part, part))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }
}
