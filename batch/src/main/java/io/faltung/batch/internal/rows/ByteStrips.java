package io.faltung.batch.internal.rows;

import io.faltung.batch.internal.base.FileWork;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Strips of samples that are stored in one byte each. Blurred pictures stay bytes all the way. */
public final class ByteStrips {

  private ByteStrips() {}

  /** Gives rows as bytes. */
  @FunctionalInterface
  public interface Reader {
    /** Fills an array that holds just these rows. */
    void read(int first, int count, byte[] into, Buffers buffers) throws IOException;
  }

  /** What is done with a strip, which it may spoil; as {@link Strips.Stage}. */
  @FunctionalInterface
  public interface Stage {
    /** Returns what must be done in order. */
    Strips.@Nullable Turn prepare(byte[] samples, int first) throws IOException;
  }

  /** As {@link Strips#each}, with each strip encoded. */
  public static void each(
      Rows rows, boolean single, Encoder encoder, int grain, FileWork task, Stage stage)
      throws IOException {
    Reader direct = single && encoder.isPlainBytes() ? rows.rounded() : null;
    Reader reader =
        direct != null
            ? direct
            : (first, count, into, buffers) ->
                encoder.encode(
                    Strips.read(rows, first, count, buffers),
                    0,
                    into.length,
                    ByteBuffer.wrap(into),
                    0);
    Strips.share(
        rows,
        single,
        grain,
        task,
        (first, count, buffers) -> {
          byte[] samples = buffers.exactly(stage, rows.size(count));
          reader.read(first, count, samples, buffers);
          return stage.prepare(samples, first);
        });
  }
}
