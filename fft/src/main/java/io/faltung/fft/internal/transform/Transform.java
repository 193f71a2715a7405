package io.faltung.fft.internal.transform;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.FourierLeaves;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transform of a block, in three parts: forward, some {@link RemainderTree.Stage} on the
 * spectrum, and inverse. Blocks multiply as polynomials whose overflow wraps round, with or without
 * a change of sign; callers keep only the outputs that no term has wrapped into.
 *
 * <p>The halves of a real block are the parts of a complex one modulo xⁿ − i. Its size is 1, 3 or 5
 * times a power of two: a first level splits it into that many trees.
 *
 * @param <A> the array
 */
public final class Transform<A> {
  private static final int SMALLEST = 64;

  /** Below this size, a first level of three or five costs more than it saves. */
  private static final int UNEVEN_FROM = 2048;

  /** How a block is held. */
  public final Storage<A> storage;

  /** The elements of a block. */
  public final int size;

  /** What makes the inverse undo the forward transform. */
  public final double scale;

  private final List<RemainderTree<A>> trees;
  private final @Nullable FirstLevel<A> first;

  /** Splits a block into the remainders that its trees start from, or joins them again. */
  interface FirstLevel<A> {
    /** Does some coefficients of every tree. */
    void apply(A block, int base, boolean split, int from, int to);
  }

  /** Creates one from its trees, which a first level feeds if there are several. */
  public Transform(
      Storage<A> storage,
      int size,
      double scale,
      List<RemainderTree<A>> trees,
      @Nullable FirstLevel<A> first) {
    this.storage = storage;
    this.size = size;
    this.scale = scale;
    this.trees = trees;
    this.first = first;
  }

  /** Returns the least power of two that a block of this many elements can have. */
  public static long powerOfTwo(long used) {
    return Math.max(SMALLEST, Long.highestOneBit(2 * used - 1));
  }

  /** Returns the least size that a real block of this many elements can have. */
  public static long size(long used) {
    long power = powerOfTwo(used);
    return power <= UNEVEN_FROM || used > power / 4 * 3
        ? power
        : used > power / 8 * 5 ? power / 4 * 3 : power / 8 * 5;
  }

  /** Returns the transform of real blocks of a size that {@link #size} gives. */
  public static <A> Transform<A> real(RealStorage<A> type, int size) {
    FourierLeaves<A> leaves = Providers.chosen().fourier(type);
    int n = Integer.lowestOneBit(size) / 2;
    int count = size / 2 / n;
    int nodes = n / leaves.lanes();
    List<RemainderTree<A>> trees = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      // Tree t holds the remainder modulo xⁿ less the t-th root of i.
      double turn = (t + 0.25) / count;
      trees.add(new RemainderTree<>(leaves, n, Twiddles.complex(nodes, turn, type), 2 * n * t));
    }
    FirstLevel<A> first =
        (block, base, splits, from, to) -> {
          if (splits) {
            leaves.splitOdd(block, base, n, count, from, to);
          } else {
            leaves.joinOdd(block, base, n, count, from, to);
          }
        };
    return new Transform<>(type, size, 1.0 / nodes / count, trees, count == 1 ? null : first);
  }

  /** Returns the trees, which between them hold a block's spectrum. */
  public List<RemainderTree<A>> trees() {
    return trees;
  }

  /** Returns the elements in a vector. */
  public int lanes() {
    return trees.get(0).leaves().lanes();
  }

  /** Takes the block that starts at {@code base} through a stage. */
  public void run(A block, int base, RemainderTree.Stage<A> stage, Scratch scratch, int threads) {
    if (first != null && stage.splits()) {
      firstLevel(first, block, base, true, threads);
    }
    for (int t = 0; t < trees.size(); t++) {
      trees.get(t).walk(block, base, stage, scratch, threads);
    }
    if (first != null && stage.joins()) {
      firstLevel(first, block, base, false, threads);
    }
  }

  private void firstLevel(FirstLevel<A> level, A block, int base, boolean split, int threads) {
    int n = trees.get(0).n();
    int step = Math.min(n, RemainderTree.STEP * lanes());
    if (threads > 1 && n >= RemainderTree.SHARED_FROM) {
      Workers.share(
          n / step,
          threads,
          scratch -> i -> level.apply(block, base, split, i * step, (i + 1) * step));
      return;
    }
    for (int from = 0; from < n; from += step) {
      if (from % RemainderTree.SHARED_FROM == 0) {
        Workers.checkInterrupt();
      }
      level.apply(block, base, split, from, from + step);
    }
  }
}
