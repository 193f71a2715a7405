package io.faltung.algebra.internal.modular;

import io.faltung.Convolution;
import io.faltung.core.Grid;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Shapes;

/**
 * Composes series in n log² n, by Kinoshita and Li's method.
 *
 * <p>f(g) is the coefficient of y⁰ in f(1/y) / Q, where Q = 1 − y·g(x). Q(x, y)·Q(−x, y) is even in
 * x, so the same problem remains with half the terms in x and twice the degree in y. A polynomial
 * in both is a grid with a row for each power of y.
 *
 * @param outer f
 */
record Composition(ResidueArrays arrays, long[] outer) {
  long[] of(long[] inner, int n) {
    long[] q = new long[2 * n];
    q[0] = 1;
    System.arraycopy(arrays.difference(new long[n], ResidueArrays.run(inner, 0, n)), 0, q, n, n);
    return quotient(q, 1, n);
  }

  /**
   * Returns the rows of y^(1 − degree) to y⁰ in f(1/y) / q, for q of that degree in y and n terms
   * in x.
   */
  private long[] quotient(long[] q, int degree, int n) {
    if (n == 1) {
      return LongStorage.INSTANCE.reversed(ResidueArrays.run(outer, 0, degree), degree);
    }
    int half = (n + 1) / 2;
    Grid<long[]> even = everyOther(q, degree + 1, n, 0);
    Grid<long[]> odd = everyOther(q, degree + 1, n, 1);
    long[] squares = product(even, even, 0, 2 * degree + 1);
    long[] oddSquares = product(odd, odd, 0, 2 * degree + 1);
    for (int row = 0; row < squares.length; row += half) {
      for (int i = row + 1; i < row + half; i++) {
        squares[i] = arrays.minus(squares[i], oddSquares[i - 1]);
      }
    }
    Grid<long[]> inner = Grid.of(quotient(squares, 2 * degree, half), 2 * degree, half);
    long[] evens = product(inner, even, degree, degree);
    long[] odds = product(inner, odd, degree, degree);
    long[] rows = new long[Shapes.size(degree, n)];
    for (int row = 0; row < degree; row++) {
      for (int i = 0; i < n; i++) {
        rows[row * n + i] =
            i % 2 == 0 ? evens[row * half + i / 2] : arrays.minus(0, odds[row * half + i / 2]);
      }
    }
    return rows;
  }

  private static Grid<long[]> everyOther(long[] q, int rows, int n, int first) {
    int half = (n + 1) / 2;
    long[] part = new long[Shapes.size(rows, half)];
    LongStorage.INSTANCE.moveRows(q, first, n, 2, part, 0, half, rows, (n + 1 - first) / 2);
    return Grid.of(part, rows, half);
  }

  /** Returns some rows of a product, to as many terms in x as its factors have. */
  private long[] product(Grid<long[]> a, Grid<long[]> b, int firstRow, int rows) {
    return Convolution.modulo(arrays.ring().modulus())
        .window(new int[] {firstRow, 0}, new int[] {rows, a.shape()[1]})
        .apply(a, b)
        .data();
  }
}
