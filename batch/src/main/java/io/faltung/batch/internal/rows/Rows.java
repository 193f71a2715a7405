package io.faltung.batch.internal.rows;

import io.faltung.batch.internal.base.Decimals;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A picture, a recording, a table or an array, with its channels interleaved, read a strip of rows
 * at a time. Steps wrap rows in rows, so nothing is rounded between them and no whole copy is held.
 * Any thread may read any strip, with buffers of its own.
 */
public abstract class Rows {
  private final int[] shape;
  private final int width;

  /** Creates rows of a shape, whose first axis they lie along. */
  protected Rows(int... shape) {
    this.shape = shape;
    double values = 1;
    for (int axis = 1; axis < shape.length; axis++) {
      values *= shape[axis];
    }
    width = length(values);
  }

  /** Puts whole rows, which are slices along the first axis, into an array. */
  public abstract void read(int first, int count, Values into, int at, Buffers buffers)
      throws IOException;

  /** Returns all the values, if they are held as unsigned bytes. */
  public byte @Nullable [] bytes() {
    return null;
  }

  /**
   * Returns these rows rounded to unsigned bytes, if they can be had with no strip of floats, and
   * none is clipped or a gap.
   */
  public ByteStrips.@Nullable Reader rounded() {
    return null;
  }

  /** Returns how many more rows of the file than of these a read involves. */
  public long reach() {
    return 0;
  }

  /** Returns about how many values a worker holds in order to read this many rows. */
  public double held(long count) {
    return 0;
  }

  /** Returns rows over values in memory. */
  public static Rows of(Values values, int... shape) {
    return new Rows(shape) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers) {
        values.copy(first * width(), into, at, count * width());
      }
    };
  }

  /** Returns the length of each axis. */
  public final int[] shape() {
    return shape.clone();
  }

  /** Returns the length of the first axis. */
  public final int rows() {
    return shape[0];
  }

  /** Returns the values in a row. */
  public final int width() {
    return width;
  }

  /** Returns the length of the last axis. */
  public final int last() {
    return shape[shape.length - 1];
  }

  /** Returns the values in some rows, or throws if no array holds them. */
  public final int size(long rows) {
    return length((double) rows * width);
  }

  /** Returns the shape with another length on one axis; −1 is the last. */
  public final int[] with(int axis, int length) {
    int[] changed = shape();
    changed[axis < 0 ? shape.length - 1 : axis] = length;
    return changed;
  }

  /** Returns every value. */
  public final Values all(boolean single) throws IOException {
    Values values = new Values(single, size(rows()));
    Buffers buffers = new Buffers(single, 1);
    int strip = Strips.rowsAtOnce(this, 1);
    for (int first = 0; first < rows(); first += strip) {
      read(first, Math.min(strip, rows() - first), values, first * width, buffers);
    }
    return values;
  }

  /** Returns a count as an array's length, or throws if no array is that long. */
  public static int length(double count) {
    if (count > Integer.MAX_VALUE - 16) {
      throw new IllegalArgumentException(
          Decimals.format(count) + " values at once are beyond Java's largest array");
    }
    return (int) count;
  }
}
