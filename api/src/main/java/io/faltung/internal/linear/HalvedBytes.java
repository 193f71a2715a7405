package io.faltung.internal.linear;

import io.faltung.core.internal.ByteStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.ShortStorage;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.VectorByteHalving;
import org.jspecify.annotations.Nullable;

/**
 * Halves a grey picture of unsigned bytes by factors whose taps are small whole numbers of one
 * unit, as a pyramid's are, and sum to at most one. All sums are exact in 16 bits, so they round to
 * the bytes that floats would give, and a vector holds twice as many.
 *
 * <p>The sums down the even and the odd columns go to two lines. Each tap along the row then reads
 * adjacent sums from one of them, so nothing is shuffled.
 */
final class HalvedBytes<A> implements Runner<A> {
  /** The unit of both factors together is at least 2^−8, so that a rounded sum has 16 bits. */
  private static final int MOST_SHIFT = 8;

  private static final int[] LARGEST_TILE = {64, 2048};

  /** Does the job on any other samples. */
  private final Runner<A> general;

  private final Geometry g;
  private final Tiling tiling;
  private final RateChange<?> along;
  private final RateChange<?> down;
  private final WholeTaps rowTaps;
  private final WholeTaps columnTaps;

  /** Taps as whole multiples of 2^−shift, in the order of the samples that they lie on. */
  private record WholeTaps(short[] weights, int shift, long sum) {
    static @Nullable WholeTaps of(Object factor) {
      for (int shift = 0; factor instanceof float[] taps && shift <= MOST_SHIFT; shift++) {
        short[] weights = new short[taps.length];
        boolean whole = true;
        long sum = 0;
        for (int i = 0; i < taps.length; i++) {
          float units = Math.scalb(taps[taps.length - 1 - i], shift);
          weights[i] = (short) units;
          whole &= weights[i] >= 0 && weights[i] == units;
          sum += weights[i];
        }
        if (whole) {
          return new WholeTaps(weights, shift, sum);
        }
      }
      return null;
    }
  }

  /** Bytes that lie in whole rows. */
  private record Picture(byte[] data, Layout layout) {
    static @Nullable Picture of(Object data, @Nullable Layout layout, Geometry g) {
      // The only bytes that plans convert are unsigned.
      return data instanceof byte[] bytes && layout != null && layout.hasWholeRows(g)
          ? new Picture(bytes, layout)
          : null;
    }

    int rowStart(int row) {
      return layout.offset() + row * layout.strides()[0];
    }
  }

  private HalvedBytes(
      Runner<A> general,
      Geometry g,
      RateChange<?> along,
      RateChange<?> down,
      WholeTaps rowTaps,
      WholeTaps columnTaps) {
    this.general = general;
    this.g = g;
    this.along = along;
    this.down = down;
    this.rowTaps = rowTaps;
    this.columnTaps = columnTaps;
    tiling = Tiling.even(g, LARGEST_TILE);
  }

  /** Returns a runner that does a job this way on bytes, or the general one if the job is unfit. */
  static <A> Runner<A> beside(
      Runner<A> general, Geometry g, RateChange<A> along, RateChange<A> down) {
    if (Providers.bits() < 256
        || g.rank() != 2
        || g.channels() > 1
        || g.boundary().value() != null
        || along.stride() != 2
        || along.up() * down.up() != 1) {
      return general;
    }
    WholeTaps row = WholeTaps.of(along.taps());
    WholeTaps column = WholeTaps.of(down.taps());
    if (row == null || column == null) {
      return general;
    }
    int shift = row.shift + column.shift;
    boolean saturates = (double) row.sum * column.sum > 1 << shift;
    return shift > MOST_SHIFT || saturates
        ? general
        : new HalvedBytes<>(general, g, along, down, row, column);
  }

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    general.convolve(signal, sink, threads);
  }

  @Override
  public boolean tryUnwatched(Signal<A> signal, Sink<A> sink, int threads, double limit) {
    Picture in = Picture.of(signal.stored().data(), signal.stored().inPlace(g.signal()), g);
    Picture out = Picture.of(sink.stored().data(), sink.stored().inPlace(g), g);
    if (in == null || out == null) {
      return general.tryUnwatched(signal, sink, threads, limit);
    }
    tiling.forEachBox(tile -> computeTile(tile, in, out), signal, sink, threads);
    return true;
  }

  private void computeTile(Tile<?> tile, Picture in, Picture out) {
    byte[] samples = in.data;
    int run = VectorByteHalving.RUN;
    int width = tile.shape[1];
    int pairs = Shapes.ceilDiv(along.samples(width), 2);
    // The even columns' sums, the odd columns' and the outputs', each with a run to spare.
    int pitch = pairs + run;
    short[] lines = tile.scratch.get(Slot.LEAF, ShortStorage.INSTANCE, 3 * pitch);
    byte[] outputs = tile.scratch.get(Slot.LEAF, ByteStorage.INSTANCE, width + run);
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
        rows[tap] = in.rowStart(Math.max(0, row));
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
      VectorByteHalving.round(lines, 2 * pitch, rowTaps.shift + columnTaps.shift, outputs, width);
      System.arraycopy(
          outputs, 0, out.data, out.rowStart(tile.origin[0] + y) + tile.origin[1], width);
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
