package io.faltung.batch.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.faltung.batch.FilterJob;
import io.faltung.simd.Simd;
import io.faltung.simd.internal.ColdStart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastTest {
  /** Filters one small picture as if it were one of ten, and then one of a thousand million. */
  static final class NewJvm {
    public static void main(String[] arguments) throws IOException {
      Path picture = Path.of(arguments[0]);
      for (long files : new long[] {10, 1_000_000_000}) {
        WorkEstimate.expect(files * Files.size(picture));
        FilterJob.builder()
            .kernel("gaussian:3")
            .build()
            .filter(picture, Path.of(arguments[1], files + ".png"), false);
        System.out.print(ColdStart.lasts() ? "plain " : "vectors");
      }
    }
  }

  @Test
  void onlyALargeCommandWarmsTheVectorsUp(@TempDir Path folder) throws Exception {
    assumeTrue(Simd.isVectorized(), "this JVM has no vectors");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                NewJvm.class.getName(),
                Path.of(System.getProperty("project.root"), "testdata", "noise.png").toString(),
                folder.toString())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(process.waitFor()).isZero();
    assertThat(folder.resolve("out")).hasContent("plain vectors");
    assertThat(folder.resolve("10.png")).hasSameBinaryContentAs(folder.resolve("1000000000.png"));
  }
}
