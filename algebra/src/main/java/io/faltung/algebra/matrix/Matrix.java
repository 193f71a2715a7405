package io.faltung.algebra.matrix;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.Structures;
import io.faltung.core.Field;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.StarSemiring;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix over any semiring. Immutable. Booleans, reals, min-plus, max-plus and max-min are held
 * as primitives and run on vector kernels and several threads; any other runs on the calling
 * thread.
 *
 * @param <T> the entries
 */
public final class Matrix<T> {
  private final Cells<T> cells;
  private final int threads;

  private Matrix(Cells<T> cells, int threads) {
    this.cells = cells;
    this.threads = threads;
  }

  /**
   * Gives the entries of a matrix.
   *
   * @param <T> the entries
   */
  @FunctionalInterface
  public interface Entries<T> {
    /** Returns one entry. */
    T at(int row, int column);
  }

  /** Returns the matrix with these entries. */
  public static <T> Matrix<T> of(Semiring<T> semiring, int rows, int columns, Entries<T> entries) {
    if (rows < 0 || columns < 0) {
      throw new IllegalArgumentException("a matrix cannot be " + rows + " × " + columns);
    }
    return new Matrix<>(
        Cells.of(semiring, rows, columns, entries), Runtime.getRuntime().availableProcessors());
  }

  /** Returns the matrix with these rows, all of one length. */
  public static <T> Matrix<T> of(Semiring<T> semiring, List<List<T>> rows) {
    return of(
        semiring,
        rows.size(),
        width(rows.stream().mapToInt(List::size)),
        (i, j) -> rows.get(i).get(j));
  }

  static int width(IntStream lengths) {
    int[] distinct = lengths.distinct().toArray();
    if (distinct.length > 1) {
      throw new IllegalArgumentException("the rows differ in length: " + Arrays.toString(distinct));
    }
    return distinct.length == 0 ? 0 : distinct[0];
  }

  /** Returns ones on the diagonal and zeros elsewhere. */
  public static <T> Matrix<T> identity(Semiring<T> semiring, int size) {
    return of(semiring, size, size, (i, j) -> i == j ? semiring.one() : semiring.zero());
  }

  /** Returns the square matrices of one size, whose star is the {@link #closure}. */
  public static <T> StarSemiring<Matrix<T>> semiring(Semiring<T> entries, int size) {
    return new Structures<Matrix<T>>(
            List.of("matrices", size, entries),
            of(entries, size, size, (i, j) -> entries.zero()),
            identity(entries, size),
            Matrix::plus,
            Matrix::times)
        .withStar(Matrix::closure);
  }

  /**
   * Returns the same matrix, whose operations, and their results', use at most this many threads.
   */
  public Matrix<T> threads(int threads) {
    return new Matrix<>(cells, Workers.requireThreads(threads));
  }

  /** Returns the number of rows. */
  public int rows() {
    return cells.rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return cells.columns;
  }

  /** Returns one entry. */
  public T get(int row, int column) {
    return cells.get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /** Returns the matrix with rows and columns exchanged. */
  public Matrix<T> transpose() {
    return of(cells.s, columns(), rows(), (i, j) -> get(j, i)).threads(threads);
  }

  /** Returns the sum, of two matrices of one shape. */
  public Matrix<T> plus(Matrix<T> other) {
    require(rows() == other.rows() && columns() == other.columns(), "added to", other);
    return of(cells.s, rows(), columns(), (i, j) -> cells.s.plus(get(i, j), other.get(i, j)))
        .threads(threads);
  }

  /** Returns the product. */
  public Matrix<T> times(Matrix<T> other) {
    require(columns() == other.rows(), "multiplied by", other);
    return new Matrix<>(cells.times(other.cells, threads), threads);
  }

  /** Returns the product with a column vector. */
  public List<T> times(List<T> vector) {
    Matrix<T> product = times(of(cells.s, vector.size(), 1, (i, j) -> vector.get(i)));
    return IntStream.range(0, rows()).mapToObj(i -> product.get(i, 0)).toList();
  }

  /** Returns a power of a square matrix; the exponent is not negative. */
  public Matrix<T> power(long exponent) {
    require(rows() == columns(), "multiplied by", this);
    return semiring(cells.s, rows()).power(this, exponent);
  }

  /**
   * Returns A* = I + A + A² + …, for a square matrix: entry (i, j) sums over every path from i to
   * j. Over a field that is (I − A)⁻¹, found with pivoting. Reals from zero up for which that does
   * not exist give the sums over paths, some of them infinite.
   *
   * @throws ArithmeticException if there is a cycle and the entries have no star for it, or any
   *     other I − A has no inverse
   */
  public Matrix<T> closure() {
    require(rows() == columns(), "multiplied by", this);
    boolean trivial = cells.s.isZero(cells.s.one());
    return new Matrix<>(
        cells.s instanceof Field<T> field && !trivial
            ? Inverse.closure(field, cells, threads)
            : cells.closure(threads),
        threads);
  }

  /** Returns A*·B, the solution of X = AX + B, where A is this. */
  @SuppressWarnings("unchecked") // The cells say what T is.
  public Matrix<T> solve(Matrix<T> b) {
    require(columns() == b.rows(), "solved with", b);
    Matrix<T> closure = closure();
    if (!cells.s.equals(Semirings.reals())
        || Arrays.stream(((DoubleCells) closure.cells).range()).noneMatch(Double::isInfinite)) {
      return closure.times(b);
    }
    Semiring<T> absorbing = (Semiring<T>) new Inverse.Closed(0);
    return of(
            cells.s,
            rows(),
            b.columns(),
            of(absorbing, rows(), rows(), closure::get)
                    .times(of(absorbing, rows(), b.columns(), b::get))
                ::get)
        .threads(threads);
  }

  private void require(boolean fits, String verb, Matrix<T> other) {
    Needs.same(cells.s, other.cells.s);
    if (!fits) {
      throw new IllegalArgumentException(
          "a matrix of "
              + rows()
              + " × "
              + columns()
              + " cannot be "
              + verb
              + " one of "
              + other.rows()
              + " × "
              + other.columns());
    }
  }

  /** Returns a copy of the entries, row by row. */
  public List<List<T>> toLists() {
    return IntStream.range(0, rows())
        .mapToObj(
            i ->
                IntStream.range(0, columns())
                    .mapToObj(j -> Needs.normal(cells.s, get(i, j)))
                    .toList())
        .toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix<?> that
        && cells.s.equals(that.cells.s)
        && columns() == that.columns()
        && toLists().equals(that.toLists());
  }

  @Override
  public int hashCode() {
    return toLists().hashCode();
  }

  @Override
  public String toString() {
    return toLists().toString();
  }
}
