package io.faltung.batch.internal.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * WAV. What is written has the input's rate, depth and tags, unless {@code --type} gives a depth.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is allocated whole.
public final class Wav implements Coder {
  /** Creates the reader and writer. */
  public Wav() {}

  @Override
  public boolean recognizes(String start) {
    return WavReader.recognizes(start);
  }

  @Override
  public Source read(Task task) throws IOException {
    return Source.open(task, file -> WavReader.read(file, task));
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    Samples samples = source.part(0);
    Sound sound = (Sound) samples.description();
    Rows rows = samples.rows();
    int channels = rows.shape()[1];
    Coding coding = coding(sound.coding(), task.settings().type());
    ByteOrder order = coding.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;

    ByteArrayOutputStream tags = new ByteArrayOutputStream();
    for (Sound.Chunk chunk : sound.chunks()) {
      byte[] body = new TagUpdater(samples, order, task).moved(chunk);
      if (body == null) {
        continue;
      }
      tags.write(
          chunk(
                  ByteBuffer.allocate(8 + body.length + body.length % 2).order(order),
                  chunk.name(),
                  body.length)
              .put(body)
              .array());
    }
    long data = (long) rows.rows() * channels * coding.bytes();
    boolean same =
        sound.format().length > 0 && channels == sound.channels() && coding.equals(sound.coding());
    byte[] format = same ? sound.format().clone() : format(sound, coding, channels, order);
    if (samples.map(0).zoom() != 1) {
      long rate = Math.round(sound.rate() * samples.map(0).zoom());
      ByteBuffer.wrap(format)
          .order(order)
          .putInt(4, (int) rate)
          .putInt(8, (int) (rate * channels * coding.bytes()));
    }
    start(format, coding, sound.wide(), rows.rows(), data, tags.size(), order, out);
    long start = out.position();
    Settings.Fit fit = task.settings().fit();
    boolean fits =
        fit == Settings.Fit.ALWAYS
            || (fit == Settings.Fit.IF_CLIPPED && coding.tag() != Coding.FLOAT);
    double mark = sound.valueOf(samples.mark());
    // Most recordings fit, so they are written before that is known.
    Excess excess = fits ? new Excess(coding, rows.shape().length == 3) : null;
    writeFrames(
        rows,
        new FrameEncoder(coding, 1, mark, rows.shape().length == 3, excess, task),
        order,
        out);
    if (excess != null && excess.factor() > 1) {
      task.note(
          String.format(
              Locale.ROOT,
              "scaled by %.2f dB to fit; --no-fit keeps the level",
              -20 * Math.log10(excess.factor())));
      task.gaps.reset();
      task.clipped.reset();
      out.rewind(start);
      writeFrames(
          rows,
          new FrameEncoder(coding, 1 / excess.factor(), mark, rows.shape().length == 3, null, task),
          order,
          out);
    }
    out.write(new byte[(int) (data % 2)]);
    tags.writeTo(out);
  }

  private static Coding coding(Coding given, @Nullable NumberType type) throws IOException {
    if (type == null) {
      return given;
    }
    if (type == NumberType.FLOAT16 || (type.bits() == 8) == type.isSigned()) {
      throw new IOException(
          "WAV cannot hold "
              + type
              + "; --type may be uint8, int16, int24, int32, int64, float32 or float64");
    }
    return new Coding(
        type.isFloat() ? Coding.FLOAT : Coding.PCM,
        Codec.bytes(type),
        given.bigEndian(),
        type.bits());
  }

  /** Writes the samples. Once they are known not to fit, the rest is only measured. */
  private static void writeFrames(Rows rows, FrameEncoder encoder, ByteOrder order, Output out)
      throws IOException {
    int channels = rows.shape()[1];
    Strips.each(
        rows,
        false,
        1,
        encoder.task(),
        (values, first, count, buffers) -> {
          int size = Rows.length((double) count * channels * encoder.coding().bytes());
          byte[] bytes = buffers.bytes(encoder, size);
          encoder.encode(values.doubles, ByteBuffer.wrap(bytes).order(order), count * channels);
          return () -> out.write(bytes, 0, encoder.hasOverflowed() ? 0 : size);
        });
  }

  /**
   * Returns a format chunk's body, in the extensible form where the plain one cannot say it all.
   */
  private static byte[] format(Sound sound, Coding coding, int channels, ByteOrder order) {
    boolean laidOut = sound.format().length >= 40 && channels == sound.channels();
    int speakers = laidOut ? ByteBuffer.wrap(sound.format()).order(order).getInt(20) : 0;
    // The rest of the GUID tells ambisonic channels from speakers.
    byte[] family = laidOut ? Arrays.copyOfRange(sound.format(), 28, 40) : null;
    return format(coding, channels, sound.rate(), speakers, family, order);
  }

  /**
   * Returns a format chunk's body.
   *
   * @param speakers a bit for each that has a channel, or 0
   * @param family the last 12 bytes of the GUID, or null for the usual ones
   */
  static byte[] format(
      Coding coding,
      int channels,
      long rate,
      int speakers,
      byte @Nullable [] family,
      ByteOrder order) {
    boolean extensible =
        channels > 2
            || coding.bits() != 8 * coding.bytes()
            || (speakers != 0 && speakers != (channels == 1 ? 4 : 3));
    int frame = channels * coding.bytes();
    ByteBuffer body =
        ByteBuffer.allocate(extensible ? 40 : coding.isInteger() ? 16 : 18).order(order);
    body.putChar((char) (extensible ? 0xfffe : coding.tag()))
        .putChar((char) channels)
        .putInt((int) rate)
        .putInt((int) (rate * frame))
        .putChar((char) frame)
        .putChar((char) (8 * coding.bytes()));
    if (extensible) {

      body.putChar((char) 22)
          .putChar((char) coding.bits())
          .putInt(speakers)
          .putInt(coding.tag())
          .putChar((char) 0)
          .putChar((char) 0x10)
          .put(HexFormat.of().parseHex("800000aa00389b71"));
      if (family != null) {
        body.put(28, family);
      }
    }
    return body.array();
  }

  /** Writes all that goes before the samples, in RF64 if they need it. */
  private static void start(
      byte[] format,
      Coding coding,
      boolean wide,
      int frames,
      long data,
      int tags,
      ByteOrder order,
      Output out)
      throws IOException {
    int padded = format.length + format.length % 2;
    boolean fact = !coding.isInteger();
    long plain = 4 + 8 + padded + (fact ? 12 : 0) + 8 + data + data % 2 + tags;
    boolean rf64 = wide || plain >= WavReader.UNKNOWN;
    if (rf64 && coding.bigEndian()) {
      throw new IOException("big-endian WAV cannot hold " + data + " bytes");
    }
    ByteBuffer head = ByteBuffer.allocate(128 + padded).order(order);
    chunk(
            head,
            rf64 ? "RF64" : coding.bigEndian() ? "RIFX" : "RIFF",
            rf64 ? WavReader.UNKNOWN : plain)
        .put("WAVE".getBytes(US_ASCII));
    if (rf64) {
      chunk(head, "ds64", 28).putLong(plain + 36).putLong(data).putLong(frames).putInt(0);
    }
    chunk(head, "fmt ", format.length).put(Arrays.copyOf(format, padded));
    if (fact) {
      chunk(head, "fact", 4).putInt(frames);
    }
    chunk(head, "data", rf64 ? WavReader.UNKNOWN : data);
    out.write(head.array(), 0, head.position());
  }

  private static ByteBuffer chunk(ByteBuffer head, String name, long size) {
    return head.put(name.getBytes(US_ASCII)).putInt((int) size);
  }
}
