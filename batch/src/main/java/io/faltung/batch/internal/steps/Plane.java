package io.faltung.batch.internal.steps;

import java.io.IOException;
import java.util.Arrays;

/**
 * One channel of a picture, a recording, a column or an array, read a strip of rows at a time.
 * Steps wrap planes in planes, so nothing is rounded between them and no whole copy is ever held.
 */
public abstract class Plane {
  private final int[] shape;
  private final int shift;
  private final int reach;

  /** Creates a plane that reads from a source. */
  protected Plane(int... shape) {
    this(shape, 0, 0);
  }

  Plane(int[] shape, int shift, int reach) {
    this.shape = shape;
    this.shift = shift;
    this.reach = reach;
  }

  /** Puts whole rows, which are slices along the first axis, into an array. */
  public abstract void read(int first, int count, double[] into, int at) throws IOException;

  /** Returns a plane over values in memory. */
  public static Plane of(double[] values, int[] shape) {
    return new Plane(shape) {
      @Override
      public void read(int first, int count, double[] into, int at) {
        System.arraycopy(values, first * width(), into, at, count * width());
      }
    };
  }

  /** Returns the length of each axis. */
  public int[] shape() {
    return shape.clone();
  }

  /** Returns the length of the first axis. */
  public int rows() {
    return shape[0];
  }

  /** Returns the values in a row. */
  public int width() {
    return Arrays.stream(shape).skip(1).reduce(1, Math::multiplyExact);
  }

  /** Returns the source's row that the first row is centred on. */
  public int shift() {
    return shift;
  }

  /** Returns how many more rows of the source than of this plane a read involves. */
  int reach() {
    return reach;
  }

  /**
   * Returns how many rows to read at once: few enough for the cache, and many beside their overlap.
   */
  public int strip() {
    long rows = Math.max((1 << 18) / Math.max(1, width()), (width() == 1 ? 6L : 4L) * reach);
    long parts = Math.max(1, (rows() + rows) / (rows + 1));
    return (int) Math.max(1, (rows() + parts - 1) / parts);
  }

  /** Returns every value. */
  public double[] all() throws IOException {
    double[] values = new double[size(rows())];
    for (int first = 0; first < rows(); first += strip()) {
      read(first, Math.min(strip(), rows() - first), values, first * width());
    }
    return values;
  }

  /** Returns the values in some rows, or throws if no array holds them. */
  int size(long rows) throws IOException {
    if (rows * width() > Integer.MAX_VALUE - 16) {
      throw new IOException(
          rows + " rows of " + width() + " values are beyond Java's largest array");
    }
    return (int) (rows * width());
  }

  int[] withRows(int rows) {
    int[] part = shape();
    part[0] = rows;
    return part;
  }
}
