package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResampleTest {
  @TempDir Path folder;

  /** Writes mono floats, with a cue on frame 441. */
  private Path wav(String name, int rate, double[] samples) throws IOException {
    ByteBuffer file = ByteBuffer.allocate(80 + 4 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("RIFF".getBytes(US_ASCII))
        .putInt(file.capacity() - 8)
        .put("WAVEfmt ".getBytes(US_ASCII))
        .putInt(16)
        .putInt(0x10003)
        .putInt(rate)
        .putInt(4 * rate)
        .putInt(0x200004);
    file.put("data".getBytes(US_ASCII)).putInt(4 * samples.length);
    Arrays.stream(samples).forEach(sample -> file.putFloat((float) sample));
    file.put("cue ".getBytes(US_ASCII))
        .putInt(28)
        .putInt(1)
        .putInt(1)
        .putInt(441)
        .put("data".getBytes(US_ASCII))
        .putLong(0)
        .putInt(441);
    byte[] bytes = new byte[file.capacity()];
    file.get(0, bytes);
    return Files.write(folder.resolve(name), bytes);
  }

  private ByteBuffer filtered(Path in, String flags) throws IOException {
    Cli.filter(in, folder.resolve("out.wav"), flags + " --overwrite").ok();
    return ByteBuffer.wrap(Files.readAllBytes(folder.resolve("out.wav")))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  @Test
  void aToneKeepsItsPitchAcrossStripsAndACueItsPlace() throws IOException {
    Path in =
        wav(
            "in.wav",
            44_100,
            IntStream.range(0, 441_000).mapToDouble(i -> Math.sin(i * 5000.0 / 44_100)).toArray());
    for (int rate : new int[] {48_000, 48_001}) {
      ByteBuffer out = filtered(in, "--resample " + rate);
      assertThat(new int[] {out.getInt(24), out.getInt(52) / 4, out.getInt(out.capacity() - 4)})
          .containsExactly(rate, 10 * rate, 480);
      for (int i = 100; i < 479_900; i += 13) {
        assertThat((double) out.getFloat(56 + 4 * i))
            .isCloseTo(Math.sin(i * 5000.0 / rate), within(2e-6));
      }
    }
  }

  @Test
  void aResponseOfAnotherRateKeepsItsGainAndItsDelay() throws IOException {
    Path delay =
        wav(
            "delay.wav",
            8000,
            IntStream.range(0, 500).mapToDouble(i -> i == 200 ? 0.5 : 0).toArray());
    Path in = wav("in.wav", 16_000, IntStream.range(0, 3000).mapToDouble(Math::sin).toArray());
    assertThat((double) filtered(in, "--kernel " + delay).getFloat(56 + 4 * 2000))
        .isCloseTo(0.5 * Math.sin(1600), within(1e-5));
  }

  @Test
  void aTablesTimesFollow() throws IOException {
    Path in = Files.writeString(folder.resolve("in.csv"), "time,level\n10,7\n10.5,7\n11,7\n11.5,7");
    Cli.filter(in, folder.resolve("out.csv"), "--resample 2.5").ok();
    assertThat(
            Files.readAllLines(folder.resolve("out.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .map(cells -> cells[0] + " " + Math.round(1e5 * Double.parseDouble(cells[1]))))
        .containsExactly("10 700000", "10.4 700000", "10.8 700000", "11.2 700000", "11.6 700000");
    Files.writeString(
        in, "time,level\n2024-02-28 23:59:57,1\n2024-02-28 23:59:59,2\n2024-02-29 00:00:01,1\n");
    Cli.filter(in, folder.resolve("out.csv"), "--resample 1 --overwrite").ok();
    assertThat(Files.readAllLines(folder.resolve("out.csv")))
        .hasSize(7)
        .element(4)
        .asString()
        .startsWith("2024-02-29 00:00:00,");
    Cli.filter(Cli.data("sample.png"), folder.resolve("out.png"), "--resample 8000")
        .fails(1, "--resample is for audio");
  }
}
