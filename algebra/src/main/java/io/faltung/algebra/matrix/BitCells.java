package io.faltung.algebra.matrix;

import io.faltung.core.Semirings;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;

/** Booleans, 64 to a word. A product ors whole rows; wide rows go through the bitset leaf. */
final class BitCells extends Cells<Boolean> {
  private static final int BAND = 256;

  private final int stride;
  private final int block;
  private final long[] words;

  BitCells(int rows, int columns) {
    super(Semirings.booleans(), rows, columns, 0);
    int needed = Shapes.ceilDiv(columns, 64);
    block = needed < 16 ? 1 : BlockLeaf.VECTORS * Providers.chosen().bits().lanes();
    stride = Shapes.ceilDiv(needed, block) * block;
    words = new long[Shapes.size(rows, stride) + 1]; // The leaf reads one word past its block.
  }

  @Override
  Boolean get(int row, int column) {
    return (words[row * stride + (column >> 6)] >>> column & 1) != 0;
  }

  @Override
  void set(int row, int column, Boolean value) {
    int at = row * stride + (column >> 6);
    words[at] = words[at] & ~(1L << column) | (value ? 1L : 0L) << column;
  }

  @Override
  void addProduct(Cells<Boolean> left, Cells<Boolean> right, int threads) {
    BitCells a = (BitCells) left;
    BitCells b = (BitCells) right;
    for (int word = 0; word < Shapes.ceilDiv(a.columns, 64); word++) {
      addRows(a, b, word, false, threads);
    }
  }

  /**
   * Warshall's algorithm, 64 pivots at a time: first among themselves, then into every other row.
   */
  @Override
  Cells<Boolean> closure(int threads) {
    BitCells m = new BitCells(rows, rows);
    System.arraycopy(words, 0, m.words, 0, words.length);
    for (int first = 0; first < rows; first += 64) {
      int end = Math.min(rows, first + 64);
      for (int k = first; k < end; k++) {
        m.set(k, k, true);
        for (int i = first; i < end; i++) {
          if (m.get(i, k)) {
            m.orRow(i, m, k);
          }
        }
      }
      m.addRows(m, m, first >> 6, true, threads);
    }
    return m;
  }

  private void orRow(int row, BitCells from, int source) {
    for (int j = 0; j < stride; j++) {
      words[row * stride + j] |= from.words[source * stride + j];
    }
  }

  /**
   * Ors into each row the rows of b that one word of a's row names.
   *
   * @param closed whether those rows are closed pivots, which stay as they are and hold each row
   *     that they name
   */
  private void addRows(BitCells a, BitCells b, int word, boolean closed, int threads) {
    BlockLeaf<long[]> leaf = block == 1 ? null : Providers.chosen().bits().block();
    Workers.share(
        Shapes.ceilDiv(rows, BAND),
        (long) rows * stride > 1 << 16 ? threads : 1,
        scratch -> {
          int[] offsets = new int[64];
          return band -> {
            for (int i = band * BAND; i < Math.min(rows, (band + 1) * BAND); i++) {
              int count = 0;
              for (long rest = closed && i >> 6 == word ? 0 : a.words[i * a.stride + word];
                  rest != 0; ) {
                int k = Long.numberOfTrailingZeros(rest);
                rest &= closed ? ~b.words[(64 * word + k) * stride + word] : rest - 1;
                offsets[count++] = 64 * k * stride;
                if (leaf == null) {
                  orRow(i, b, 64 * word + k);
                }
              }
              for (int j = 0; leaf != null && count > 0 && j < stride; j += block) {
                leaf.accumulate(
                    b.words,
                    64 * word * stride + j,
                    0,
                    offsets,
                    words,
                    0,
                    count,
                    words,
                    i * stride + j,
                    0,
                    true);
              }
            }
          };
        });
  }
}
