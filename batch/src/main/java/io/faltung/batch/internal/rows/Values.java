package io.faltung.batch.internal.rows;

import java.util.Arrays;

/** Samples while they are being filtered: floats where those are enough, and otherwise doubles. */
public final class Values {
  /** The values if they are floats, and otherwise empty. */
  public final float[] floats;

  /** The values if they are doubles, and otherwise empty. */
  public final double[] doubles;

  /** Whether they are floats. */
  public final boolean single;

  /** Creates room. */
  public Values(boolean single, int count) {
    this(new float[single ? count : 0], new double[single ? 0 : count], single);
  }

  private Values(float[] floats, double[] doubles, boolean single) {
    this.floats = floats;
    this.doubles = doubles;
    this.single = single;
  }

  /** Wraps an array of floats or doubles. */
  public static Values of(Object array) {
    return array instanceof float[] floats
        ? new Values(floats, new double[0], true)
        : new Values(new float[0], (double[]) array, false);
  }

  /** Returns the array that holds them. */
  public Object array() {
    return single ? floats : doubles;
  }

  /** Returns how many there are. */
  public int length() {
    return single ? floats.length : doubles.length;
  }

  /** Returns one. */
  public double get(int index) {
    return single ? floats[index] : doubles[index];
  }

  /** Sets one value. */
  public void set(int index, double value) {
    if (single) {
      floats[index] = (float) value;
    } else {
      doubles[index] = value;
    }
  }

  /** Sets a run to one value. */
  public void fill(int from, int count, double value) {
    if (single) {
      Arrays.fill(floats, from, from + count, (float) value);
    } else {
      Arrays.fill(doubles, from, from + count, value);
    }
  }

  /** Copies a run. */
  public void copy(int from, Values target, int to, int count) {
    if (single == target.single) {
      System.arraycopy(array(), from, target.array(), to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      target.set(to + i, get(from + i));
    }
  }

  /** Tells whether any is NaN. */
  public boolean hasNan() {
    // Only a NaN's magnitude exceeds that of infinity. With no branch, these loops are vectorized.
    int narrow = 0;
    for (float value : floats) {
      narrow |= 0x7f80_0000 - (Float.floatToRawIntBits(value) & Integer.MAX_VALUE);
    }
    long wide = 0;
    for (double value : doubles) {
      wide |= 0x7ff0_0000_0000_0000L - (Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    return narrow < 0 || wide < 0;
  }
}
