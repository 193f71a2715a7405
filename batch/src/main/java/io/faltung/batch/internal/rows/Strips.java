package io.faltung.batch.internal.rows;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.core.internal.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Takes rows through a file's threads. Each reads, filters and encodes a strip by itself and then
 * waits for its turn to write, so that those overlap. Strips are cut by the shape and the kernels'
 * reach alone, so neither threads nor memory can change a result.
 */
public final class Strips {
  /** A strip this large stays in cache. */
  private static final int SMALL = 1 << 18;

  /** Beyond this, a strip grows only to be as thick as its overlap. */
  private static final int LARGE = 1 << 22;

  private static final int PATIENCE_MILLIS = 20;

  /** What is done with a strip. */
  @FunctionalInterface
  public interface Stage {
    /**
     * Does what any thread may do at any time, and returns what must be done in order; null, for
     * every strip, if nothing must.
     */
    @Nullable Turn prepare(Values values, int first, int count, Buffers buffers) throws IOException;
  }

  /** What is done with a strip after those before it. */
  @FunctionalInterface
  public interface Turn {
    /** Writes the strip. */
    void take() throws IOException;
  }

  /** A stage that reads its strip by itself. */
  @FunctionalInterface
  interface Work {
    @Nullable Turn prepare(int first, int count, Buffers buffers) throws IOException;
  }

  private final Rows rows;
  private final Work stage;
  private final int strip;
  private final int count;

  private int turn;
  private boolean failed;

  private Strips(Rows rows, Work stage, int strip) {
    this.rows = rows;
    this.stage = stage;
    this.strip = strip;
    count = (int) ((rows.rows() + (long) strip - 1) / strip);
  }

  /**
   * Returns how many rows to read at once: few for the cache, many beside their overlap, and whole
   * grains.
   */
  public static int rowsAtOnce(Rows rows, int grain) {
    long width = Math.max(1, rows.width());
    long wanted =
        Math.max(
            SMALL / width,
            Math.max(rows.reach(), Math.min(LARGE / width, (width <= 32 ? 6 : 4) * rows.reach())));
    long parts = Math.max(1, (rows.rows() + wanted - 1) / Math.max(1, wanted));
    return (int) Math.max(grain, ((rows.rows() + parts - 1) / parts + grain - 1) / grain * grain);
  }

  /**
   * Gives a stage every strip.
   *
   * @param single whether to work in floats
   * @param grain every strip but the last has a multiple of this many rows
   */
  public static void each(Rows rows, boolean single, int grain, FileWork task, Stage stage)
      throws IOException {
    share(
        rows,
        single,
        grain,
        task,
        (first, count, buffers) ->
            stage.prepare(read(rows, first, count, buffers), first, count, buffers));
  }

  static Values read(Rows rows, int first, int count, Buffers buffers) throws IOException {
    Values values = buffers.values(Strips.class, rows.size(count));
    if (values.length() > 0) {
      rows.read(first, count, values, 0, buffers);
    }
    return values;
  }

  static void share(Rows rows, boolean single, int grain, FileWork task, Work stage)
      throws IOException {
    Strips strips = new Strips(rows, stage, rowsAtOnce(rows, grain));
    double share =
        (single ? 4 : 8) * (rows.held(strips.strip) + 1.25 * strips.strip * rows.width())
            + (1 << 20);
    int workers =
        Math.max(1, Math.min(Math.min(task.threads(), strips.count), task.memory().howMany(share)));
    task.memory().reserve(workers * share);
    try {
      Workers.share(
          strips.count,
          workers,
          scratch -> {
            Buffers buffers = new Buffers(single, task.threads() / workers);
            return index -> strips.work(index, buffers);
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Writes rows as their samples one after another. */
  public static void write(
      Rows rows,
      boolean single,
      Encoder encoder,
      int bytesEach,
      ByteOrder order,
      FileWork task,
      OutputStream out)
      throws IOException {
    each(
        rows,
        single,
        1,
        task,
        (values, first, count, buffers) ->
            () -> {
              // Encoding in pieces, in its turn, costs a worker no second copy of its strip.
              int piece = 1 << 15;
              byte[] bytes = buffers.bytes(Strips.class, piece * bytesEach);
              for (int done = 0; done < values.length(); done += piece) {
                int run = Math.min(piece, values.length() - done);
                encoder.encode(values, done, run, ByteBuffer.wrap(bytes).order(order), 0);
                out.write(bytes, 0, run * bytesEach);
              }
            });
  }

  private void work(int index, Buffers buffers) {
    boolean done = false;
    try {
      int first = index * strip;
      Turn last = stage.prepare(first, Math.min(strip, rows.rows() - first), buffers);
      if (last != null && awaitTurn(index)) {
        last.take();
      }
      done = true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      passTurn(done);
    }
  }

  private synchronized boolean awaitTurn(int index) {
    while (turn < index && !failed) {
      try {
        // A strip that is cancelled before it starts never takes its turn.
        Workers.checkInterrupt();
        wait(PATIENCE_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("interrupted");
      }
    }
    return !failed;
  }

  private synchronized void passTurn(boolean done) {
    turn++;
    failed |= !done;
    notifyAll();
  }
}
