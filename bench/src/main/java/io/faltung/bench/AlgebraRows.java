package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.algebra.Digits;
import io.faltung.algebra.language.Language;
import io.faltung.algebra.language.Trie;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Modular;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/** Polynomials, series, matrices and languages. */
final class AlgebraRows {
  private static final Modular P = Semirings.modulo(SemiringRows.PRIME);

  private AlgebraRows() {}

  static List<Row> rows() {
    List<Row> rows =
        new ArrayList<>(
            List.of(
                new Row(
                    "algebra-polynomial",
                    "polynomials of degree 2^16 mod 998244353",
                    20,
                    AlgebraRows::polynomial),
                new Row(
                    "algebra-digits",
                    "the product of two 2^23-bit numbers",
                    5,
                    AlgebraRows::digits),
                new Row(
                    "algebra-series",
                    "a million coefficients of 1 / (1 − p)",
                    1.0 / 30,
                    AlgebraRows::series),
                new Row(
                    "paths-jgrapht",
                    "shortest paths, 1,024 dense nodes",
                    10,
                    () -> paths().peer("JGraphT", SumProductRows.lazy(AlgebraRows::jGraphT))),
                new Row(
                    "paths-scipy",
                    "the same",
                    5,
                    () -> paths().python("scipy floyd_warshall", (Object) lengths())),
                new Row("closure", "transitive closure, 4,096 nodes", 20, AlgebraRows::closure)));
    for (LanguageBenchmark.Example example : LanguageBenchmark.Example.values()) {
      String name =
          example.pattern.isEmpty()
              ? example.name().toLowerCase(Locale.ROOT)
              : "`" + example.pattern + "`";
      rows.add(
          new Row(
              "parses-" + example,
              "the parses of " + name + " in 100 letters, by a warm trie",
              0,
              () -> {
                Language<BigInteger> language = example.language(Semirings.integers());
                Trie<BigInteger> trie = language.trie();
                return new Workload(() -> trie.weight(example.text))
                    .peer("by derivatives", () -> language.weight(example.text));
              }));
      if (!example.pattern.isEmpty()) {
        rows.add(
            new Row(
                "match-" + example,
                "a warm match of `" + example.pattern + "`, 100 letters",
                1,
                () -> {
                  Trie<Boolean> trie = example.language(Semirings.booleans()).trie();
                  Matcher matcher = Pattern.compile(example.pattern).matcher("");
                  return new Workload(() -> trie.matches(example.text))
                      .peer("java.util.regex", () -> matcher.reset(example.text).matches());
                }));
      }
    }
    return rows;
  }

  private static List<Long> boxed(long[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  private static Workload polynomial() {
    long[] a = SemiringRows.residues((1 << 16) + 1, 1);
    long[] b = SemiringRows.residues((1 << 16) + 1, 2);
    Polynomial<Long> left = Polynomial.of(P, boxed(a));
    Polynomial<Long> right = Polynomial.of(P, boxed(b));
    return new Workload(() -> left.times(right).coefficients())
        .peer("Rings", () -> SemiringRows.rings(a, b));
  }

  private static Workload digits() {
    BigInteger a = new BigInteger(1 << 23, new Random(1));
    BigInteger b = new BigInteger(1 << 23, new Random(2));
    return new Workload(() -> Digits.multiply(a, b)).peer("BigInteger", () -> a.multiply(b));
  }

  private static Workload series() {
    long[] p = SemiringRows.residues(1_000_000, 1);
    p[0] = 0;
    List<Long> coefficients = boxed(p);
    Supplier<List<Long>> inverse =
        () ->
            Series.constant(P, 1L)
                .divide(Series.constant(P, 1L).minus(Series.of(P, coefficients)))
                .coefficients(p.length);
    Workload workload =
        new Workload(inverse::get)
            .unlike("one product of arrays", () -> Convolution.modulo(P.modulus()).apply(p, p));
    return workload.checkedBy(
        () -> { // y = 1 + py
          long[] y =
              Arrays.copyOf(
                  Convolution.modulo(P.modulus())
                      .apply(p, inverse.get().stream().mapToLong(Long::longValue).toArray()),
                  p.length);
          y[0]++;
          return y;
        });
  }

  private static double[] lengths() {
    return new Random(1).ints(1024 * 1024, 1, 1_000_000).asDoubleStream().toArray();
  }

  private static Supplier<Object> table(int n, BiFunction<Integer, Integer, Double> entry) {
    return () -> IntStream.range(0, n * n).mapToDouble(i -> entry.apply(i / n, i % n)).toArray();
  }

  private static Workload paths() {
    double[] lengths = lengths();
    return new Workload(
        () -> {
          Matrix<Double> paths =
              Matrix.of(Semirings.minPlus(), 1024, 1024, (i, j) -> lengths[1024 * i + j])
                  .threads(1)
                  .closure();
          return table(1024, paths::get);
        });
  }

  private static Supplier<Object> jGraphT() {
    double[] lengths = lengths();
    SimpleDirectedWeightedGraph<Integer, DefaultWeightedEdge> graph =
        new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    IntStream.range(0, 1024).forEach(graph::addVertex);
    IntStream.range(0, lengths.length)
        .filter(i -> i / 1024 != i % 1024)
        .forEach(i -> graph.setEdgeWeight(graph.addEdge(i / 1024, i % 1024), lengths[i]));
    return () -> {
      FloydWarshallShortestPaths<Integer, DefaultWeightedEdge> paths =
          new FloydWarshallShortestPaths<>(graph);
      paths.getPathWeight(0, 1);
      return table(1024, paths::getPathWeight);
    };
  }

  private static Workload closure() {
    int n = 4096;
    boolean[][] edges = new boolean[n][n];
    Random random = new Random(1);
    IntStream.range(0, 3 * n).forEach(e -> edges[random.nextInt(n)][random.nextInt(n)] = true);
    return new Workload(
            () -> {
              Matrix<Boolean> reach =
                  Matrix.of(Semirings.booleans(), n, n, (i, j) -> edges[i][j]).threads(1).closure();
              return table(n, (i, j) -> reach.get(i, j) ? 1.0 : 0);
            })
        .peer(
            "a plain Warshall loop",
            () -> {
              boolean[][] reach =
                  Arrays.stream(edges).map(boolean[]::clone).toArray(boolean[][]::new);
              for (int k = 0; k < n; k++) {
                reach[k][k] = true;
                for (boolean[] row : reach) {
                  if (row[k]) {
                    or(row, reach[k]);
                  }
                }
              }
              return table(n, (i, j) -> reach[i][j] ? 1.0 : 0);
            });
  }

  private static void or(boolean[] row, boolean[] other) {
    for (int j = 0; j < row.length; j++) {
      row[j] |= other[j];
    }
  }
}
