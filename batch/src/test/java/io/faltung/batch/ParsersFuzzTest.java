package io.faltung.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.faltung.batch.internal.base.Causes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;

/**
 * Whatever the bytes, a file is filtered or refused with an IOException. Normally this replays the
 * inputs in src/test/resources; with JAZZER_FUZZ=1 it looks for more.
 */
class ParsersFuzzTest {
  private static final List<String> ENDINGS = List.of("csv", "npy", "wav", "png");

  private static FilterJob job;

  @BeforeAll
  static void prepare() throws IOException {
    job = FilterJob.of("--kernel", "1,2", "--threads", "1", "--max-pixels", "10000");
  }

  @FuzzTest(maxDuration = "60s")
  void anyFile(byte[] bytes) {
    for (String ending : ENDINGS) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      try {
        job.filter(new ByteArrayInputStream(bytes), "in." + ending, out, "out." + ending);
        assertThat(out.size()).isPositive();
      } catch (IOException refusal) {
        assertThat(Causes.of(refusal)).isNotBlank().doesNotContain("out of memory");
      }
    }
  }
}
