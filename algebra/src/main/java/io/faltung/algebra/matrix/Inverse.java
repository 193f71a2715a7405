package io.faltung.algebra.matrix;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Complex;
import io.faltung.core.Field;
import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import io.faltung.core.internal.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The closure over a field, (I − A)⁻¹, by Gauss-Jordan elimination with pivoting. */
final class Inverse {
  private Inverse() {}

  /**
   * The reals from zero up with infinity, which zero absorbs.
   *
   * @param slack how far below one a loop may be by rounding, and still be endless
   */
  record Closed(double slack) implements StarSemiring<Double> {
    @Override
    public Double zero() {
      return 0.0;
    }

    @Override
    public Double one() {
      return 1.0;
    }

    @Override
    public Double plus(Double a, Double b) {
      return a + b;
    }

    @Override
    public Double times(Double a, Double b) {
      return a == 0 || b == 0 ? 0 : a * b;
    }

    @Override
    public Double star(Double a) {
      return a >= 1 - slack ? Double.POSITIVE_INFINITY : 1 / (1 - a);
    }
  }

  @SuppressWarnings("unchecked") // The cells say what T is.
  static <T> Cells<T> closure(Field<T> field, Cells<T> a, int threads) {
    return a instanceof DoubleCells reals ? (Cells<T>) ofReals(reals, threads) : ofAny(field, a);
  }

  private static ArithmeticException singular() {
    return new ArithmeticException("I − A has no inverse, so the matrix has no closure");
  }

  private static Cells<Double> ofReals(Cells<Double> a, int threads) {
    int n = a.rows;
    double[][] m = new double[n][n];
    double[] columns = new double[n];
    double widest = 0;
    boolean signed = false;
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        double entry = a.get(i, j);
        m[i][j] = (i == j ? 1 : 0) - entry;
        sum += Math.abs(entry);
        columns[j] += Math.abs(entry);
        signed |= entry < 0;
      }
      widest = Math.max(widest, sum);
    }
    // Where the diagonal dominates, no pivot is small, and the closure by halves runs on the
    // kernels.
    if (Double.isNaN(widest)
        || (signed && Double.isInfinite(widest))
        || Math.min(widest, Arrays.stream(columns).max().orElse(0)) < 1 - 1e-6) {
      return a.closure(threads);
    }
    double slack = 4 * n * Math.ulp(1.0);
    if (Double.isFinite(widest) && invert(m, columns, signed ? 0 : slack)) {
      return filled(a.s, n, (i, j) -> m[i][j]);
    }
    if (signed) {
      throw singular();
    }
    return filled(a.s, n, filled(new Closed(slack), n, a::get).closure(threads)::get);
  }

  private static <T> Cells<T> filled(Semiring<T> s, int n, Matrix.Entries<T> entries) {
    return Cells.of(s, n, n, entries);
  }

  /** Inverts in place, unless a pivot is no more than rounding beside its column. */
  private static boolean invert(double[][] m, double[] columns, double slack) {
    int n = m.length;
    int[] pivots = new int[n];
    for (int k = 0; k < n; k++) {
      Workers.checkInterrupt();
      pivots[k] = k;
      for (int i = k + 1; i < n; i++) {
        pivots[k] = Math.abs(m[i][k]) > Math.abs(m[pivots[k]][k]) ? i : pivots[k];
      }
      double[] row = m[pivots[k]];
      m[pivots[k]] = m[k];
      m[k] = row;
      double pivot = row[k];
      if (Math.abs(pivot) <= slack * (1 + columns[k])) {
        return false;
      }
      row[k] = 1;
      for (int j = 0; j < n; j++) {
        row[j] /= pivot;
      }
      for (int i = 0; i < n; i++) {
        double factor = m[i][k];
        if (i != k && factor != 0) {
          m[i][k] = 0;
          subtract(m[i], factor, row);
        }
      }
    }
    for (double[] row : m) {
      for (int k = n - 1; k >= 0; k--) {
        double held = row[k];
        row[k] = row[pivots[k]];
        row[pivots[k]] = held;
      }
    }
    return true;
  }

  private static void subtract(double[] from, double factor, double[] row) {
    for (int j = 0; j < row.length; j++) {
      from[j] -= factor * row[j];
    }
  }

  private static <T> Cells<T> ofAny(Field<T> field, Cells<T> a) {
    int n = a.rows;
    List<List<T>> m = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      List<T> row = new ArrayList<>(Collections.nCopies(2 * n, field.zero()));
      for (int j = 0; j < n; j++) {
        row.set(j, field.minus(i == j ? field.one() : field.zero(), a.get(i, j)));
      }
      row.set(n + i, field.one());
      m.add(row);
    }
    for (int k = 0; k < n; k++) {
      pivot(field, m, k);
      List<T> row = m.get(k);
      if (field.isZero(row.get(k))) {
        throw singular();
      }
      T scale = field.inverse(row.get(k));
      row.replaceAll(entry -> field.isZero(entry) ? entry : field.times(scale, entry));
      for (int i = 0; i < n; i++) {
        if (i != k) {
          subtract(field, m.get(i), m.get(i).get(k), row);
        }
      }
    }
    return filled(field, n, (i, j) -> m.get(i).get(n + j));
  }

  /**
   * Brings the largest entry of a column to the diagonal; among residues, which need have no
   * inverse, their gcd.
   */
  @SuppressWarnings("unchecked") // Residues are longs.
  private static <T> void pivot(Field<T> field, List<List<T>> m, int k) {
    for (int i = k + 1; i < m.size(); i++) {
      while (field instanceof Modular ring
          && !field.isZero(m.get(i).get(k))
          && !isUnit((Long) m.get(k).get(k), ring)) {
        subtract(
            field,
            m.get(k),
            (T) Long.valueOf((Long) m.get(k).get(k) / (Long) m.get(i).get(k)),
            m.get(i));
        Collections.swap(m, k, i);
      }
      if (size(field, m.get(i).get(k)) > size(field, m.get(k).get(k))) {
        Collections.swap(m, k, i);
      }
    }
  }

  private static boolean isUnit(long residue, Modular ring) {
    return BigInteger.valueOf(residue)
        .gcd(BigInteger.valueOf(ring.modulus()))
        .equals(BigInteger.ONE);
  }

  private static <T> double size(Field<T> field, T value) {
    if (value instanceof Complex complex) {
      return complex.abs();
    }
    return Needs.rounds(field) && value instanceof Number number
        ? Math.abs(number.doubleValue())
        : field.isZero(value) ? 0 : 1;
  }

  private static <T> void subtract(Field<T> field, List<T> from, T factor, List<T> row) {
    Workers.checkInterrupt();
    for (int j = 0; j < row.size() && !field.isZero(factor); j++) {
      if (!field.isZero(row.get(j))) {
        from.set(j, field.minus(from.get(j), field.times(factor, row.get(j))));
      }
    }
  }
}
