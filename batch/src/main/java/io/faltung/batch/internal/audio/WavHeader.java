package io.faltung.batch.internal.audio;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * What a WAV file says of its samples.
 *
 * @param order RIFX is big-endian, and the rest are not
 * @param wide whether it is RF64
 * @param format the body of the format chunk, as it stands
 * @param coding how a sample is stored
 * @param channels how many
 * @param rate frames a second
 * @param dataAt where the samples start
 * @param frames how many
 * @param others the chunks that say nothing of the samples, such as tags, as they stand
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is allocated whole, by bytes().
record WavHeader(
    ByteOrder order,
    boolean wide,
    byte[] format,
    Coding coding,
    int channels,
    long rate,
    long dataAt,
    int frames,
    byte[] others) {
  private static final long UNKNOWN = 0xffff_ffffL;
  private static final int MOST_KEPT = 1 << 24;
  private static final Set<String> REWRITTEN =
      Set.of("ds64", "fmt ", "fact", "data", "PEAK", "JUNK", "junk", "PAD ");

  static WavHeader read(SeekableByteChannel file, List<String> warnings) throws IOException {
    String start = new String(bytes(file, 0, 12).array(), StandardCharsets.ISO_8859_1);
    if (!start.matches("(?s)(RIFF|RIFX|RF64|BW64)....WAVE")) {
      throw new IOException("not a WAV file");
    }
    ByteOrder order = start.startsWith("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long declared = Integer.toUnsignedLong(bytes(file, 4, 4).order(order).getInt());
    ByteArrayOutputStream others = new ByteArrayOutputStream();
    ByteBuffer format = null;
    long wideSize = -1;
    long dataAt = -1;
    long dataSize = 0;
    for (long at = 12, chunks = 0; at + 8 <= file.size() && chunks < 10_000; chunks++) {
      ByteBuffer head = bytes(file, at, 8).order(order);
      String name = new String(head.array(), 0, 4, StandardCharsets.ISO_8859_1);
      long size = Integer.toUnsignedLong(head.getInt(4));
      long left = file.size() - at - 8;
      if (name.equals("data") && dataAt < 0) {
        size = size == UNKNOWN && wideSize > 0 ? wideSize : size;
        // A writer on a pipe cannot go back, and leaves all ones, nothing, or sox's 0x7ffff000.
        boolean open =
            size == UNKNOWN
                || (size == 0 && (declared <= at || declared == UNKNOWN))
                || (size > left && size >= 0x7fff_e000L && size <= 0x8000_0000L);
        if (!open && size > left) {
          throw new IOException(
              "the file is cut off: it declares " + size + " bytes of samples and has " + left);
        }
        size = open ? left : size;
        dataAt = at + 8;
        dataSize = size;
      } else if (size > left || !name.matches("[ -~]{4}")) {
        break;
      } else if (name.equals("fmt ") && size >= 16 && size <= 1024) {
        format = bytes(file, at + 8, (int) size).order(order);
      } else if (name.equals("ds64") && size >= 16) {
        wideSize = bytes(file, at + 16, 8).order(order).getLong();
      } else if (!REWRITTEN.contains(name) && others.size() + size > MOST_KEPT) {
        warnings.add("the chunk '" + name + "' of " + size + " bytes is too large to carry over");
      } else if (!REWRITTEN.contains(name)) {
        others.write(
            Arrays.copyOf(bytes(file, at, (int) size + 8).array(), (int) (size + 8 + size % 2)));
      }
      at += 8 + size + size % 2;
    }
    if (format == null || dataAt < 0) {
      throw new IOException(
          "the file is cut off or has no " + (format == null ? "format" : "data") + " chunk");
    }
    return describe(
        order, start.startsWith("64", 2), format, dataAt, dataSize, others.toByteArray());
  }

  private static WavHeader describe(
      ByteOrder order, boolean wide, ByteBuffer format, long dataAt, long dataSize, byte[] others)
      throws IOException {
    int tag =
        format.getChar(0) == 0xfffe && format.limit() >= 40 ? format.getInt(24) : format.getChar(0);
    int channels = format.getChar(2);
    int frame = format.getChar(12);
    int bits = format.getChar(14);
    if (channels == 0 || frame == 0 || format.getInt(4) == 0) {
      throw new IOException("the header gives no channels, no frame size or no sample rate");
    }
    Coding coding = Coding.of(tag, frame / channels, order);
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
    if (dataSize / frame > Integer.MAX_VALUE - 16) {
      throw new IOException(
          "a recording of " + dataSize / frame + " frames is over the limit of 2^31");
    }
    return new WavHeader(
        order,
        wide,
        format.array(),
        coding,
        channels,
        Integer.toUnsignedLong(format.getInt(4)),
        dataAt,
        (int) (dataSize / frame),
        others);
  }

  static ByteBuffer bytes(SeekableByteChannel file, long at, int count) throws IOException {
    return fill(file, at, ByteBuffer.allocate(count));
  }

  static ByteBuffer fill(SeekableByteChannel file, long at, ByteBuffer buffer) throws IOException {
    file.position(at);
    while (buffer.hasRemaining()) {
      if (file.read(buffer) < 0) {
        throw new IOException("the file is cut off at " + file.size() + " bytes");
      }
    }
    return buffer.flip();
  }

  int frameBytes() {
    return channels * coding.bytes();
  }

  /** Writes all that goes before the samples, in RF64 if they need it. */
  void writeStart(int count, OutputStream out) throws IOException {
    long data = (long) count * frameBytes();
    int padded = format.length + format.length % 2;
    boolean fact = !coding.isInteger();
    long plain = 4 + 8 + padded + (fact ? 12 : 0) + 8 + data + data % 2 + others.length;
    boolean rf64 = wide || plain >= UNKNOWN;
    if (rf64 && order == ByteOrder.BIG_ENDIAN) {
      throw new IOException("big-endian WAV cannot hold " + data + " bytes");
    }
    ByteBuffer head = ByteBuffer.allocate(128 + padded).order(order);
    chunk(
            head,
            rf64 ? "RF64" : order == ByteOrder.BIG_ENDIAN ? "RIFX" : "RIFF",
            rf64 ? UNKNOWN : plain)
        .put("WAVE".getBytes(StandardCharsets.US_ASCII));
    if (rf64) {
      chunk(head, "ds64", 28).putLong(plain + 36).putLong(data).putLong(count).putInt(0);
    }
    chunk(head, "fmt ", format.length).put(Arrays.copyOf(format, padded));
    if (fact) {
      chunk(head, "fact", 4).putInt(count);
    }
    chunk(head, "data", rf64 ? UNKNOWN : data);
    out.write(head.array(), 0, head.position());
  }

  void writeEnd(int count, OutputStream out) throws IOException {
    out.write(new byte[(int) ((long) count * frameBytes() % 2)]);
    out.write(others);
  }

  private static ByteBuffer chunk(ByteBuffer head, String name, long size) {
    return head.put(name.getBytes(StandardCharsets.US_ASCII)).putInt((int) size);
  }
}
