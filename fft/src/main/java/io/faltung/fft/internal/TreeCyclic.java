package io.faltung.fft.internal;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.Butterflies;
import org.jspecify.annotations.Nullable;

/**
 * Block products on {@link Butterflies}, complex or modular. It walks the tree depth first, and
 * multiplies and joins each subtree while that is still in cache, whatever the cache's size.
 */
final class TreeCyclic<A> implements Cyclic<A> {
  /**
   * Subtrees of at most this many vectors are done level by level, within the first-level cache.
   */
  private static final int SMALL_TREE = 64;

  /** The vectors in one call of a leaf. Small, often-called leaves are compiled soonest. */
  private static final int STEP = 64;

  private static final int SHARED_FROM = 1 << 16;

  /** A spectrum of up to this many vectors is extended once; twice that would leave the cache. */
  private static final int EXTENDED_UP_TO = 1 << 11;

  private final Butterflies<A> leaves;
  private final Storage<A> storage;
  private final int lanes;
  private final int n;
  private final A twiddles;
  private final A spectrum;
  private final int spectrumBase;
  private final double inverseScale;
  private final @Nullable A extended;

  /**
   * Takes over a block that holds the kernel from {@code base} on, and transforms it.
   *
   * @param n the number of coefficients, at least two vectors
   * @param inverseScale the inverse of n / lanes
   */
  TreeCyclic(
      Butterflies<A> leaves,
      Storage<A> storage,
      int n,
      A twiddles,
      double inverseScale,
      A kernel,
      int base) {
    this.leaves = leaves;
    this.storage = storage;
    this.lanes = leaves.lanes();
    this.n = n;
    this.twiddles = twiddles;
    this.inverseScale = inverseScale;
    this.spectrum = kernel;
    spectrumBase = base;
    extended = n <= EXTENDED_UP_TO * lanes ? storage.allocate(leaves.extension() * n) : null;
    walk(kernel, base, 0, n, null, 1);
  }

  @Override
  public void convolve(A block, int base, Scratch scratch, int threads) {
    walk(block, base, 0, n, work(scratch), n >= SHARED_FROM ? threads : 1);
  }

  private A work(Scratch scratch) {
    return scratch.get(Scratch.Slot.LEAF, storage, leaves.extension() * SMALL_TREE * lanes);
  }

  /** Convolves a subtree, or without working space leaves it split and scaled, as a spectrum. */
  private void walk(A data, int base, int at, int length, @Nullable A work, int threads) {
    int levels = 2 - Integer.numberOfTrailingZeros(length / lanes) % 2;
    if (levels == 2 && length <= SMALL_TREE * lanes) {
      small(data, base, at, length, work);
      return;
    }
    int part = length >> levels;
    if (threads > 1) {
      shared(data, base, at, length, levels, threads);
      return;
    }
    if (length >= SHARED_FROM) {
      Workers.checkInterrupt();
    }
    level(data, base, true, levels, part, at >> levels, (at + length) >> levels);
    for (int child = at; child < at + length; child += part) {
      walk(data, base, child, part, work, 1);
    }
    if (work != null) {
      level(data, base, false, levels, part, at >> levels, (at + length) >> levels);
    }
  }

  private void shared(A data, int base, int at, int length, int levels, int threads) {
    int part = length >> levels;
    int piece = part / 8;
    int first = at >> levels;
    Workers.share(
        8,
        threads,
        s ->
            i -> level(data, base, true, levels, part, first + i * piece, first + (i + 1) * piece));
    int each = part >= SHARED_FROM ? threads >> levels : 1;
    Workers.share(
        1 << levels, threads, s -> i -> walk(data, base, at + i * part, part, work(s), each));
    Workers.share(
        8,
        threads,
        s ->
            i ->
                level(data, base, false, levels, part, first + i * piece, first + (i + 1) * piece));
  }

  private void small(A data, int base, int at, int length, @Nullable A work) {
    int end = at + length;
    for (int part = length >> 2; part >= lanes; part >>= 2) {
      level(data, base, true, 2, part, at >> 2, end >> 2);
    }
    if (work == null) {
      leaves.scale(data, base, n, twiddles, inverseScale, at, end);
      if (extended != null) {
        leaves.extend(data, base, n, twiddles, extended, leaves.extension() * at, at, end);
      }
      return;
    }
    if (extended != null) {
      leaves.multiply(data, base, n, twiddles, extended, leaves.extension() * at, at, end);
    } else {
      leaves.extend(spectrum, spectrumBase, n, twiddles, work, 0, at, end);
      leaves.multiply(data, base, n, twiddles, work, 0, at, end);
    }
    for (int part = lanes; part < length; part <<= 2) {
      level(data, base, false, 2, part, at >> 2, end >> 2);
    }
  }

  private void level(A data, int base, boolean split, int levels, int part, int first, int end) {
    int shift = Integer.numberOfTrailingZeros(part);
    for (int from = first; from < end; from += STEP * lanes) {
      int to = Math.min(end, from + STEP * lanes);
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
}
