package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.Index;
import io.faltung.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The convolution theorem of each transform, on small whole numbers, and each index against the
 * reference.
 */
record IndexChecks(Checklist list, Random random) {
  private static final int N = 256;

  void all() {
    for (Index index : List.of(Index.XOR, Index.AND, Index.OR, Index.GCD, Index.LCM)) {
      double[] a = numbers(N);
      double[] b = numbers(N);
      report(
          index,
          index.spectrum(reference(index, a, b)),
          times(index.spectrum(a), index.spectrum(b)));
    }
    subsets();
    dirichlet();
    for (Index index : Index.values()) {
      long[] a = random.longs(N).toArray();
      long[] b = random.longs(N).toArray();
      Convolution<long[]> c = Convolution.modulo(998244353);
      list.report(
          "longs modulo 998244353, indexed by " + index,
          Checklist.error(
              c.indexedBy(index).apply(a, b),
              c.method(Method.REFERENCE).indexedBy(index).apply(a, b)),
          0);
    }
  }

  private void report(Index index, double[] left, double[] right) {
    list.report("convolution theorem, " + index, Checklist.error(left, right), 0);
  }

  private double[] numbers(int count) {
    return Arrays.copyOf(random.ints(count, -9, 10).asDoubleStream().toArray(), N);
  }

  private static double[] reference(Index index, double[] a, double[] b) {
    return Convolution.ofDoubles().method(Method.REFERENCE).indexedBy(index).apply(a, b);
  }

  private static double[] times(double[] a, double[] b) {
    return IntStream.range(0, N).mapToDouble(i -> a[i] * b[i]).toArray();
  }

  /**
   * The product of the spectra of sets of i and of j members is that of their unions, and those of
   * i + j members are the disjoint ones.
   */
  private void subsets() {
    double[] a = ofRank(numbers(N), 2);
    double[] b = ofRank(numbers(N), 3);
    report(
        Index.SUBSET,
        ofRank(Index.OR.spectrum(reference(Index.SUBSET, a, b)), 5),
        ofRank(disjointPart(a, b), 5));
  }

  private static double[] disjointPart(double[] a, double[] b) {
    double[] product = times(Index.OR.spectrum(a), Index.OR.spectrum(b));
    return IntStream.range(0, N)
        .mapToDouble(
            set ->
                IntStream.range(0, N)
                    .filter(part -> (part & ~set) == 0)
                    .mapToDouble(
                        part ->
                            Integer.bitCount(set ^ part) % 2 == 0 ? product[part] : -product[part])
                    .sum())
        .toArray();
  }

  private static double[] ofRank(double[] values, int rank) {
    return IntStream.range(0, N)
        .mapToDouble(i -> Integer.bitCount(i) == rank ? values[i] : 0)
        .toArray();
  }

  /** Where no product is dropped, Dirichlet series multiply. */
  private void dirichlet() {
    double[] a = numbers(16);
    double[] b = numbers(16);
    report(Index.PRODUCT, series(reference(Index.PRODUCT, a, b)), times(series(a), series(b)));
  }

  /** Returns the Dirichlet series at 0, −1, −2 and −3, over and over. */
  private static double[] series(double[] values) {
    return IntStream.range(0, N)
        .mapToDouble(
            s -> IntStream.range(0, N).mapToDouble(i -> values[i] * Math.pow(i + 1, s % 4)).sum())
        .toArray();
  }
}
