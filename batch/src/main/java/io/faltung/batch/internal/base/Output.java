package io.faltung.batch.internal.base;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A file that is being written, in which a header can be mended once the rest is known. */
public final class Output extends OutputStream {
  private final FileChannel channel;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private long position;

  Output(FileChannel channel) {
    this.channel = channel;
  }

  /** Returns a file that is deleted when it is closed. */
  public static Output temporary() throws IOException {
    return new Output(temporaryChannel());
  }

  /** Opens a new file that is deleted when it is closed, or on Unix at once. */
  public static FileChannel temporaryChannel() throws IOException {
    return FileChannel.open(
        Files.createTempFile("faltung-", ".tmp"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Returns how many bytes have been written. */
  public long position() {
    return position;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int count) throws IOException {
    if (count > buffer.remaining()) {
      flush();
    }
    if (count > buffer.remaining()) {
      put(position, bytes, from, count);
    } else {
      buffer.put(bytes, from, count);
    }
    position += count;
  }

  /** Discards all that was written from a place on. */
  public void rewind(long to) throws IOException {
    flush();
    channel.truncate(to);
    position = to;
  }

  /** Replaces bytes that have been written. */
  public void overwrite(long at, byte[] bytes) throws IOException {
    flush();
    put(at, bytes, 0, bytes.length);
  }

  private void put(long at, byte[] bytes, int from, int count) throws IOException {
    for (int done = 0; done < count; ) {
      done +=
          channel.write(
              ByteBuffer.wrap(bytes, from + done, Math.min(1 << 18, count - done)), at + done);
    }
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // It is allocated whole.
  public void flush() throws IOException {
    put(position - buffer.position(), buffer.array(), 0, buffer.position());
    buffer.clear();
  }

  /** Returns what has been written to a temporary file; closing either closes both. */
  public FileBytes written() throws IOException {
    flush();
    return new FileBytes(channel);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
