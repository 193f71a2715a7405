package io.faltung.internal.tropical;

import io.faltung.core.internal.ByteStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.ShortStorage;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.simd.internal.FlatLeaves;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Moving extrema under a small flat element whose columns are runs that lie within each other, as
 * in a box, a disk or a cross. It reads the picture where it lies, and writes each output once.
 *
 * <p>For a row of outputs, each distinct run gives a line of extrema down the columns, made from
 * the line of the next shorter run. An output then takes one value for each of the element's
 * columns.
 */
final class NestedColumns<A> {
  /** Beyond this many rows or columns, tables of extrema are quicker. */
  private static final int LARGEST = 33;

  /**
   * In bytes. Memory is quick only on long runs, and the lines still fit the second-level cache.
   */
  private static final int ROW = 32768;

  /** The lines of a band of short rows fit the first-level cache. */
  private static final int BAND_BYTES = 16384;

  private static final int MOST_IN_BAND = 16;

  private static final int TILE_ROWS = 128;
  private static final int TOGETHER = 4;

  /** The samples that repay starting a scan for NaN. */
  private static final int SCANNED = 2048;

  /** The limit of a tile's shape. */
  final int[] limit;

  private final Geometry g;
  private final Storage<A> storage;
  private final FlatLeaves<A> leaves;
  private final boolean least;

  /** The first row of each distinct run, and the one after its last; shortest first. */
  private final int[] tops;

  private final int[] ends;
  private final int pitch;

  /** The most rows of outputs whose lines are made together, and so share one list of offsets. */
  private final int band;

  /** A wide box is first joined in groups of this many columns, at these offsets. */
  private final int[] group;

  /** Where the values of an output lie, from its first column in the first line. */
  private final int[] columns;

  /**
   * Returns the method for an element, given as the members of its flipped box; null if it is
   * unfit.
   */
  static <A> @Nullable NestedColumns<A> of(
      Geometry g, int[] taps, Storage<A> storage, boolean least) {
    int row = g.rowAxis();
    int bytes =
        storage instanceof RealStorage<A> type
            ? type.bytes()
            : storage instanceof ShortStorage ? 2 : storage instanceof ByteStorage ? 1 : 0;
    int lanes = Providers.lanes(Math.max(1, bytes));
    if (row == 0
        || bytes == 0
        || lanes == 1
        || !Providers.hasMasks(lanes)
        || !g.clipped()
        || g.strided()) {
      return null;
    }
    int width = g.kernel()[row];
    int height = g.kernel()[row - 1];
    if (Math.max(width, height) > LARGEST || width * height != g.taps()) {
      return null;
    }
    long[] runs = new long[width];
    for (int tap : taps) {
      runs[tap % width] |= 1L << (tap / width);
    }
    long[] distinct = runs.clone();
    Arrays.sort(distinct);
    int count = 0;
    for (long run : distinct) {
      long before = count == 0 ? 0 : distinct[count - 1];
      if ((run & before) != before || ((run + Long.lowestOneBit(run)) & run) != 0) {
        return null;
      }
      if (run != before) {
        distinct[count++] = run;
      }
    }
    return new NestedColumns<>(
        g, storage, bytes, least, runs, Arrays.copyOf(distinct, count), taps.length == g.taps());
  }

