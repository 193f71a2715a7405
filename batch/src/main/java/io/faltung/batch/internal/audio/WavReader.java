package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Walks a WAV file's chunks: plain, extensible, RF64 or big-endian, finished or not. */
final class WavReader {
  static final long UNKNOWN = 0xffff_ffffL;
  private static final int MOST_KEPT = 1 << 24;

  /** Some writers count the header among the samples. */
  private static final int LOST_BYTES = 64;

  /** These describe the samples as they were, so they are written anew or not at all. */
  private static final Set<String> REWRITTEN =
      Set.of(
          "ds64", "fmt ", "fact", "data", "PEAK", "levl", "MD5 ", "JUNK", "junk", "PAD ", "FLLR");

  private final FileBytes file;
  private final Task task;
  private final ByteOrder order;
  private final long declared;
  private final List<Sound.Chunk> chunks = new ArrayList<>();
  private byte[] format = {};
  private long wideSize = -1;
  private long dataAt = -1;
  private long dataSize;
  private long kept;

  private WavReader(FileBytes file, Task task, ByteOrder order) throws IOException {
    this.file = file;
    this.task = task;
    this.order = order;
    declared = Integer.toUnsignedLong(file.buffer(4, 4, order).getInt());
  }

  static boolean recognizes(String start) {
    return start.matches("(?s)(RIFF|RIFX|RF64|BW64)....WAVE.*");
  }

  static Source read(FileBytes file, Task task) throws IOException {
    String start = file.text(0, 12);
    if (!recognizes(start)) {
      throw new IOException(
          start.length() < 12
              ? "the file is empty or cut off"
              : "not a WAV, AIFF or FLAC recording");
    }
    WavReader reader =
        new WavReader(
            file, task, start.startsWith("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    reader.walk();
    return reader.describe(start.startsWith("64", 2));
  }

  private void walk() throws IOException {
    for (long at = 12, count = 0;
        isChunk(at) || (dataAt < 0 && at + 8 <= file.size() && file.text(at, 4).equals("data"));
        count++) {
      String name = file.text(at, 4);
      long size = size(at);
      if (count > 10_000) {
        throw new IOException("it has over 10,000 chunks");
      }
      if (name.equals("data") && dataAt < 0) {
        dataAt = at + 8;
        size = dataSize = samples(size == UNKNOWN && wideSize > 0 ? wideSize : size);
      } else if (name.equals("fmt ") && size >= 16 && size <= 1024) {
        format = file.bytes(at + 8, size);
      } else if (name.equals("ds64") && size >= 16) {
        wideSize = file.buffer(at + 16, 8, order).getLong();
      } else if (name.equals("data") && size > 0) {
        throw new IOException("it has a second chunk of samples, which cannot be kept");
      } else if (!REWRITTEN.contains(name) && kept + size > MOST_KEPT) {
        task.warn("the chunk '" + name + "' of " + size + " bytes is too large to carry over");
      } else if (!REWRITTEN.contains(name)) {
        chunks.add(new Sound.Chunk(name, file.bytes(at + 8, size)));
        kept += size;
      }
      at += 8 + size;
      at += isChunk(at) && !isChunk(at + 1) ? 0 : size % 2;
    }
    if (format.length == 0 || dataAt < 0) {
      throw new IOException(
          "the file is cut off or has no " + (format.length == 0 ? "format" : "data") + " chunk");
    }
  }

  private long size(long at) throws IOException {
    return Integer.toUnsignedLong(file.buffer(at + 4, 4, order).getInt());
  }

  private boolean isChunk(long at) throws IOException {
    return at + 8 <= file.size()
        && file.text(at, 4).matches("[ -~]{4}")
        && size(at) <= file.size() - at - 8;
  }

  /**
   * Returns how many bytes of samples there really are, where a recorder did not finish the header.
   */
  private long samples(long size) throws IOException {
    long left = file.size() - dataAt;
    // A writer on a pipe cannot go back, and leaves all ones, or sox's 0x7ffff000.
    if (size == UNKNOWN || (size > left && size >= 0x7fff_e000L && size <= 0x8000_0000L)) {
      return left;
    }
    long end = dataAt + size;
    boolean finished =
        size <= left
            && (left - size < 2
                || isChunk(end)
                || isChunk(end + size % 2)
                || file.text(end, 3).matches("ID3|TAG")
                || (declared + 8 == file.size() && size > 0 && left - size < 8));
    if (finished) {
      return size;
    }
    if (size - left > LOST_BYTES) {
      throw new IOException(
          "it is cut off: its header declares "
              + size
              + " bytes of samples, but "
              + left
              + " are there; 'sox --ignore-length' saves those as a whole file");
    }
    task.note(
        "its header declares "
            + size
            + " bytes of samples, but "
            + left
            + " are there; it was not finished, and those are filtered");
    return left;
  }

  private Source describe(boolean wide) throws IOException {
    ByteBuffer body = ByteBuffer.wrap(format).order(order);
    boolean extensible = body.getChar(0) == 0xfffe && format.length >= 40;
    int channels = body.getChar(2);
    int frame = body.getChar(12);
    int bits = body.getChar(14);
    if (channels == 0 || frame == 0 || body.getInt(4) == 0) {
      throw new IOException("the header gives no channels, no frame size or no sample rate");
    }
    int valid = extensible && body.getChar(18) > 0 ? Math.min(bits, body.getChar(18)) : bits;
    int bytes = frame / channels;
    Coding coding =
        Coding.of(
            extensible ? body.getInt(24) : body.getChar(0),
            bytes,
            usesPadding(bytes, valid) ? 8 * bytes : valid,
            order);
    if (frame % channels != 0 || bits == 0 || bits > 8 * coding.bytes()) {
      throw new IOException(
          "a frame of "
              + frame
              + " bytes cannot hold "
              + channels
              + " channels of "
              + bits
              + " bits");
    }
    return new Sound(coding, channels, Integer.toUnsignedLong(body.getInt(4)), wide, format, chunks)
        .source(file, dataAt, coding, dataSize / frame, task);
  }

  /**
   * Tells whether the first samples have bits set below those that the header calls valid. They are
   * sound, too.
   */
  private boolean usesPadding(int bytes, int valid) throws IOException {
    byte[] first = file.bytes(dataAt, Math.min(dataSize, 1 << 16));
    for (int at = 0; valid < 8 * bytes && at < first.length; at++) {
      int significance = order == ByteOrder.BIG_ENDIAN ? bytes - 1 - at % bytes : at % bytes;
      int padding = Math.max(0, Math.min(8, 8 * (bytes - significance) - valid));
      if ((first[at] & ((1 << padding) - 1)) != 0) {
        return true;
      }
    }
    return false;
  }
}
