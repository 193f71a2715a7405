package io.faltung.internal.index;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Storage;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Runs of doubles. In sum-product all are finite.
 *
 * @param modulus that of whole numbers, at most 2^31, or 0
 * @param plain whether no value is NaN or the opposite of the zero, so that leaves can take them
 */
record DoubleRuns(Arithmetic arithmetic, long modulus, boolean plain, double zero)
    implements Runs<double[]> {
  static DoubleRuns sumProduct(long modulus) {
    return new DoubleRuns(Arithmetic.SUM_PRODUCT, modulus, modulus == 0, 0);
  }

  /** Returns the runs for two inputs in any other arithmetic. */
  static DoubleRuns of(Arithmetic arithmetic, double[] a, double[] b) {
    double zero = arithmetic.semiring().zero();
    boolean plain =
        DoubleStream.concat(Arrays.stream(a), Arrays.stream(b))
            .allMatch(value -> value == zero || Double.isFinite(value));
    return new DoubleRuns(arithmetic, 0, plain && arithmetic != Arithmetic.LOG_SUM, zero);
  }

  @Override
  public Storage<double[]> storage() {
    return DoubleStorage.INSTANCE;
  }

  @Override
  public double[] zeros(int count) {
    double[] zeros = new double[count];
    Arrays.fill(zeros, zero);
    return zeros;
  }

  @Override
  public boolean isZero(double[] values, int index) {
    return values[index] == zero;
  }

  @Override
  public void add(double[] out, int at, double[] values, int from, int count) {
    for (int k = 0; k < count; k++) {
      out[at + k] = plus(out[at + k], values[from + k]);
    }
  }

  @Override
  public void addProducts(
      double[] out,
      int at,
      int step,
      double[] a,
      int i,
      int aStep,
      double[] b,
      int j,
      int bStep,
      int count) {
    if (plain && step == 1 && aStep == 1 && bStep == 1) {
      Pointwise.side(count).cube().addProducts(arithmetic, out, at, a, i, b, j, count);
      return;
    }
    for (int k = 0; k < count; k++) {
      out[at + k * step] = plus(out[at + k * step], times(a[i + k * aStep], b[j + k * bStep]));
    }
  }

  private double plus(double x, double y) {
    return switch (arithmetic) {
      case SUM_PRODUCT -> modulus == 0 ? x + y : x + y - modulus * Math.rint((x + y) / modulus);
      case MIN_PLUS -> Math.min(x, y);
      case LOG_SUM -> arithmetic.semiring().plus(x, y);
      default -> Math.max(x, y);
    };
  }

  private double times(double x, double y) {
    if (arithmetic == Arithmetic.SUM_PRODUCT) {
      return modulus == 0 ? x * y : (double) (((long) x) * ((long) y) % modulus);
    }
    return x == zero || y == zero
        ? zero
        : arithmetic == Arithmetic.MAX_MIN ? Math.min(x, y) : x + y;
  }
}
