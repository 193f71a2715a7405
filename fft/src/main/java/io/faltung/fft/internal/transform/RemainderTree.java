package io.faltung.fft.internal.transform;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.Butterflies;

/**
 * A transform of a power of two, on {@link Butterflies}, complex or modular. It walks the tree
 * depth first, so that each subtree is split, multiplied and joined while it is in cache, whatever
 * the cache's size.
 *
 * @param <A> the array
 * @param leaves the butterflies
 * @param n the number of coefficients, at least two vectors
 * @param twiddles see {@link Twiddles}
 * @param offset where this tree starts in a block
 */
public record RemainderTree<A>(Butterflies<A> leaves, int n, A twiddles, int offset) {
  /**
   * Subtrees of at most this many vectors are done level by level, within the first-level cache.
   */
  static final int SMALL = 64;

  /** The vectors in one call of a leaf. Small, often-called leaves are compiled soonest. */
  static final int STEP = 64;

  /** The coefficients from which a subtree is worth sharing between threads. */
  static final int SHARED_FROM = 1 << 16;

  private static final int PIECES = 8;

  /** What is done to a spectrum, a small subtree at a time. */
  public interface Stage<A> {
    /** Tells whether the block holds samples, and so is transformed first. */
    boolean splits();

    /** Tells whether the block is transformed back afterwards. */
    boolean joins();

    /** Works on some coefficients of a tree whose data starts at {@code base}. */
    void apply(RemainderTree<A> tree, A data, int base, int from, int to, Scratch scratch);
  }

  void walk(A data, int blockBase, Stage<A> stage, Scratch scratch, int threads) {
    walk(data, blockBase + offset, 0, n, stage, scratch, n >= SHARED_FROM ? threads : 1);
  }

  private void walk(
      A data, int base, int at, int length, Stage<A> stage, Scratch scratch, int threads) {
    int lanes = leaves.lanes();
    int levels = 2 - Integer.numberOfTrailingZeros(length / lanes) % 2;
    if (levels == 2 && length <= SMALL * lanes) {
      small(data, base, at, length, stage, scratch);
      return;
    }
    if (threads > 1) {
      shared(data, base, at, length, levels, stage, threads);
      return;
    }
    if (length >= SHARED_FROM) {
      Workers.checkInterrupt();
    }
    int part = length >> levels;
    if (stage.splits()) {
      level(data, base, true, levels, part, at >> levels, (at + length) >> levels);
    }
    for (int child = at; child < at + length; child += part) {
      walk(data, base, child, part, stage, scratch, 1);
    }
    if (stage.joins()) {
      level(data, base, false, levels, part, at >> levels, (at + length) >> levels);
    }
  }

  private void shared(
      A data, int base, int at, int length, int levels, Stage<A> stage, int threads) {
    int part = length >> levels;
    if (stage.splits()) {
      levelInPieces(data, base, true, levels, part, at >> levels, threads);
    }
    int each = part >= SHARED_FROM ? threads >> levels : 1;
    Workers.share(
        1 << levels, threads, s -> i -> walk(data, base, at + i * part, part, stage, s, each));
    if (stage.joins()) {
      levelInPieces(data, base, false, levels, part, at >> levels, threads);
    }
  }

  private void levelInPieces(
      A data, int base, boolean splits, int levels, int part, int first, int threads) {
    int piece = part / PIECES;
    Workers.share(
        PIECES,
        threads,
        s ->
            i ->
                level(
                    data, base, splits, levels, part, first + i * piece, first + (i + 1) * piece));
  }

  private void small(A data, int base, int at, int length, Stage<A> stage, Scratch scratch) {
    int lanes = leaves.lanes();
    int end = at + length;
    for (int part = stage.splits() ? length >> 2 : 0; part >= lanes; part >>= 2) {
      level(data, base, true, 2, part, at >> 2, end >> 2);
    }
    stage.apply(this, data, base, at, end, scratch);
    for (int part = stage.joins() ? lanes : length; part < length; part <<= 2) {
      level(data, base, false, 2, part, at >> 2, end >> 2);
    }
  }

  private void level(A data, int base, boolean split, int levels, int part, int first, int end) {
    int shift = Integer.numberOfTrailingZeros(part);
    int step = STEP * leaves.lanes();
    for (int from = first; from < end; from += step) {
      int to = Math.min(end, from + step);
      if (split && levels == 2) {
        leaves.split4(data, base, n, twiddles, shift, from, to);
      } else if (split) {
        leaves.split2(data, base, n, twiddles, shift, from, to);
      } else if (levels == 2) {
        leaves.join4(data, base, n, twiddles, shift, from, to);
      } else {
        leaves.join2(data, base, n, twiddles, shift, from, to);
      }
    }
  }

  /**
   * Returns where a coefficient lies in the extension of a whole block, which is twice as long as
   * the block.
   */
  public int extendedAt(int coefficient) {
    return 2 * offset + leaves.extension() * coefficient;
  }
}
