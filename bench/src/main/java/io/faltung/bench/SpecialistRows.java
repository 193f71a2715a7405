package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.algebra.matrix.Trellis;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Modular;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A knapsack, series modulo a prime and Viterbi's algorithm, each beside its specialist. */
final class SpecialistRows {
  private static final Modular FIELD = new Modular(SemiringRows.PRIME);

  private SpecialistRows() {}

  static List<Row> rows() {
    return List.of(
        new Row(
            "special-knapsack",
            "a 0/1 knapsack, 2,000 items, capacity 200,000",
            1.5,
            SpecialistRows::knapsack),
        series("inverse", 19, 1, 0.7, f -> Series.constant(FIELD, 1L).divide(f)),
        series("log", 19, 1, 0.7, Series::log),
        series("exp", 19, 0, 0.7, Series::exp),
        series("sqrt", 19, 1, 0.7, Series::sqrt),
        series("reversion", 14, 0, 0.5, Series::revert),
        new Row(
            "special-gcd",
            "the gcd of two polynomials of degree 2^16 mod 998244353",
            0.5,
            () -> {
              Polynomial<Long> common = Polynomial.of(FIELD, residues(65, 1));
              Polynomial<Long> a = common.times(Polynomial.of(FIELD, residues((1 << 16) - 63, 2)));
              Polynomial<Long> b = common.times(Polynomial.of(FIELD, residues((1 << 16) - 63, 3)));
              return new Workload(() -> alone(() -> a.gcd(b).coefficients()))
                  .compiled(
                      "FLINT", "series", 0, new int[] {5}, a.coefficients(), b.coefficients());
            }),
        new Row(
            "special-viterbi",
            "Viterbi, 64 states by 20,000 steps",
            5,
            () -> {
              double[] moves = Data.uniform(64 * 64, -9);
              Grid<double[]> emissions = Grid.of(Data.uniform(20_000 * 64, -9), 20_000, 64);
              return new Workload(
                      () ->
                          Trellis.of(Arithmetic.MAX_PLUS, new double[64], Grid.of(moves, 64, 64))
                              .best(emissions)
                              .states())
                  .python("numpy Viterbi loop", moves, emissions);
            }));
  }

  private static List<Long> residues(int count, long first) {
    return LongStream.concat(
            LongStream.of(first), new Random(first).longs(count - 1, 1, FIELD.modulus()))
        .boxed()
        .toList();
  }

  private static Row series(
      String name, int bits, long first, double target, UnaryOperator<Series<Long>> function) {
    return new Row(
        "special-" + name,
        "the " + name + " of 2^" + bits + " terms mod 998244353",
        target,
        () -> {
          List<Long> terms = Polynomial.of(FIELD, residues(1 << bits, first)).coefficients();
          int job = List.of("inverse", "log", "exp", "sqrt", "reversion").indexOf(name);
          return new Workload(
                  () ->
                      alone(
                          () -> function.apply(Series.of(FIELD, terms)).coefficients(terms.size())))
              .compiled("FLINT", "series", 0, new int[] {job}, terms, terms);
        });
  }

  /** The algebra has no option for threads, so the common pool is kept waiting while a job runs. */
  private static Object alone(Supplier<Object> job) {
    int helpers = ForkJoinPool.getCommonPoolParallelism();
    Semaphore started = new Semaphore(0);
    Semaphore done = new Semaphore(0);
    for (int i = 0; i < helpers; i++) {
      ForkJoinPool.commonPool()
          .execute(
              () -> {
                started.release();
                done.acquireUninterruptibly();
              });
    }
    started.acquireUninterruptibly(helpers);
    try {
      return job.get();
    } finally {
      done.release(helpers);
    }
  }

  private static Workload knapsack() {
    int[] weights = new Random(1).ints(2000, 1, 1000).toArray();
    int[] values = new Random(2).ints(2000, 1, 1000).toArray();
    List<int[]> items =
        IntStream.range(0, weights.length)
            .mapToObj(
                i ->
                    IntStream.rangeClosed(0, weights[i])
                        .map(w -> w == 0 ? 0 : w == weights[i] ? values[i] : Integer.MIN_VALUE)
                        .toArray())
            .toList();
    // A first factor of zeros lets room go unused, as in the peer's loop.
    List<int[]> factors = Stream.concat(Stream.of(new int[200_001]), items.stream()).toList();
    return new Workload(
            () ->
                Convolution.ofInts(Arithmetic.MAX_PLUS)
                    .threads(1)
                    .window(new int[1], new int[] {200_001})
                    .product(factors))
        .python("numpy knapsack loop", weights, values);
  }
}
