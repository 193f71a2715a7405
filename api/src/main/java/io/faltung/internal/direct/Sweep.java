package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.BlockLeaf;
import java.util.Arrays;

/**
 * Moves a register block over a box of outputs. Leaves only ever compute whole blocks: the last
 * block of a run overlaps the one before it, and a box too small for one is computed aside and
 * copied.
 */
public final class Sweep<A> {
  private static final int VECTORS = BlockLeaf.VECTORS;

  /** How a block's vectors lie. */
  public enum Layout {
    /** One under another. */
    ROWS,
    /** One after another in a row. */
    ALONG,
    /** One after another across the ends of rows, for boxes narrower than a block. */
    FLAT
  }

  /** Computes one block; the strides lead from each of its vectors to the next. */
  @FunctionalInterface
  public interface Block<A> {
    void computeBlock(A in, int at, int stride, A out, int outAt, int outStride, Scratch scratch);
  }

  public final Layout layout;
  public final int lanes;
  private final Storage<A> storage;
  private final int width;
  private final int height;

  public Sweep(Storage<A> storage, int lanes, Layout layout) {
    this.storage = storage;
    this.lanes = lanes;
    this.layout = layout;
    width = layout == Layout.ROWS ? lanes : VECTORS * lanes;
    height = layout == Layout.ROWS ? VECTORS : 1;
  }

  /** Returns whichever of {@code ALONG} and {@code FLAT} computes fewer lanes in vain. */
  public static <A> Sweep<A> linear(Storage<A> storage, int lanes, Geometry geometry) {
    Sweep<A> along = new Sweep<>(storage, lanes, Layout.ALONG);
    Sweep<A> flat = new Sweep<>(storage, lanes, Layout.FLAT);
    return 1.2 * flat.vectors(geometry) < along.vectors(geometry) ? flat : along;
  }

  /** Returns about how many vectors a whole job computes. */
  public double vectors(Geometry geometry) {
    int[] shape = geometry.output();
    int last = shape.length - 1;
    double vectors = 1.0 / lanes;
    for (int axis = 0; axis <= last; axis++) {
      if (layout == Layout.FLAT) {
        vectors *= shape[axis] + (axis == 0 ? 0 : geometry.kernel()[axis] - 1.0);
      } else {
        int step = axis == last ? width : axis == last - 1 ? height : 1;
        vectors *= (double) step * Shapes.ceilDiv(shape[axis], step);
      }
    }
    return Math.max(VECTORS, vectors);
  }

  /** Returns the smallest box that needs no slack. */
  public int[] block(int rank) {
    int[] block = new int[rank];
    Arrays.fill(block, 1);
    block[Math.max(0, rank - 2)] = height;
    block[rank - 1] = width;
    return block;
  }

  /** Returns how far past a patch with these strides a sweep may read. */
  public int slack(int[] strides) {
    return width + (layout == Layout.ROWS ? height * strides[strides.length - 2] : 0);
  }

  /** Tells whether a sweep of this box reads nothing past its patch. */
  public boolean fits(int[] shape) {
    return layout != Layout.FLAT
        && Shapes.width(shape) >= width
        && (height == 1 || shape[shape.length - 2] >= height);
  }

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
      A flat = scratch.get(Scratch.Slot.SWEEP, storage, span + width);
      for (int x = 0; x < span; x += width) {
        block.computeBlock(in, at + x, lanes, flat, x, lanes, scratch);
      }
      storage.moveBox(shape, flat, 0, strides, out, outAt, outStrides);
      return;
    }
    int columns = Shapes.width(shape);
    int rows = height == 1 ? 1 : shape[shape.length - 2];
    int stride = height == 1 ? lanes : strides[shape.length - 2];
    int outStride = height == 1 ? lanes : outStrides[shape.length - 2];
    A aside = fits(shape) ? null : scratch.get(Scratch.Slot.SWEEP, storage, VECTORS * lanes);
    for (int first = 0, all = Shapes.rows(shape); first < all; first += rows) {
      for (int nextRow = 0; nextRow < rows; nextRow += height) {
        int row = first + Math.max(0, Math.min(nextRow, rows - height));
        int from = at + Shapes.rowOffset(row, shape, strides);
        int to = outAt + Shapes.rowOffset(row, shape, outStrides);
        for (int next = 0; next < columns; next += width) {
          int x = Math.max(0, Math.min(next, columns - width));
          if (aside == null) {
            block.computeBlock(in, from + x, stride, out, to + x, outStride, scratch);
          } else {
            block.computeBlock(in, from + x, stride, aside, 0, lanes, scratch);
            for (int y = 0; y < Math.min(rows, height); y++) {
              storage.move(
                  aside, y * lanes, 1, out, to + x + y * outStride, Math.min(columns, width));
            }
          }
        }
      }
    }
  }
}
