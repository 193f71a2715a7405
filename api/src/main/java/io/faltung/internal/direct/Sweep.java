package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.SumProductLeaves;

/**
 * Covers a box of outputs with register blocks, and calls a leaf for each. A register block is
 * eight vectors of outputs, whose sums stay in registers until all their taps have been added.
 *
 * <p>With 16 floats in a vector, a block that lies {@link Layout#ALONG} a row is 128 outputs wide.
 * A row of 300 outputs then takes three blocks, at 0, 128 and 172: the last is moved back to end
 * with the row, and computes some outputs a second time. So leaves need no masks and no loop for a
 * remainder. A box that is too small for one block is computed in a scratch array, and copied.
 *
 * <p>The samples come from a patch (see {@link Patches}), in which every tap lies at a fixed offset
 * from its output. A row of pixels with interleaved channels is treated as one long row.
 *
 * @param <A> the array
 */
public final class Sweep<A> {
  private static final int VECTORS = BlockLeaf.VECTORS;

  /** How a block's vectors lie. */
  public enum Layout {
    /** One under another. */
    ROWS,
    /** One after another in a row. */
    ALONG,
    /**
     * In a row, a whole number of pixels apart, so that taps can form chains; blocks interleave.
     */
    SPACED,
    /**
     * In a row, each starting at the last whole pixel of the one before, which also forms chains.
     */
    OVERLAPPED,
    /** One after another across the ends of rows, for boxes narrower than a block. */
    FLAT
  }

  /**
   * Computes outputs.
   *
   * @param <A> the array
   */
  @FunctionalInterface
  public interface Block<A> {
    /** Computes one block; the strides lead from each of its vectors to the next. */
    void computeBlock(A in, int at, int stride, A out, int outAt, int outStride, Scratch scratch);

    /** Computes blocks that do not overlap, each this far after the one before. */
    default void computeBlocks(
        A in,
        int at,
        int stride,
        A out,
        int outAt,
        int outStride,
        int blocks,
        int advance,
        Scratch scratch) {
      for (int block = 0; block < blocks; block++) {
        computeBlock(
            in, at + block * advance, stride, out, outAt + block * advance, outStride, scratch);
      }
    }
  }

  /** How the vectors lie. */
  public final Layout layout;

  final int lanes;
  final Storage<A> storage;

  /** The outputs in one of the job's rows. */
  final int rowLength;

  private final int channels;

  /** The axes of a box that come after the one along which vectors run. */
  private final int after;

  /** The vectors from one of a block's to the next in a row, and so the blocks that interleave. */
  private final int spacing;

  /** The elements from one of a block's vectors to the next in a row. */
  private final int apart;

  private final int width;
  private final int height;

  /** Creates a sweep for the boxes of a job. */
  public Sweep(Storage<A> storage, int lanes, Layout layout, Geometry geometry) {
    this.storage = storage;
    this.lanes = lanes;
    this.layout = layout;
    channels = geometry.channels();
    rowLength = geometry.output()[geometry.rowAxis()] * channels;
    after = geometry.rank() - 1 - geometry.rowAxis();
    spacing =
        layout == Layout.SPACED ? channels / Math.min(lanes, Integer.lowestOneBit(channels)) : 1;
    apart = layout == Layout.OVERLAPPED ? lanes - lanes % channels : spacing * lanes;
    width = layout == Layout.ROWS ? lanes : (VECTORS - 1) * apart + spacing * lanes;
    height = layout == Layout.ROWS ? VECTORS : 1;
  }

  /** Returns whichever of {@code ALONG} and {@code FLAT} computes fewer lanes in vain. */
  public static <A> Sweep<A> linear(Storage<A> storage, int lanes, Geometry geometry) {
    Sweep<A> along = new Sweep<>(storage, lanes, Layout.ALONG, geometry);
    Sweep<A> flat = new Sweep<>(storage, lanes, Layout.FLAT, geometry);
    return 1.2 * flat.vectors(geometry) < along.vectors(geometry) ? flat : along;
  }

  /** Returns about how many vectors a whole job computes. */
  public double vectors(Geometry geometry) {
    int[] shape = geometry.output();
    int last = shape.length - 1 - after;
    double vectors = layout == Layout.OVERLAPPED ? (double) VECTORS / width : 1.0 / lanes;
    for (int axis = 0; axis <= last; axis++) {
      double length = shape[axis];
      if (layout == Layout.FLAT && axis > 0) {
        length += (geometry.kernel()[axis] - 1.0) / geometry.stride()[axis];
      }
      length *= axis == last ? channels : 1;
      int step = layout == Layout.FLAT || axis < last - 1 ? 1 : axis == last ? width : height;
      vectors *= step * Math.ceil(length / step);
    }
    return Math.max(VECTORS, vectors);
  }

