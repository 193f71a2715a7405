package io.faltung.batch.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.base.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class JpegReadAheadTest {
  private static final Path SAMPLE =
      Path.of(System.getProperty("project.root"), "testdata", "sample.jpg");

  private static byte[] takenAfter(String name, byte[] file) {
    JpegReadAhead.advance(name);
    JpegReadAhead.advance(null);
    return JpegReadAhead.take(file);
  }

  @Test
  void theNextJobGetsItsSamplesOnce() throws IOException {
    byte[] file = Files.readAllBytes(SAMPLE);
    byte[] expected =
        (byte[]) new JpegSegments(file, new FileWork(1), Limits.DEFAULT).decode().data();
    YCbCr.toRgb(expected, 0, expected.length);
    assertThat(takenAfter(SAMPLE.toString(), file)).isEqualTo(expected);
    assertThat(JpegReadAhead.take(file)).isNull();
  }

  @Test
  void aFileThatHasChangedOrCannotBeReadIsLeftToItsJob() throws IOException {
    byte[] file = Files.readAllBytes(SAMPLE);
    assertThat(takenAfter("missing.jpg", file)).isNull();
    assertThat(takenAfter("no\0name.jpg", file)).isNull();
    file[file.length - 9] ^= 1;
    assertThat(takenAfter(SAMPLE.toString(), file)).isNull();
  }
}
