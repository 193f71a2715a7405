package io.faltung.bench;

import io.faltung.Kernels;
import io.faltung.core.Grid;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Seeded inputs, and any result as doubles. */
final class Data {
  static final int SIDE = 2048;

  private Data() {}

  static double[] uniform(int count, double low) {
    return new Random(count).doubles(count, low, 1).toArray();
  }

  static float[] picture() {
    return Kernels.toFloats(uniform(SIDE * SIDE, 0));
  }

  /** Returns the shape of an ordinary colour picture. */
  static int[] colourShape() {
    return new int[] {1080, 1920, 3};
  }

  static float[] colour() {
    return Kernels.toFloats(uniform(1080 * 1920 * 3, 0));
  }

  static byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  static BitSet bits(int count, double density, int seed) {
    Random random = new Random(seed);
    BitSet bits = new BitSet();
    IntStream.range(0, count)
        .filter(i -> i == count - 1 || random.nextDouble() < density)
        .forEach(bits::set);
    return bits;
  }

  /**
   * Reads arrays, bitsets, matrices and suppliers of them; a supplier defers a conversion past the
   * timing.
   */
  static double[] doubles(Object value) {
    if (value instanceof Supplier<?> deferred) {
      return doubles(deferred.get());
    }
    if (value instanceof BigInteger big) {
      return doubles(big.toByteArray());
    }
    if (value instanceof Boolean bit) {
      return new double[] {bit ? 1 : 0};
    }
    if (value instanceof List<?> list) {
      return list.stream().mapToDouble(number -> ((Number) number).doubleValue()).toArray();
    }
    if (value instanceof Grid<?> grid) {
      return doubles(grid.data());
    }
    if (value instanceof BitSet bits) {
      return IntStream.range(0, bits.length()).mapToDouble(i -> bits.get(i) ? 1 : 0).toArray();
    }
    if (value instanceof Mat mat) {
      Mat wide = new Mat();
      mat.convertTo(wide, CvType.CV_64F);
      double[] values = new double[(int) wide.total() * wide.channels()];
      wide.get(0, 0, values);
      return values;
    }
    return IntStream.range(0, Array.getLength(value))
        .mapToDouble(
            i -> value instanceof byte[] bytes ? bytes[i] & 0xff : Array.getDouble(value, i))
        .toArray();
  }

  /** Throws unless two sides computed the same thing. */
  static void requireSame(String what, double[] ours, double[] theirs, double tolerance) {
    double slack =
        tolerance * Arrays.stream(ours).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    if (ours.length != theirs.length) {
      throw new IllegalStateException(
          what + " gives " + theirs.length + " values, and we give " + ours.length);
    }
    for (int i = 0; i < ours.length; i++) {
      if (ours[i] != theirs[i] && !(Math.abs(ours[i] - theirs[i]) <= slack)) {
        throw new IllegalStateException(
            what + " gives " + theirs[i] + " at " + i + ", and we give " + ours[i]);
      }
    }
  }
}