  private NestedColumns(
      Geometry g,
      Storage<A> storage,
      int bytes,
      boolean least,
      long[] runs,
      long[] distinct,
      boolean box) {
    this.g = g;
    this.storage = storage;
    this.least = least;
    leaves = Providers.chosen().flat(storage);
    int row = g.rowAxis();
    int channels = g.channels();
    limit = Shapes.with(Shapes.ones(g.rank()), g.rank() - 1, channels);
    limit[row] = Math.min(g.output()[row], Math.max(4 * runs.length, ROW / bytes / channels));
    limit[row - 1] = TILE_ROWS;
    pitch = Shapes.inOddVectors((limit[row] + runs.length) * channels, leaves.lanes());
    tops = new int[distinct.length];
    ends = new int[distinct.length];
    for (int level = 0; level < distinct.length; level++) {
      tops[level] = Long.numberOfTrailingZeros(distinct[level]);
      ends[level] = tops[level] + Long.bitCount(distinct[level]);
    }
    int fitting = Math.min(MOST_IN_BAND, BAND_BYTES / (pitch * bytes * distinct.length));
    band = Math.max(distinct.length == 1 ? TOGETHER : 1, fitting);
    int span = !box || runs.length <= 5 ? 1 : runs.length <= 9 ? 3 : 5;
    group = new int[span];
    Arrays.setAll(group, i -> i * channels);
    int[] places = new int[Shapes.ceilDiv(runs.length, span)];
    int count = 0;
    for (int i = 0; i < places.length; i++) {
      int column = Math.min(i * span, runs.length - span);
      if (runs[column] != 0) {
        places[count++] = Arrays.binarySearch(distinct, runs[column]) * pitch + column * channels;
      }
    }
    columns = Arrays.copyOf(places, count);
  }

  /** Returns about how many vectors it loads for one of outputs. */
  double loads() {
    return (tops.length == 1
            ? (ends[0] - tops[0] + 3.0) / TOGETHER
            : ends[tops.length - 1] - tops[tops.length - 1] + tops.length)
        + group.length
        + columns.length;
  }

  /** Computes a tile; or tells that it cannot, for its layout or for a NaN. */
  boolean compute(Tile<A> tile) {
    int row = g.rowAxis();
    int channels = g.channels();
    Layout layout = tile.signalLayout;
    int left = (int) Math.max(0, tile.from[row]);
    int inside =
        (int) (Math.min(g.signal()[row], tile.from[row] + tile.extent[row]) - left) * channels;
    long top = tile.from[row - 1];
    int height = tile.shape[row - 1];
    boolean hasSamples = top + ends[0] > 0 && top + height - 1 + tops[0] < g.signal()[row - 1];
    if (layout == null
        || !layout.hasWholeRows(g)
        || !hasSamples
        || Math.min(inside, tile.shape[row] * channels) < leaves.lanes()) {
      return false;
    }
    int at = layout.offset() + left * channels;
    for (int axis = 0; axis < row - 1; axis++) {
      if (tile.from[axis] < 0 || tile.from[axis] >= g.signal()[axis]) {
        return false;
      }
      at += (int) tile.from[axis] * layout.strides()[axis];
    }

    int lineCount = band * tops.length;
    A lines = tile.scratch.get(Slot.PATCH_RESULTS, storage, (lineCount + band) * pitch);
    int margin = (int) (left - tile.from[row]) * channels;
    storage.moveRows(tile.signal.fill(), 0, 0, 0, lines, 0, pitch, lineCount, margin);
    storage.moveRows(
        tile.signal.fill(),
        0,
        0,
        0,
        lines,
        margin + inside,
        pitch,
        lineCount,
        tile.extent[row] * channels - margin - inside);
    int[] rows = tile.scratch.get(Slot.LEAF, IntStorage.INSTANCE, LARGEST + TOGETHER);
    int stride = layout.strides()[row - 1];
    long scanned = Math.max(0, top);
    long bottom = Math.min(g.signal()[row - 1], top + tile.extent[row - 1]);
    for (int y = 0, done; y < height; y += done) {
      done = down(tile.signal.data(), at, stride, top + y, height - y, rows, lines, margin, inside);
      // Rows are looked at once they are in cache, and short ones that follow on, many at a time.
      long end = Math.min(g.signal()[row - 1], top + y + done - 1 + g.kernel()[row - 1]);
      int together = stride == inside ? Math.max(1, SCANNED / inside) : 1;
      while (scanned < end && storage instanceof RealStorage<A> type) {
        int from = at + (int) scanned * stride;
        int count = (int) Math.min(together, bottom - scanned);
        if (Double.isNaN(
            Providers.chosen().scan(type).peak(tile.signal.data(), from, from + count * inside))) {
          return false;
        }
        scanned += count;
      }
      along(lines, lineCount * pitch, done, tile, tile.outAt + y * tile.outStrides[row - 1]);
    }
    return true;
  }

