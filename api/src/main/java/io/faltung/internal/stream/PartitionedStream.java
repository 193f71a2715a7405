package io.faltung.internal.stream;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.fft.internal.ExactTile;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.plan.Domain;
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

  private final int taps;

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
  private long[] wide = {};

  PartitionedStream(StreamFilter<A> filter) {
    this.domain = filter.domain();
    this.storage = domain.storage();

    this.taps = filter.taps();

    longestPiece = (int) Math.min(1 << 28, Math.max(1 << 18, 8L * taps));
    history = storage.allocateLike(filter.kernel(), 0);
    whole = new Part(0, filter);
    IntegerElements<A> type = domain.elements().integers();
    safePeak =
        type != null && type.modulus() == 0
            ? type.greatest()
                / (1 + 0x1p-20)
                / ExactTile.sumOfMagnitudes(integers(filter.kernel(), 0, taps))
            : Double.POSITIVE_INFINITY;
    // The parts' errors add up.
    double tolerance =
        filter.tolerance() / (1 + Integer.SIZE - Integer.numberOfLeadingZeros((taps - 1) / HEAD));
    parts.add(new Part(0, filter.part(0, 1, HEAD, tolerance)));
    for (long first = HEAD; first < taps; first *= 2) {
      parts.add(
          new Part(
              (int) first,
              filter.part((int) first, 1, (int) Math.min(first, taps - first), tolerance)));
    }
  }

  @Override
  public void push(A chunk, int count, A out) {
    for (int done = 0; done < count; ) {
      int piece = Math.min(longestPiece, count - done);
      append(chunk, done, piece);
      if (Double.isFinite(safePeak)) {
        long[] samples = integers(chunk, done, piece);
        for (int i = 0; i < piece; i++) {
          peak = Math.max(peak, Math.abs((double) samples[i]));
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
    wide = wide.length < count ? new long[count] : wide;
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

  /** A run of taps, with its plans and the outputs that it has computed ahead. */
  private final class Part {
    private final int first;
    private final int length;
    private final PlannedWindows<A> plans;
    private @Nullable A ahead;
    private long aheadFrom;

    Part(int first, StreamFilter<A> own) {
      this.first = first;
      length = own.taps();
      plans = new PlannedWindows<>(own, 1);
    }

    /** Returns this part's share of some outputs, when the history ends at sample {@code now}. */
    A compute(long from, int count, long now) {
      long begin = Math.max(0, from - first - length + 1);
      int n = (int) (Math.min(now, from - first + count) - begin);
      if (n <= 0) {
        return storage.allocateLike(
            history, count); // Only sum-product parts start before the signal.
      }
      return plans.compute(
          history, held - (int) (now - begin), n, (int) (from - first - begin), count);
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
}
