package io.faltung.internal.exact;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Cost;
import io.faltung.simd.internal.BitLeaves;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A run of the or-and product of two bit strings: the denser, shifted once for each bit of the
 * other.
 */
final class ShiftAndOr {

  private final BitLeaves leaves = Providers.chosen().bits();
  private final BlockLeaf<long[]> leaf = leaves.block();
  private final int block = BlockLeaf.VECTORS * leaves.lanes();
  private final int denseWords;

  /** The denser string, with a block of zeros on either side. */
  private final long[] dense;

  /**
   * For each bit of the sparser string, from the last, the bit of the denser that output 0 reads.
   */
  private final int[] offsets;

  ShiftAndOr(long[] a, long[] b, int start) {
    boolean firstIsDenser = BitStrings.count(a) >= BitStrings.count(b);
    long[] denser = firstIsDenser ? a : b;
    int[] positions = BitStrings.positions(firstIsDenser ? b : a);
    denseWords = denser.length;
    dense = new long[denseWords + 2 * block + 2];
    System.arraycopy(denser, 0, dense, block, denseWords);
    offsets = new int[positions.length];
    Arrays.setAll(offsets, t -> start - positions[positions.length - 1 - t]);
  }

  /**
   * Returns {@code preset} or the product, or null once it has taken more than its budget of work.
   */
  long @Nullable [] orInto(long[] preset, double budgetNanos, int threads) {
    int blocks = Shapes.ceilDiv(preset.length, block);
    long[] out = Arrays.copyOf(preset, blocks * block);
    Arrays.fill(out, preset.length, out.length, -1);
    AtomicLong left = new AtomicLong((long) (budgetNanos / Cost.SHIFT_STEP.nanos()));
    Workers.share(
        blocks,
        (long) blocks * Math.min(offsets.length, 1024) > 50_000 ? threads : 1,
        scratch ->
            i -> {
              if (left.get() >= 0) {
                left.addAndGet(-fill(out, i * block));
              }
            });
    return left.get() < 0 ? null : out;
  }

  /**
   * Shifts that cover the whole block go first, because they fill it soonest. Returns the steps
   * taken.
   */
  private long fill(long[] out, int at) {
    int touching = firstFrom(64L * (-at - block));
    int covering = firstFrom(-64L * at);
    int leaving = Math.max(covering, firstFrom(64L * (denseWords - at - block)));
    int gone = Math.max(leaving, firstFrom(64L * (denseWords - at)));
    return (long) apply(out, at, covering, leaving)
        + apply(out, at, leaving, gone)
        + apply(out, at, touching, covering);
  }

  /** Ors some shifts into a block until it is full, and returns how many that took. */
  private int apply(long[] out, int at, int first, int end) {
    int done = first;
    while (done < end && !isFull(out, at)) {
      int next = done + Math.min(end - done, Math.max(32, (done - first) / 2));
      leaf.accumulate(dense, block + at, 0, offsets, dense, done, next, out, at, 0, true);
      done = next;
    }
    return done - first;
  }

  private boolean isFull(long[] out, int at) {
    for (int word = at; word < at + block; word++) {
      if (out[word] != -1) {
        return false;
      }
    }
    return true;
  }

  /** Returns the first shift whose offset is at least this. */
  private int firstFrom(long offset) {
    int found =
        Arrays.binarySearch(
            offsets, (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, offset)));
    return found < 0 ? ~found : found;
  }
}
