package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.base.Limits;
import io.faltung.core.internal.Workers;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the JPEG of a batch's next job while this one runs, because a decoder uses only one core.
 *
 * <p>The job still reads its file itself, and takes these samples only if it finds the very same
 * bytes. So it does not matter if an earlier job rewrites the file, and any failure is left for the
 * job to meet and report.
 */
public final class JpegReadAhead {
  /**
   * A picture that waits lies outside the jobs' budget of memory, so it must be small beside it.
   */
  private static final long MOST_BYTES = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 16);

  private static final Limits LIMITS = new Limits(MOST_BYTES / 4, 0, MOST_BYTES / 4);

  private static @Nullable CompletableFuture<SoftReference<Decoded>> thisJobs;
  private static @Nullable CompletableFuture<SoftReference<Decoded>> nextJobs;

  private record Decoded(byte[] file, byte[] samples) {}

  private JpegReadAhead() {}

  /**
   * Says that a job is about to start, and drops what the one before it did not take.
   *
   * @param nextInput the file that the job after it is likely to read, if that is known
   */
  public static synchronized void advance(@Nullable String nextInput) {
    if (thisJobs != null) {
      // Waiting keeps jobs that fail at once from starting ever more decoders.
      thisJobs.join();
    }
    thisJobs = nextJobs;
    nextJobs =
        nextInput == null
            ? null
            : CompletableFuture.supplyAsync(
                () -> decode(nextInput), work -> Workers.inBackground("faltung-read-ahead", work));
  }

  private static SoftReference<Decoded> decode(String name) {
    try {
      // Reading a pipe would use it up.
      byte[] file = Files.isRegularFile(Path.of(name)) ? LIMITS.read(Path.of(name)) : new byte[0];
      Bitmap bitmap = new JpegSegments(file, new FileWork(1), LIMITS).decodeToRgb();
      return new SoftReference<>(new Decoded(file, (byte[]) bitmap.data()));
    } catch (IOException | RuntimeException | OutOfMemoryError leftToTheJob) {
      return new SoftReference<>(null);
    }
  }

  /** Returns the samples of a file, once, if they were decoded ahead; otherwise null. */
  static byte @Nullable [] take(byte[] file) {
    CompletableFuture<SoftReference<Decoded>> ahead;
    synchronized (JpegReadAhead.class) {
      ahead = thisJobs;
      thisJobs = null;
    }
    Decoded decoded = ahead == null ? null : ahead.join().get();
    return decoded != null && Arrays.equals(decoded.file, file) ? decoded.samples : null;
  }
}
