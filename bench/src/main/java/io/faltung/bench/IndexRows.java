package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Index;
import io.faltung.IndexedConvolution;
import io.faltung.core.Arithmetic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.LongStream;

/** Other indices, and repeated products. */
final class IndexRows {
  private IndexRows() {}

  static List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (Index index : EnumSet.range(Index.XOR, Index.LCM)) {
      boolean divisors = index.compareTo(Index.GCD) >= 0;
      rows.add(
          new Row(
              "index-" + index.name().toLowerCase(Locale.ROOT),
              "`" + index + "`, " + (divisors ? "a million" : "2^20") + " mod 998244353",
              divisors ? 1 : 1.5,
              () -> {
                long[] a = SemiringRows.residues(divisors ? 1_000_000 : 1 << 20, 1);
                long[] b = SemiringRows.residues(a.length, 2);
                IndexedConvolution<long[]> c =
                    Convolution.modulo(SemiringRows.PRIME).threads(1).indexedBy(index);
                return new Workload(() -> c.apply(a, b))
                    .compiled(
                        "the textbook transform in C",
                        "indexed",
                        0,
                        a,
                        b,
                        new int[] {index.ordinal()});
              }));
    }
    rows.add(
        new Row(
            "minplus-concave", "min-plus, 2^19 by a concave 2^19 longs", 0.1, IndexRows::concave));
    rows.add(
        new Row(
            "product", "the product of 100,000 two-term factors in doubles", 20, IndexRows::coins));
    return rows;
  }

  private static Workload concave() {
    int n = 1 << 19;
    long[] x = new Random(1).longs(n, 0, 1L << 36).toArray();
    long[] convex = LongStream.range(0, n).map(j -> (j - n / 2) * (j - n / 2)).toArray();
    long[] concave = Arrays.stream(convex).map(value -> -value).toArray();
    Convolution<long[]> c = Convolution.ofLongs(Arithmetic.MIN_PLUS).threads(1);
    return new Workload(() -> c.apply(x, concave))
        .unlike("a convex kernel", () -> c.apply(x, convex));
  }

  private static Workload coins() {
    List<double[]> factors =
        Arrays.stream(Data.uniform(100_000, 0)).mapToObj(p -> new double[] {1 - p, p}).toList();
    return new Workload(() -> Convolution.ofDoubles().threads(1).product(factors))
        .within(1e-9)
        .python(
            "numpy convolve loop",
            (Object) factors.stream().flatMapToDouble(Arrays::stream).toArray());
  }
}
