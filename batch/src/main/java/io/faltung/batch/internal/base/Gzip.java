package io.faltung.batch.internal.base;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/** Files that are compressed whole. */
public final class Gzip {
  private Gzip() {}

  /** Tells whether a file that starts so, a byte a character, is one. */
  public static boolean recognizes(String start) {
    return start.startsWith("\u001f\u008b");
  }

  /** Tells from the start of a file how long it can be. */
  @FunctionalInterface
  public interface Length {
    /** Returns the most bytes that are of use; 0 if it is in another format. */
    long of(FileBytes start) throws IOException;
  }

  /**
   * Opens a file, or if it is compressed a temporary one with as much of its content as is of use.
   */
  public static FileBytes open(Path file, Limits limits, Length length) throws IOException {
    FileBytes stored = new FileBytes(file);
    if (!recognizes(stored.text(0, 2))) {
      return stored;
    }
    stored.close();
    Output expanded = Output.temporary();
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = new GZIPInputStream(raw, 1 << 16)) {
      byte[] piece = new byte[1 << 16];
      expanded.write(in.readNBytes(piece.length));
      long most = length.of(expanded.written());
      // Reading a little further reaches the stream's checksum.
      for (int got = in.read(piece);
          got >= 0 && expanded.position() - piece.length <= most;
          got = in.read(piece)) {
        limits.requireExpanded((double) expanded.position() + got);
        expanded.write(piece, 0, got);
      }
      limits.requireExpanded((double) expanded.position());
      return expanded.written();
    } catch (IOException e) {
      expanded.close();
      throw e instanceof EOFException || e instanceof ZipException
          ? new IOException("its gzip stream is cut off or damaged")
          : e;
    }
  }

  /** Writes a file that is made whole first, since its writer may go back to mend it. */
  public static void write(AtomicFile.Content content, OutputStream out) throws IOException {
    try (Output plain = Output.temporary();
        Fast packed = new Fast(out)) {
      content.writeTo(plain);
      plain.written().copy(0, plain.position(), packed);
      packed.finish();
    }
  }

  /** Measurements gain little from more effort. Closing this leaves its stream open. */
  private static final class Fast extends GZIPOutputStream {
    Fast(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }

    @Override
    public void close() {
      def.end();
    }
  }
}
