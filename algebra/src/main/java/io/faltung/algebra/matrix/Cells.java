package io.faltung.algebra.matrix;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Arithmetic;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;

/**
 * A matrix's entries in the form that suits its semiring. This generic form defines what the others
 * do.
 */
class Cells<T> {
  /** Closures of this size and below are computed entry by entry. */
  private static final int SMALL = 16;

  final Semiring<T> s;
  final int rows;
  final int columns;
  private final Object[] values;

  Cells(Semiring<T> s, int rows, int columns, int held) {
    this.s = s;
    this.rows = rows;
    this.columns = columns;
    values = new Object[held];
    Arrays.fill(values, s.zero());
  }

  /** Returns zeros. */
  @SuppressWarnings("unchecked") // The semiring says what T is.
  static <T> Cells<T> zeros(Semiring<T> s, int rows, int columns) {
    Arithmetic arithmetic = Needs.arithmetic(s);
    if (arithmetic != null && arithmetic != Arithmetic.LOG_SUM) {
      return (Cells<T>) new DoubleCells(arithmetic, rows, columns);
    }
    return s.equals(Semirings.booleans())
        ? (Cells<T>) new BitCells(rows, columns)
        : new Cells<>(s, rows, columns, Shapes.size(rows, columns));
  }

  static <T> Cells<T> of(Semiring<T> s, int rows, int columns, Matrix.Entries<T> entries) {
    Cells<T> cells = zeros(s, rows, columns);
    for (int i = 0; i < rows; i++) {
      Workers.checkInterrupt();
      for (int j = 0; j < columns; j++) {
        cells.set(i, j, entries.at(i, j));
      }
    }
    return cells;
  }

  @SuppressWarnings("unchecked")
  T get(int row, int column) {
    return (T) values[row * columns + column];
  }

  void set(int row, int column, T value) {
    values[row * columns + column] = Needs.normal(s, value);
  }

  /** Copies a box from another matrix of this form. */
  void copy(
      Cells<T> from, int fromRow, int fromColumn, int row, int column, int height, int width) {
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < width; j++) {
        set(row + i, column + j, from.get(fromRow + i, fromColumn + j));
      }
    }
  }

  /** Adds a × b to this. */
  void addProduct(Cells<T> a, Cells<T> b, int threads) {
    for (int i = 0; i < rows; i++) {
      Workers.checkInterrupt();
      for (int k = 0; k < a.columns; k++) {
        T left = a.get(i, k);
        for (int j = s.isZero(left) ? columns : 0; j < columns; j++) {
          set(i, j, s.plus(get(i, j), s.times(left, b.get(k, j))));
        }
      }
    }
  }

  final Cells<T> times(Cells<T> other, int threads) {
    Cells<T> product = zeros(s, rows, other.columns);
    product.addProduct(this, other, threads);
    return product;
  }

  final Cells<T> block(int row, int column, int height, int width) {
    Cells<T> block = zeros(s, height, width);
    block.copy(this, row, column, 0, 0, height, width);
    return block;
  }

  /** Lehmann's closure of [A B; C D] by halves, so that nearly all the work is in products. */
  Cells<T> closure(int threads) {
    if (rows <= SMALL) {
      return closureByPivots();
    }
    int h = Integer.highestOneBit(rows - 1);
    int rest = rows - h;
    Cells<T> a = block(0, 0, h, h).closure(threads);
    Cells<T> ab = a.times(block(0, h, h, rest), threads);
    Cells<T> c = block(h, 0, rest, h);
    Cells<T> d = block(h, h, rest, rest);
    d.addProduct(c, ab, threads);
    d = d.closure(threads);
    Cells<T> dca = d.times(c.times(a, threads), threads);
    a.addProduct(ab, dca, threads);
    Cells<T> whole = zeros(s, rows, rows);
    whole.copy(a, 0, 0, 0, 0, h, h);
    whole.copy(ab.times(d, threads), 0, 0, 0, h, h, rest);
    whole.copy(dca, 0, 0, h, 0, rest, h);
    whole.copy(d, 0, 0, h, h, rest, rest);
    return whole;
  }

  private Cells<T> closureByPivots() {
    Cells<T> m = block(0, 0, rows, rows);
    for (int k = 0; k < rows; k++) {
      T loop = Needs.star(s, m.get(k, k));
      Cells<T> pivot = m.block(k, 0, 1, rows);
      for (int i = 0; i < rows; i++) {
        T into = s.isZero(m.get(i, k)) ? s.zero() : s.times(m.get(i, k), loop);
        for (int j = s.isZero(into) ? rows : 0; j < rows; j++) {
          m.set(i, j, s.plus(m.get(i, j), s.times(into, pivot.get(0, j))));
        }
      }
    }
    for (int i = 0; i < rows; i++) {
      m.set(i, i, s.plus(s.one(), m.get(i, i)));
    }
    return m;
  }
}
