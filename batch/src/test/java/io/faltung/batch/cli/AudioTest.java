package io.faltung.batch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.Convolution;
import io.faltung.core.Mode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AudioTest {
  @TempDir Path folder;

  private Path wav(String name, int rate, int channels, int size, short... samples)
      throws IOException {
    ByteBuffer file = ByteBuffer.allocate(44 + 2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("RIFF".getBytes(StandardCharsets.US_ASCII))
        .putInt(size < 0 ? size : 36 + size)
        .put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII))
        .putInt(16);
    file.putShort((short) 1)
        .putShort((short) channels)
        .putInt(rate)
        .putInt(2 * rate * channels)
        .putShort((short) (2 * channels))
        .putShort((short) 16);
    file.put("data".getBytes(StandardCharsets.US_ASCII)).putInt(size).asShortBuffer().put(samples);
    return Files.write(folder.resolve(name), file.array());
  }

  private Path wav(String name, int rate, int channels, int[] samples) throws IOException {
    short[] shorts = new short[samples.length];
    IntStream.range(0, shorts.length).forEach(i -> shorts[i] = (short) samples[i]);
    return wav(name, rate, channels, 2 * shorts.length, shorts);
  }

  private Path out() {
    return folder.resolve("out.wav");
  }

  @Test
  void aReverbKeepsItsTailInEachChannel() throws IOException {
    Path response = wav("ir.wav", 8000, 2, new int[] {16384, 0, 8192, -16384});
    Cli.filter(
            wav("in.wav", 8000, 2, new int[] {100, 1000, 200, 2000}), out(), "--kernel " + response)
        .ok();
    assertThat(out())
        .hasSameBinaryContentAs(
            wav("expected.wav", 8000, 2, new int[] {50, 0, 125, -500, 50, -1000}));
    assertThat(
            Cli.filter(
                    wav("fast.wav", 44100, 2, new int[2]),
                    folder.resolve("wet.wav"),
                    "--kernel " + response)
                .ok()
                .err())
        .contains("resampled from 8000 Hz to 44100 Hz");
    Cli.filter(
            wav("three.wav", 8000, 3, new int[3]), folder.resolve("no.wav"), "--kernel " + response)
        .fails(1, "2 channels");
  }

  @Test
  void aLongRecordingIsTheExactConvolution() throws IOException {
    int[] samples = new Random(1).ints(700_000, -99, 99).toArray();
    int[] taps = new Random(2).ints(500, -2, 3).toArray();
    Cli.filter(
            wav("in.wav", 8000, 1, samples),
            out(),
            "--kernel " + Arrays.toString(taps).replace(" ", ""))
        .ok();
    assertThat(out())
        .hasSameBinaryContentAs(
            wav(
                "expected.wav",
                8000,
                1,
                Convolution.ofInts().mode(Mode.SAME).apply(samples, taps)));
  }

  @Test
  void clippingIsCountedOrAvoided() throws IOException {
    Path in = wav("in.wav", 8000, 1, new int[] {20000, -20000, 5000});
    assertThat(Cli.filter(in, out(), "--kernel 2 --no-fit").ok().err())
        .contains("2 samples clipped", "--no-fit");
    assertThat(out())
        .hasSameBinaryContentAs(wav("expected.wav", 8000, 1, new int[] {32767, -32768, 10000}));
    assertThat(Cli.filter(in, out(), "--kernel 2 --overwrite").ok().err())
        .contains("scaled by")
        .doesNotContain("clipped");
    assertThat(out())
        .hasSameBinaryContentAs(wav("expected.wav", 8000, 1, new int[] {32767, -32767, 8192}));
  }

  @Test
  void aPipedFileIsReadToItsEndAndACutOneRefused() throws IOException {
    Cli.filter(wav("piped.wav", 8000, 1, -1, (short) 1, (short) 2), out(), "--kernel identity")
        .ok();
    assertThat(out()).hasSameBinaryContentAs(wav("expected.wav", 8000, 1, new int[] {1, 2}));
    Path rest = folder.resolve("rest.wav");
    Cli.filter(wav("cut.wav", 8000, 1, 100, (short) 1), rest, "--kernel identity")
        .fails(1, "cut off");
    assertThat(rest).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"lowpass:1000 | 1 | 0", "highpass:1000 | 0 | 1", "bandpass:1500,2500 | 0 | 1"})
  void bandsPassAndStop(String kernel, int low, int high) throws IOException {
    BiFunction<Integer, Integer, int[]> tones =
        (a, b) ->
            IntStream.range(0, 4000)
                .map(i -> (int) (9000 * (a * Math.sin(i * 0.1) + b * Math.sin(i * 1.5))))
                .toArray();
    Cli.filter(wav("in.wav", 8000, 1, tones.apply(1, 1)), out(), "--kernel " + kernel).ok();
    ByteBuffer result = ByteBuffer.wrap(Files.readAllBytes(out())).order(ByteOrder.LITTLE_ENDIAN);
    int[] expected = tones.apply(low, high);
    IntStream.range(500, 3500)
        .forEach(
            i -> assertThat((int) result.getShort(44 + 2 * i)).isCloseTo(expected[i], within(60)));
  }

  /** Returns the bytes of the format chunk and of the samples. */
  private static String content(Path file) throws IOException {
    String text = Files.readString(file, StandardCharsets.ISO_8859_1);
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(file))
            .order(text.startsWith("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int data = text.indexOf("data") + 8;
    int size = text.startsWith("RF64") ? bytes.getInt(28) : bytes.getInt(data - 4);
    return text.substring(0, 4)
        + text.substring(text.indexOf("fmt "), text.indexOf("fmt ") + 24)
        + text.substring(data, data + size);
  }

  @Test
  void identityReproducesThePublicFiles() throws IOException {
    assertThat(Cli.filter(Cli.shared("wav"), folder, "--kernel identity").ok().err())
        .doesNotContain("warning");
    try (Stream<Path> files = Files.list(Cli.shared("wav"))) {
      for (Path file : files.toList()) {
        assertThat(content(folder.resolve(file.getFileName())))
            .as(file.toString())
            .isEqualTo(content(file));
      }
    }
  }
}
