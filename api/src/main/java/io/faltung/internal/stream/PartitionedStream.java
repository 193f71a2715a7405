package io.faltung.internal.stream;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.fft.internal.ExactTile;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.PreparedJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One channel of adjacent samples, through a long kernel. Each push gives as many outputs as it has
 * samples.
 *
 * @param <A> the array
 */
final class PartitionedStream<A> implements FrameStream<A> {
  /**
   * Short pushes cut a long kernel into a head of this many taps and parts that double in length.
   */
  private static final int HEAD = 128;

  /** Shorter kernels gain nothing from parts. */
  static final int FEWEST_TAPS = 16 * HEAD;

  private final Domain<A> domain;
  private final Storage<A> storage;
  private final A kernel;
  private final int taps;
  private final Approach approach;
  private final int threads;
  private final double tolerance;
  private final int longestPiece;
  private final Part whole;
  private final List<Part> parts = new ArrayList<>();
  private A history;
  private int capacity;
  private int held;
  private long time;

  /** Integers go in parts only while the samples so far show that no part's sum can overflow. */
  private final double safePeak;

  private double peak;

  PartitionedStream(StreamFilter<A> filter, A kernel, int taps) {
    this.domain = filter.domain();
    this.storage = domain.storage();
    this.kernel = kernel;
    this.taps = taps;
    this.approach = filter.approach();
    this.threads = filter.threads();
    longestPiece = (int) Math.min(1 << 28, Math.max(1 << 18, 8L * taps));
    history = storage.allocateLike(kernel, 0);
    whole = new Part(0, taps);
    IntegerElements<A> type = domain.elements().integers();
    safePeak =
        type != null && type.modulus() == 0
            ? type.greatest() / (1 + 0x1p-20) / ExactTile.sumOfMagnitudes(integers(kernel, 0, taps))
            : Double.POSITIVE_INFINITY;
    parts.add(new Part(0, HEAD));
    for (long first = HEAD; first < taps; first *= 2) {
      parts.add(new Part((int) first, (int) Math.min(first, taps - first)));
    }
    // The parts' errors add up.
    this.tolerance = filter.tolerance() / parts.size();
  }

  @Override
  public void push(A chunk, int count, A out) {
    for (int done = 0; done < count; ) {
      int piece = Math.min(longestPiece, count - done);
      append(chunk, done, piece);
      if (Double.isFinite(safePeak)) {
        for (long sample : integers(chunk, done, piece)) {
          peak = Math.max(peak, Math.abs((double) sample));
        }
      }
      boolean partitioned = piece < taps / 8 && peak <= safePeak;
      storage.move(
          (partitioned ? parts.get(0) : whole).compute(time, piece, time + piece),
          0,
          1,
          out,
          done,
          piece);
      for (int i = 1; partitioned && i < parts.size(); i++) {
        parts.get(i).addTo(out, done, piece);
      }
      time += piece;
      done += piece;
    }
  }

  @Override
  public void finish(A out) {
    storage.move(whole.compute(time, taps - 1, time), 0, 1, out, 0, taps - 1);
  }

  private long[] integers(A values, int from, int count) {
    long[] wide = new long[count];
    Objects.requireNonNull(domain.elements().integers()).widen(values, from, 1, wide, 0, count);
    return wide;
  }

  private void append(A chunk, int from, int count) {
    if (count > capacity - held) {
      int kept = Math.min(held, taps - 1);
      int needed = Shapes.length(2L * kept + count);
      A moved = needed > capacity ? storage.allocateLike(chunk, needed) : history;
      storage.move(history, held - kept, 1, moved, 0, kept);
      history = moved;
      capacity = Math.max(capacity, needed);
      held = kept;
    }
    storage.move(chunk, from, 1, history, held, count);
    held += count;
  }

  /** A run of taps, with the plan that it last used and the outputs that it has computed ahead. */
  private final class Part {
    private final int first;
    private final int length;
    private @Nullable Prepared<A> last;
    private @Nullable A ahead;
    private long aheadFrom;

    Part(int first, int length) {
      this.first = first;
      this.length = length;
    }

    /** Returns this part's share of some outputs, when the history ends at sample {@code now}. */
    A compute(long from, int count, long now) {
      long begin = Math.max(0, from - first - length + 1);
      int n = (int) (Math.min(now, from - first + count) - begin);
      if (n <= 0) {
        return storage.allocateLike(
            history, count); // Only sum-product parts start before the signal.
      }
      int start = (int) (from - first - begin);
      Prepared<A> prepared = last;
      if (prepared == null
          || prepared.n != n
          || prepared.start != start
          || prepared.count != count) {
        A own = storage.allocateLike(kernel, length);
        storage.move(kernel, first, 1, own, 0, length);
        Geometry geometry =
            new Geometry(
                new int[] {n},
                new int[] {length},
                new int[] {start},
                new int[] {count},
                Boundary.ZERO);
        prepared =
            new Prepared<>(
                n,
                start,
                count,
                PreparedJob.of(Job.of(domain, geometry, own, approach).within(tolerance), threads),
                storage.allocateLike(history, n),
                storage.allocateLike(history, count));
        last = prepared;
      }
      storage.move(history, held - (int) (now - begin), 1, prepared.samples, 0, n);
      prepared.job.convolve(prepared.samples, prepared.out);
      return prepared.out;
    }

    /**
     * Taps from {@code first} on need no sample newer than that, so as many outputs can be made
     * ahead.
     */
    void addTo(A out, int at, int count) {
      for (int done = (int) Math.max(0, Math.min(count, first - time)); done < count; ) {
        long next = time + done;
        if (ahead == null || next >= aheadFrom + first) {
          ahead = compute(next, first, time + count);
          aheadFrom = next;
        }
        int run = (int) Math.min(count - done, aheadFrom + first - next);
        Objects.requireNonNull(domain.adder())
            .move(ahead, (int) (next - aheadFrom), 1, out, at + done, run);
        done += run;
      }
    }
  }

  /**
   * A plan for n samples and some outputs from a start, with the arrays that it reads and writes.
   */
  private record Prepared<A>(int n, int start, int count, PreparedJob<A> job, A samples, A out) {}
}
