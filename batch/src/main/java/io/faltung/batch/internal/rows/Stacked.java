package io.faltung.batch.internal.rows;

import java.io.IOException;

/** Slices of one shape, each read whole, as the rows of a stack. */
public final class Stacked extends Rows {
  /** Gives the slices. */
  @FunctionalInterface
  public interface Slices {
    /** Returns one. */
    Rows get(int index) throws IOException;
  }

  private final Slices slices;

  /** Creates a stack of a shape, whose last axes are those of a slice. */
  public Stacked(int[] shape, Slices slices) {
    super(shape);
    this.slices = slices;
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    Rows slice = slices.get(0);
    int size = slice.size(slice.rows());
    int each = width() / size;
    for (int i = 0; i < count * each; i++) {
      slices.get(first * each + i).read(0, slice.rows(), into, at + i * size, buffers);
    }
  }
}