  /** Returns about how many of a job's taps lie one after another at a block's stride. */
  double chain(Geometry geometry) {
    int axis = geometry.rank() - 1 - after - (layout == Layout.ROWS ? 1 : 0);
    double taps = (double) geometry.kernel()[axis] / geometry.stride()[axis];
    if (layout != Layout.ROWS) {
      taps *= apart % channels == 0 ? (double) channels / apart : 0;
    }
    return Math.max(1, taps);
  }

  /**
   * Returns the distance between a block's vectors in this layout, or {@link
   * SumProductLeaves#ALONG}.
   */
  public int vectorStride(int[] strides) {
    if (layout == Layout.ROWS) {
      return strides[strides.length - 2 - after];
    }
    return isGapless() ? SumProductLeaves.ALONG : apart;
  }

  /** Tells whether each of a block's vectors starts where the one before ends. */
  boolean isGapless() {
    return layout != Layout.ROWS && apart == lanes;
  }

  /** Returns the smallest box that needs no slack. */
  int[] block(Geometry geometry) {
    int[] block = Shapes.ones(geometry.rank());
    block[Math.max(0, geometry.rowAxis() - 1)] = height;
    block[geometry.rowAxis()] = layout == Layout.FLAT ? 1 : Shapes.ceilDiv(width, channels);
    return block;
  }

  /** Returns how far past a patch with these strides a sweep may read. */
  public int slack(int[] strides) {
    return width + (layout == Layout.ROWS ? height * vectorStride(strides) : 0);
  }

  /** Tells whether a sweep of this box reads nothing past its patch. */
  public boolean fits(int[] shape) {
    int last = shape.length - 1 - after;
    return layout != Layout.FLAT
        && shape[last] * channels >= width
        && (height == 1 || shape[last - 1] >= height);
  }

  /** Computes a box of outputs from its patch. */
  public void cover(
      Block<A> block,
      int[] shape,
      A in,
      int at,
      int[] strides,
      A out,
      int outAt,
      int[] outStrides,
      Scratch scratch) {
    if (layout == Layout.FLAT) {
      int span = Shapes.span(shape, strides);
      A flat = scratch.get(Slot.SWEEP, storage, span + width);
      coverRun(block, in, at, flat, 0, span, scratch);
      storage.moveBox(shape, flat, 0, strides, out, outAt, outStrides);
      return;
    }
    int last = shape.length - 1 - after;
    int columns = shape[last] * channels;
    int all = Shapes.count(shape, last);
    if (block instanceof Stencil<A> stencil && stencil.isCold()) {
      int down = Math.max(0, last - 1);
      int rows = last == 0 ? 1 : shape[down];
      for (int row = 0; row < all; row += rows) {
        stencil.computeRows(
            in,
            at + Shapes.offset(row, shape, strides, last),
            strides[down],
            out,
            outAt + Shapes.offset(row, shape, outStrides, last),
            outStrides[down],
            rows,
            columns,
            scratch);
      }
      return;
    }
    int rows = height == 1 ? 1 : shape[last - 1];
    int stride = height == 1 ? apart : strides[last - 1];
    int outStride = height == 1 ? apart : outStrides[last - 1];
    A aside = fits(shape) ? null : scratch.get(Slot.SWEEP, storage, width * height);
    for (int first = 0; first < all; first += rows) {
      for (int nextRow = 0; nextRow < rows; nextRow += height) {
        int row = first + Math.max(0, Math.min(nextRow, rows - height));
        int from = at + Shapes.offset(row, shape, strides, last);
        int to = outAt + Shapes.offset(row, shape, outStrides, last);
        int whole = aside == null ? columns / width : 0;
        for (int phase = 0; phase < spacing * lanes; phase += lanes) {
          block.computeBlocks(
              in, from + phase, stride, out, to + phase, outStride, whole, width, scratch);
        }
        for (int next = whole * width; next < columns; next += width) {
          int x = Math.max(0, Math.min(next, columns - width));
          for (int phase = 0; phase < spacing * lanes; phase += lanes) {
            if (aside == null) {
              block.computeBlock(
                  in, from + x + phase, stride, out, to + x + phase, outStride, scratch);
            } else {
              block.computeBlock(in, from + x + phase, stride, aside, phase, apart, scratch);
            }
          }
          if (aside != null) {
            storage.moveRows(
                aside,
                0,
                lanes,
                1,
                out,
                to + x,
                outStride,
                Math.min(rows, height),
                Math.min(columns, width));
          }
        }
      }
    }
  }

  /** Computes one run of outputs in whole blocks, so both arrays need a block of slack after it. */
  private void coverRun(
      Block<A> block, A in, int at, A out, int outAt, int count, Scratch scratch) {
    if (block instanceof Stencil<A> stencil && stencil.isCold()) {
      stencil.computeRows(in, at, 0, out, outAt, 0, 1, count, scratch);
      return;
    }
    block.computeBlocks(
        in, at, lanes, out, outAt, lanes, Shapes.ceilDiv(count, width), width, scratch);
  }
}
