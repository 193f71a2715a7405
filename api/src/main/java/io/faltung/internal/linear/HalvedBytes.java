package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.ShortStorage;
import io.faltung.core.internal.Tile;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.VectorByteHalving;
import org.jspecify.annotations.Nullable;

/**
 * Halves a grey picture of unsigned bytes by factors whose taps are small whole numbers of one
 * unit, as a pyramid's are. All sums are exact in 16 bits, so they have the bits that floats would
 * give, and a vector holds twice as many.
 *
 * <p>The sums down the even and the odd columns go to two lines. Each tap along the row then reads
 * adjacent sums from one of them, so nothing is shuffled.
 */
final class HalvedBytes {
  /** The weights of both factors together may sum to this, for 255 times as much is 2^16 − 1. */
  private static final int GREATEST_SUM = 257;

  private final Geometry g;
  private final RateChange<?> along;
  private final RateChange<?> down;
  private final WholeTaps rowTaps;
  private final WholeTaps columnTaps;

  /** Taps as whole multiples of a unit, in the order of the samples that they lie on. */
  private record WholeTaps(short[] weights, float unit, int sum) {
    static @Nullable WholeTaps of(Object factor) {
      for (float unit = 1; factor instanceof float[] taps && unit >= 0x1p-12f; unit /= 2) {
        short[] weights = new short[taps.length];
        boolean whole = true;
        long sum = 0;
        for (int i = 0; i < taps.length; i++) {
          float tap = taps[taps.length - 1 - i];
          weights[i] = (short) (tap / unit);
          whole &= weights[i] >= 0 && weights[i] * unit == tap;
          sum += weights[i];
        }
        if (whole && sum <= GREATEST_SUM) {
          return new WholeTaps(weights, unit, (int) sum);
        }
      }
      return null;
    }
  }

  private HalvedBytes(
      Geometry g,
      RateChange<?> along,
      RateChange<?> down,
      WholeTaps rowTaps,
      WholeTaps columnTaps) {
    this.g = g;
    this.along = along;
    this.down = down;
    this.rowTaps = rowTaps;
    this.columnTaps = columnTaps;
  }

  /** Returns the way to do a job on bytes, or null if this cannot. */
  static @Nullable HalvedBytes of(Geometry g, RateChange<?> along, RateChange<?> down) {
    if (Providers.bits() < 256
        || Providers.OLD_JIT
        || g.rank() != 2
        || g.channels() > 1
        || g.boundary().value() != null
        || along.stride() != 2
        || along.up() * down.up() != 1) {
      return null;
    }
    WholeTaps row = WholeTaps.of(along.taps());
    WholeTaps column = WholeTaps.of(down.taps());
    return row == null || column == null || row.sum * column.sum > GREATEST_SUM
        ? null
        : new HalvedBytes(g, along, down, row, column);
  }

  /** Computes a tile of floats from samples that lie in whole rows. */
  void computeTile(Tile<?> tile, byte[] samples, Layout layout) {
    int run = VectorByteHalving.RUN;
    int width = tile.shape[1];
    int pairs = Shapes.ceilDiv(along.samples(width), 2);
    // The even columns' sums, the odd columns' and the outputs, each with a run to spare.
    int pitch = pairs + run;
    short[] lines = tile.scratch.get(Slot.LEAF, ShortStorage.INSTANCE, 3 * pitch);
    int[] runs = tile.scratch.get(Slot.LEAF, IntStorage.INSTANCE, along.length());
    int[] rows = tile.scratch.get(Slot.PATCH, IntStorage.INSTANCE, down.length());
    // A row beyond a zero boundary has no weight.
    short[] weights = columnTaps.weights.clone();
    for (int tap = 0; tap < along.length(); tap++) {
      runs[tap] = tap % 2 * pitch + tap / 2;
    }
    long left = along.firstSample(tile.origin[1]);
    // The pairs of columns that lie within the picture, if they fill a run.
    int first = (int) Math.min(pairs, Math.max(0, (1 - left) / 2));
    long inside = Math.min(pairs, (g.signal()[1] - left) / 2) - first;
    int end = inside < run ? first : first + (int) inside;
    for (int y = 0; y < tile.shape[0]; y++) {
      long top = down.firstSample(tile.origin[0] + y);
      for (int tap = 0; tap < weights.length; tap++) {
        int row = g.boundary().source(top + tap, g.signal()[0]);
        rows[tap] = layout.offset() + Math.max(0, row) * layout.strides()[0];
        weights[tap] = row < 0 ? 0 : columnTaps.weights[tap];
      }
      for (int next = first; next < end; next += run) {
        int pair = Math.min(next, end - run);
        VectorByteHalving.sumColumns(
            samples, (int) (left + 2L * pair), rows, weights, lines, pair, pitch + pair);
      }
      for (int edge = 0; edge < 2 * (pairs - (end - first)); edge++) {
        int x = edge < 2 * first ? edge : edge + 2 * (end - first);
        lines[x % 2 * pitch + x / 2] = sumColumn(samples, left + x, rows, weights);
      }
      for (int x = 0; x < width; x += run) {
        VectorByteHalving.sumRuns(lines, x, runs, rowTaps.weights, 2 * pitch + x);
      }
      VectorByteHalving.scale(
          lines,
          2 * pitch,
          rowTaps.unit * columnTaps.unit,
          (float[]) tile.out,
          tile.outAt + y * tile.outStrides[0],
          width);
    }
  }

  /** Sums one column, which may lie beyond the picture. */
  private short sumColumn(byte[] samples, long x, int[] rows, short[] weights) {
    int column = g.boundary().source(x, g.signal()[1]);
    int sum = 0;
    for (int tap = 0; column >= 0 && tap < weights.length; tap++) {
      sum += Byte.toUnsignedInt(samples[rows[tap] + column]) * weights[tap];
    }
    return (short) sum;
  }
}