  /** Fills the lines for some rows of outputs, and returns how many. */
  private int down(
      A samples, int at, int stride, long top, int left, int[] rows, A lines, int to, int count) {
    int window = ends[0] - tops[0];
    int last = tops.length - 1;
    // Rows share a list only while their windows lie within the picture.
    long clear = top + tops[last] < 0 ? 0 : g.signal()[g.rowAxis() - 1] - (top + ends[last]) + 1;
    int height = (int) Math.max(1, Math.min(Math.min(band, left), clear));
    if (tops.length == 1 && window >= TOGETHER && left >= TOGETHER) {
      list(top + tops[0], top + ends[0] + TOGETHER - 1, stride, rows, 0);
      height = Math.max(1, height / TOGETHER) * TOGETHER;
      for (int y = 0; y < height; y += TOGETHER) {
        leaves.fourRows(
            least, samples, at + y * stride, rows, window, lines, to + y * pitch, pitch, count);
      }
      return height;
    }
    int apart = tops.length * pitch;
    list(top + tops[0], top + ends[0], stride, rows, 0);
    for (int y = 0; y < height; y++) {
      join(
          samples,
          at + y * stride + rows[0],
          samples,
          at + y * stride,
          rows,
          Math.min(1, window - 1),
          window,
          lines,
          to + y * apart,
          count);
    }
    for (int level = 1; level < tops.length; level++) {
      int above = list(top + tops[level], top + tops[level - 1], stride, rows, 0);
      int listed = list(top + ends[level - 1], top + ends[level], stride, rows, above);
      for (int y = 0, line = to + level * pitch; y < height; y++, line += apart) {
        join(lines, line - pitch, samples, at + y * stride, rows, 0, listed, lines, line, count);
      }
    }
    return height;
  }

  /**
   * Lists where some rows lie. The nearest row stands for one beyond the edge, since its window has
   * that too.
   */
  private int list(long from, long end, int stride, int[] rows, int listed) {
    int next = listed;
    for (long row = from; row < end; row++) {
      rows[next++] = (int) Math.max(0, Math.min(row, g.signal()[g.rowAxis() - 1] - 1)) * stride;
    }
    return next;
  }

  /** Makes some rows of outputs from their lines. */
  private void along(A lines, int spare, int height, Tile<A> tile, int to) {
    int row = g.rowAxis();
    int apart = tops.length * pitch;
    int first = 0;
    if (group.length > 1) {
      int count = (tile.extent[row] - group.length + 1) * g.channels();
      for (int at = 0; at < height * apart; at += apart) {
        join(lines, at, lines, at, group, 1, group.length, lines, spare + at, count);
      }
      first = spare;
    }
    int count = tile.shape[row] * g.channels();
    int stride = tile.outStrides[row - 1];
    int second = Math.min(1, columns.length - 1);
    for (int y = 0, at = first; y < height; y++, at += apart) {
      join(
          lines,
          at + columns[0],
          lines,
          at,
          columns,
          second,
          columns.length,
          tile.out,
          to + y * stride,
          count);
    }
  }

  private void join(
      A first,
      int firstAt,
      A in,
      int at,
      int[] offsets,
      int from,
      int end,
      A out,
      int to,
      int count) {
    for (int next = from; next < end; next += FlatLeaves.MOST_JOINED) {
      leaves.join(
          least,
          next == from ? first : out,
          next == from ? firstAt : to,
          in,
          at,
          offsets,
          next,
          Math.min(end, next + FlatLeaves.MOST_JOINED),
          out,
          to,
          count);
    }
  }
}
