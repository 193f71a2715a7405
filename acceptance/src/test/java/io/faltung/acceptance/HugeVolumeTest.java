package io.faltung.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.BlockReader;
import io.faltung.Pipeline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** More voxels than an array holds, in a JVM whose heap could hold a fortieth of them. */
class HugeVolumeTest {
  private static final int SIDE = 1300;

  @TempDir Path folder;

  @Test
  void aBlurRunsFromAReaderToAWriterInASmallHeap() throws IOException {
    assertThat(
            Jvm.output(
                    folder,
                    Jvm.JAVA,
                    "--add-modules=jdk.incubator.vector",
                    "-Xmx200m",
                    "-XX:ActiveProcessorCount=2",
                    Blur.class.getName())
                .strip())
        .isEqualTo("2197000000 voxels, 0 wrong");
  }

  /** Blurs a ramp, which stays as it is away from the edges. */
  public static final class Blur {
    public static void main(String[] arguments) {
      long[] counts = new long[2];
      BlockReader<float[]> ramp =
          (from, shape, into) -> {
            for (int row = 0; row < shape[0] * shape[1]; row++) {
              Arrays.fill(into, row * shape[2], (row + 1) * shape[2], level(from, shape, row));
            }
          };
      Pipeline.ofFloats(new long[] {SIDE, SIDE, SIDE}, ramp)
          .gaussian(1)
          .into(
              (from, shape, values) -> {
                counts[0] += values.length;
                boolean inner =
                    from[0] > 0
                        && from[1] > 0
                        && from[0] + shape[0] < SIDE
                        && from[1] + shape[1] < SIDE;
                for (int row = 0; inner && row < shape[0] * shape[1]; row++) {
                  counts[1] +=
                      Math.abs(values[row * shape[2] + row % shape[2]] - level(from, shape, row))
                              < 0.01
                          ? 0
                          : 1;
                }
              },
              64,
              64,
              64);
      System.out.println(counts[0] + " voxels, " + counts[1] + " wrong");
    }

    private static float level(long[] from, int[] shape, int row) {
      long z = from[0] + row / shape[1];
      long y = from[1] + row % shape[1];
      return (float) (3 * z - y);
    }

    private Blur() {}
  }
}
