package io.faltung.core.internal;

import java.util.Arrays;

/** Arithmetic on the shapes of row-major boxes. */
public final class Shapes {
  /** The longest array that every JVM can allocate. */
  public static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private Shapes() {}

  /** Returns the number of elements, or throws if a length is negative or no array holds them. */
  public static int size(int... shape) {
    long size = 1;
    for (int length : shape) {
      if (length < 0) {
        throw new IllegalArgumentException(
            "shape " + Arrays.toString(shape) + " has a negative length");
      }
      size = Math.min(size * length, 1L << 31);
    }
    if (size > MAX_SIZE) {
      throw tooLarge("shape " + Arrays.toString(shape));
    }
    return (int) size;
  }

  /** Returns a count as an array length, or throws if no array is that long. */
  public static int length(long count) {
    if (count > MAX_SIZE) {
      throw tooLarge("a length of " + count);
    }
    return (int) count;
  }

  private static IllegalArgumentException tooLarge(String what) {
    return new IllegalArgumentException(
        what + " is beyond Java's largest array, " + MAX_SIZE + " elements");
  }

  /** Returns the number of elements, however many. */
  public static double volume(int[] shape) {
    double volume = 1;
    for (int length : shape) {
      volume *= length;
    }
    return volume;
  }

  /** Returns the distance between neighbours on each axis. */
  public static int[] strides(int[] shape) {
    int[] strides = new int[shape.length];
    int stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= shape[axis];
    }
    return strides;
  }

  /** Steps an index to the next element; after the last, returns false and leaves it at zero. */
  public static boolean advance(int[] index, int[] shape) {
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      if (++index[axis] < shape[axis]) {
        return true;
      }
      index[axis] = 0;
    }
    return false;
  }

  /** Returns the number of runs along the last axis. */
  public static int rows(int[] shape) {
    return count(shape, shape.length - 1);
  }

  /** Returns the number of elements in the box made of the first {@code axes} axes. */
  public static int count(int[] shape, int axes) {
    int count = 1;
    for (int axis = 0; axis < axes; axis++) {
      count *= shape[axis];
    }
    return count;
  }

  /** Returns a one for each axis. */
  public static int[] ones(int rank) {
    int[] ones = new int[rank];
    Arrays.fill(ones, 1);
    return ones;
  }

  /** Returns a copy with another value on one axis. */
  public static int[] with(int[] values, int axis, int value) {
    int[] changed = values.clone();
    changed[axis] = value;
    return changed;
  }

  /** Returns a copy with one more axis at the end. */
  public static int[] append(int[] values, int last) {
    int[] longer = Arrays.copyOf(values, values.length + 1);
    longer[values.length] = last;
    return longer;
  }

  /** Returns a copy with one more axis in front. */
  public static int[] prepend(int first, int[] values) {
    int[] longer = new int[values.length + 1];
    longer[0] = first;
    System.arraycopy(values, 0, longer, 1, values.length);
    return longer;
  }

  /** Returns a copy without the last axis. */
  public static int[] withoutLast(int[] values) {
    return Arrays.copyOf(values, values.length - 1);
  }

  /** Returns the greatest common divisor of two numbers that are not negative. */
  public static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  /** Returns the products, axis by axis. */
  public static int[] times(int[] a, int[] b) {
    int[] product = new int[a.length];
    for (int axis = 0; axis < a.length; axis++) {
      product[axis] = a[axis] * b[axis];
    }
    return product;
  }

  /** Returns the length of the last axis. */
  public static int width(int[] shape) {
    return shape[shape.length - 1];
  }

  /** Returns where a row of a box starts, when the box is laid out with these strides. */
  public static int rowOffset(int row, int[] shape, int[] strides) {
    return offset(row, shape, strides, shape.length - 1);
  }

  /** Returns where an element of the box made of the first {@code axes} axes lies. */
  public static int offset(int element, int[] shape, int[] strides, int axes) {
    int offset = 0;
    int rest = element;
    for (int axis = axes - 1; axis > 0; axis--) {
      offset += rest % shape[axis] * strides[axis];
      rest /= shape[axis];
    }
    return offset + rest * strides[0];
  }

  /** Returns where an element of a box lies, when the box is laid out with these strides. */
  public static int offset(int element, int[] shape, int[] strides) {
    return offset(element, shape, strides, shape.length);
  }

  /** Returns where each element of a box lies, when the box is laid out with these strides. */
  public static int[] offsets(int[] shape, int[] strides) {
    int[] offsets = new int[size(shape)];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = offset(i, shape, strides);
    }
    return offsets;
  }

  /** Returns the distance from the first element of a non-empty box to just past its last. */
  public static int span(int[] shape, int[] strides) {
    int span = 1;
    for (int axis = 0; axis < shape.length; axis++) {
      span += (shape[axis] - 1) * strides[axis];
    }
    return span;
  }

  /** Returns a / b rounded up, for a ≥ 0 and b &gt; 0. */
  public static int ceilDiv(int a, int b) {
    return (int) (((long) a + b - 1) / b);
  }

  /** Throws unless there is one value for each axis of the signal. */
  public static void requireRank(String what, int[] values, int rank) {
    if (values.length != rank) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " "
              + Arrays.toString(values)
              + " has "
              + values.length
              + " axes, but the signal has "
              + rank);
    }
  }

  /** Returns lengths or places as longs. */
  public static long[] widened(int[] values) {
    long[] wide = new long[values.length];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = values[i];
    }
    return wide;
  }

  /** As {@link #volume(int[])}, for a shape of any size. */
  public static double volume(long[] shape) {
    double volume = 1;
    for (long length : shape) {
      volume *= (double) length;
    }
    return volume;
  }

  /** Returns a shape in ints, or throws if no array is as long as one of its axes. */
  public static int[] narrowed(long[] shape) {
    int[] narrow = new int[shape.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = length(shape[i]);
    }
    return narrow;
  }

  /** Returns a copy with another value on one axis. */
  public static long[] with(long[] values, int axis, long value) {
    long[] changed = values.clone();
    changed[axis] = value;
    return changed;
  }

  /** Returns the least multiple of a step that is at least a length. */
  public static long roundedUp(long length, long step) {
    return (length + step - 1) / step * step;
  }

  /**
   * Returns a length in whole vectors, of which there is an odd number. Runs that lie so far apart
   * do not fight for the same sets of a cache.
   */
  public static int inOddVectors(int length, int lanes) {
    return (ceilDiv(length, lanes) | 1) * lanes;
  }

  /**
   * Returns how many of some indices, a step apart from the first on, lie within a length before
   * one leaves it.
   */
  public static int runWithin(int first, int step, int count, int length) {
    return step == 0 ? count : Math.min(count, (step > 0 ? length - 1 - first : -first) / step + 1);
  }

  /** Throws unless a stream has a channel. */
  public static void requireChannels(int channels) {
    if (channels < 1) {
      throw new IllegalArgumentException("a stream has at least one channel, not " + channels);
    }
  }

  /** Returns the frames that some interleaved samples make, or throws if the last is not whole. */
  public static int frames(int samples, int channels) {
    if (samples % channels != 0) {
      throw new IllegalArgumentException(
          samples + " samples are no whole frames of " + channels + " channels");
    }
    return samples / channels;
  }
}
