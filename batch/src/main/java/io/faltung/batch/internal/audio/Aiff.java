package io.faltung.batch.internal.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** AIFF and AIFF-C, in PCM, floats, µ-law or A-law. It is read, and not written. */
public final class Aiff implements Coder {
  /** Creates the reader. */
  public Aiff() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("FORM") && start.startsWith("AIF", 8);
  }

  @Override
  public Source read(Task task) throws IOException {
    return Source.open(task, file -> read(file, task));
  }

  private Source read(FileBytes file, Task task) throws IOException {
    if (!recognizes(file.text(0, 12))) {
      throw new IOException("not a WAV, AIFF or FLAC recording");
    }
    ByteBuffer common = null;
    long start = -1;
    long declared = 0;
    Set<String> dropped = new TreeSet<>();
    InfoTags tags = new InfoTags();
    for (long at = 12, count = 0; at + 8 <= file.size() && count < 10_000; count++) {
      String name = file.text(at, 4);
      long size = Integer.toUnsignedLong(file.buffer(at + 4, 4, ByteOrder.BIG_ENDIAN).getInt());
      if (name.equals("COMM") && size >= 18) {
        common = file.buffer(at + 8, Math.min(size, 22), ByteOrder.BIG_ENDIAN);
      } else if (name.equals("SSND")) {
        declared = size;
        start =
            at + 16 + Integer.toUnsignedLong(file.buffer(at + 8, 4, ByteOrder.BIG_ENDIAN).getInt());
      } else if (InfoTags.holds(name) && size < 1 << 20) {
        tags.add(name, file.text(at + 8, (int) size));
      } else if (name.matches("[ -~]{4}") && !name.matches("FVER|FLLR|PEAK")) {
        dropped.add(name.strip());
      }
      at = name.equals("SSND") && size < 8 ? file.size() : at + 8 + size + size % 2;
    }
    if (common == null || start < 0) {
      throw new IOException("the file is cut off, or has no format or no samples");
    }
    if (!dropped.isEmpty()) {
      task.warn("its AIFF tags are not carried over: " + String.join(", ", dropped));
    }
    int channels = common.getChar(0);
    // The rate is an 80-bit float: a biased exponent, and 64 bits of mantissa.
    double rate = Math.scalb((double) (common.getLong(10) >>> 1), common.getChar(8) - 16383 - 62);
    if (channels == 0 || !(rate >= 1 && rate < 0x1p32)) {
      throw new IOException("the header gives no channels or no sample rate");
    }
    Coding stored =
        coding(
            file.text(8, 4).equals("AIFC") && common.limit() == 22
                ? ISO_8859_1.decode(common.slice(18, 4)).toString()
                : "NONE",
            common.getChar(6));
    long frames = Integer.toUnsignedLong(common.getInt(2));
    // A writer on a pipe cannot go back, and leaves sizes of zero, or sox's of nearly 2 GB.
    boolean unfinished =
        (frames == 0 && declared < 8) || (declared > file.size() && declared >= 0x7e00_0000L);
    if (unfinished && start <= file.size()) {
      frames = (file.size() - start) / ((long) channels * stored.bytes());
    }
    file.require(start, frames * channels * stored.bytes());
    Coding written =
        new Coding(
            stored.tag() == Coding.SIGNED_BYTES ? Coding.PCM : stored.tag(),
            stored.bytes(),
            false,
            stored.bits());
    return new Sound(written, channels, Math.round(rate), false, new byte[0], tags.chunks())
        .source(file, start, stored, frames, task);
  }

  private static Coding coding(String code, int bits) throws IOException {
    String name = code.toLowerCase(Locale.ROOT);
    int bytes = (bits + 7) / 8;
    return switch (name) {
      case "none", "twos", "in24", "in32", "sowt", "42ni", "42n1", "23ni" ->
          bytes == 1
              ? new Coding(Coding.SIGNED_BYTES, 1, true, 8)
              : Coding.of(
                  Coding.PCM,
                  bytes,
                  bits,
                  name.matches("sowt|\\d.*") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      case "raw " -> new Coding(Coding.PCM, 1, true, 8);
      case "fl32" -> new Coding(Coding.FLOAT, 4, true, 32);
      case "fl64" -> new Coding(Coding.FLOAT, 8, true, 64);
      case "ulaw" -> new Coding(Coding.MU_LAW, 1, true, 8);
      case "alaw" -> new Coding(Coding.A_LAW, 1, true, 8);
      default ->
          throw new IOException(
              "its samples are compressed, as '"
                  + name
                  + "'; PCM, floats, µ-law and A-law can be read");
    };
  }
}
