package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** WAV files that are written and read here byte by byte, from the format's description. */
class WavBytesTest {
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int A_LAW = 6;

  @TempDir Path folder;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

  private ByteBuffer chunk(String name, int size) {
    return ByteBuffer.allocate(8 + size + size % 2)
        .order(order)
        .put(name.getBytes(ISO_8859_1))
        .putInt(size);
  }

  private byte[] filtered(int tag, int bytes, String flags, ByteBuffer... chunks)
      throws IOException {
    ByteBuffer file =
        chunk(
            order == ByteOrder.BIG_ENDIAN ? "RIFX" : "RIFF",
            28 + Arrays.stream(chunks).mapToInt(ByteBuffer::capacity).sum());
    file.put("WAVE".getBytes(ISO_8859_1));
    file.put(
        chunk("fmt ", 16)
            .putShort((short) tag)
            .putShort((short) 1)
            .putInt(8000)
            .putInt(8000 * bytes)
            .putShort((short) bytes)
            .putShort((short) (8 * bytes))
            .clear());
    Arrays.stream(chunks).forEach(chunk -> file.put(chunk.clear()));
    byte[] whole = new byte[file.capacity()];
    file.get(0, whole);
    Cli.filter(Files.write(folder.resolve("in.wav"), whole), folder.resolve("out.wav"), flags).ok();
    return Files.readAllBytes(folder.resolve("out.wav"));
  }

  private static ByteBuffer body(byte[] file, String name) {
    ByteBuffer all =
        ByteBuffer.wrap(file)
            .order(file[3] == 'X' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    assertThat(all.getInt(4)).isEqualTo(file.length - 8);
    int at = 12;
    while (!new String(file, at, 4, ISO_8859_1).equals(name)) {
      at += 8 + (all.getInt(at + 4) + 1) / 2 * 2;
    }
    return all.slice(at + 8, all.getInt(at + 4)).order(all.order());
  }

  private static ByteBuffer put(ByteBuffer data, int tag, int bytes, double... samples) {
    for (double sample : samples) {
      long bits =
          tag == PCM
              ? (long) Math.scalb(sample, 8 * bytes - 1) + (bytes == 1 ? 128 : 0)
              : bytes == 4 ? Float.floatToIntBits((float) sample) : Double.doubleToLongBits(sample);
      for (int i = 0; i < bytes; i++) {
        data.put((byte) (bits >> 8 * (data.order() == ByteOrder.BIG_ENDIAN ? bytes - 1 - i : i)));
      }
    }
    return data;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, false",
    "1, 2, true",
    "1, 3, false",
    "1, 3, true",
    "1, 4, false",
    "1, 4, true",
    "1, 8, false",
    "3, 4, false",
    "3, 4, true",
    "3, 8, false"
  })
  void eachCodingIsKept(int tag, int bytes, boolean bigEndian) throws IOException {
    order = bigEndian ? ByteOrder.BIG_ENDIAN : order;
    double step = Math.scalb(1.0, 1 - 8 * Math.min(bytes, tag == FLOAT ? 2 : 4));
    byte[] out =
        filtered(
            tag,
            bytes,
            "--kernel 1,-1 --mode valid",
            put(chunk("data", 4 * bytes), tag, bytes, 0.25, -0.5, 3 * step, -step));
    ByteBuffer data = body(out, "data");
    assertThat(data)
        .isEqualTo(
            put(
                    ByteBuffer.allocate(3 * bytes).order(data.order()),
                    tag,
                    bytes,
                    -0.75,
                    0.5 + 3 * step,
                    -4 * step)
                .flip());
    assertThat(body(out, "fmt ").getInt(8)).isEqualTo(8000 * bytes);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 7})
  void telephoneCodingsAreTheJdks(int tag) throws Exception {
    ByteBuffer codes = chunk("data", 256);
    IntStream.range(0, 256).forEach(code -> codes.put((byte) code));
    filtered(tag, 1, "--kernel -1", codes);
    assertThat(
            AudioSystem.getAudioFileFormat(folder.resolve("out.wav").toFile())
                .getFormat()
                .getEncoding())
        .isEqualTo(tag == A_LAW ? AudioFormat.Encoding.ALAW : AudioFormat.Encoding.ULAW);
    assertThat(decoded("out.wav"))
        .isEqualTo(Arrays.stream(decoded("in.wav")).map(sample -> -sample).toArray());
    Cli.filter(folder.resolve("in.wav"), folder.resolve("pcm.wav"), "--kernel 1 --type int16").ok();
    assertThat(decoded("pcm.wav")).isEqualTo(decoded("in.wav"));
  }

  private int[] decoded(String name) throws Exception {
    try (AudioInputStream coded = AudioSystem.getAudioInputStream(folder.resolve(name).toFile());
        AudioInputStream plain =
            AudioSystem.getAudioInputStream(new AudioFormat(8000, 16, 1, true, true), coded)) {
      ShortBuffer samples = ByteBuffer.wrap(plain.readAllBytes()).asShortBuffer();
      return IntStream.range(0, samples.limit()).map(samples::get).toArray();
    }
  }

  @Test
  void cuesLoopsAndTheClockMoveWithTheSound() throws IOException {
    ByteBuffer cues = chunk("cue ", 52).putInt(2).putInt(16, 9).putInt(32, 9).putInt(56, 1);
    ByteBuffer loops = chunk("smpl", 60).putInt(36, 1).putInt(52, 5).putInt(56, 19);
    byte[] out =
        filtered(
            PCM,
            2,
            "--kernel box:5 --mode valid",
            chunk("bext", 602).putLong(346, 1000),
            chunk("data", 40),
            cues,
            loops);
    assertThat(List.of(body(out, "cue ").getInt(24), body(out, "cue ").getInt(48)))
        .containsExactly(7, 0);
    assertThat(List.of(body(out, "smpl").getInt(44), body(out, "smpl").getInt(48)))
        .containsExactly(3, 16);
    assertThat(body(out, "bext").getLong(338)).isEqualTo(1002);
  }
}
