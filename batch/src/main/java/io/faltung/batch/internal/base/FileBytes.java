package io.faltung.batch.internal.base;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** An open file whose bytes any thread can read, at any place. */
public final class FileBytes implements Closeable {
  /** The JDK copies through a native buffer as large as the request, and keeps it. */
  private static final int PIECE = 1 << 18;

  private final FileChannel channel;
  private final long size;

  /** Opens a file. */
  public FileBytes(Path path) throws IOException {
    this(FileChannel.open(path));
  }

  FileBytes(FileChannel channel) throws IOException {
    this.channel = channel;
    size = channel.size();
  }

  /** Returns the file's length. */
  public long size() {
    return size;
  }

  /** Returns some bytes, or throws if the file ends before them. */
  public byte[] bytes(long at, long count) throws IOException {
    require(at, count);
    if (count > Integer.MAX_VALUE - 16) {
      throw new IOException("a part of " + count + " bytes is beyond Java's largest array");
    }
    byte[] bytes = new byte[(int) count];
    read(at, bytes, 0, bytes.length);
    return bytes;
  }

  /** Returns some bytes as a buffer in this order. */
  public ByteBuffer buffer(long at, long count, ByteOrder order) throws IOException {
    return ByteBuffer.wrap(bytes(at, count)).order(order);
  }

  /** Returns some bytes, or as many as there are, each as one character. */
  public String text(long at, int count) throws IOException {
    return new String(bytes(at, Math.min(count, size - at)), ISO_8859_1);
  }

  /** Fills part of an array. */
  public void read(long at, byte[] into, int from, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int got =
          channel.read(
              ByteBuffer.wrap(into, from + done, Math.min(PIECE, count - done)), at + done);
      if (got < 0) {
        throw cutOff();
      }
      done += got;
    }
  }

  /** Throws unless the file has these bytes. */
  public void require(long at, long count) throws IOException {
    if (at < 0 || count < 0 || count > size - at) {
      throw cutOff();
    }
  }

  /** Copies some bytes out. */
  public void copy(long at, long count, OutputStream out) throws IOException {
    for (long done = 0; done < count; done += PIECE) {
      out.write(bytes(at + done, Math.min(PIECE, count - done)));
    }
  }

  private IOException cutOff() {
    return new IOException("the file is cut off at " + size + " bytes");
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
