package io.faltung.bench;

import cc.redberry.rings.poly.univar.UnivariatePolynomialZp64;
import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Tropical, boolean and exact convolution, and morphology. */
final class SemiringRows {
  static final long PRIME = 998244353;
  private static final int N = 1 << 18;
  private static final int M = 1 << 10;

  private SemiringRows() {}

  static List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (String job :
        List.of(
            "SUM_PRODUCT doubles",
            "MIN_PLUS doubles",
            "MAX_PLUS floats",
            "MAX_MIN ints",
            "SUM_PRODUCT longs")) {
      rows.add(
          new Row(
              "loop-" + job.replace(' ', '-'),
              "16,384 by 256, `" + job.replace(" ", "` on ") + ", `DIRECT`",
              5,
              () -> {
                SemiringJob<?> made = SemiringJob.named(job);
                return new Workload(made.by(Method.DIRECT))
                    .within(job.startsWith("SUM_PRODUCT d") ? 1e-12 : 0)
                    .peer("a plain loop", made.loop());
              }));
    }
    rows.addAll(
        List.of(
            new Row(
                "minplus-positive",
                "min-plus, 2^18 by 2^10 doubles in [0,1)",
                1,
                () -> minPlus(Data.uniform(N, 0), Data.uniform(M, 0))),
            new Row(
                "minplus-signed",
                "the same in [-1,1)",
                0.7,
                () -> minPlus(Data.uniform(N, -1), Data.uniform(M, -1))),
            new Row(
                "minplus-hostile",
                "the same, where nothing can be skipped",
                0.8,
                SemiringRows::hostile),
            new Row(
                "minplus-convex",
                "min-plus, 2^18 by a convex 2^18 longs",
                100,
                SemiringRows::convex),
            dilate("box", 1.2, false),
            dilate("disk", 4, false),
            dilate("box", 1, true),
            dilate("disk", 3, true),
            new Row("heights", "dilate 2048² floats by 9² heights", 15, SemiringRows::heights),
            new Row(
                "distance-noise",
                "distance transform, 2048², 10% background",
                5,
                () -> distance(0.1)),
            new Row("distance-far", "the same, 0.01% background", 5, () -> distance(0.0001)),
            bits(0.5),
            bits(0.001),
            new Row(
                "modular",
                "2^19 by 2^19 mod 998244353",
                Row.atThisWidth(2.5),
                () -> modular(PRIME)),
            new Row(
                "modular-1e9",
                "the same mod 10^9 + 7",
                Row.atThisWidth(1.2),
                () -> modular(1_000_000_007)),
            new Row("modular-61", "the same mod 2^61 − 1", 1, () -> modular((1L << 61) - 1))));
    return rows;
  }

  private static Workload minPlus(double[] x, double[] k) {
    Convolution<double[]> c = Convolution.ofDoubles(Arithmetic.MIN_PLUS).threads(1);
    return new Workload(() -> c.apply(x, k)).compiled("a blocked C loop", "minplus", 0, x, k);
  }

  /**
   * A deep pit every 3,000 samples lowers each tile's bound, and the taps differ too little to
   * matter.
   */
  private static Workload hostile() {
    double[] x = Data.uniform(N, -1);
    IntStream.range(0, N / 3000).forEach(i -> x[3000 * i] = -1000);
    return minPlus(x, Arrays.stream(Data.uniform(M, -1)).map(w -> w * 1e-9).toArray());
  }

  private static Workload convex() {
    long[] x = new Random(1).longs(N, 0, 1L << 36).toArray();
    long[] k = LongStream.range(0, N).map(j -> (j - N / 2) * (j - N / 2)).toArray();
    Convolution<long[]> c = Convolution.ofLongs(Arithmetic.MIN_PLUS).threads(1);
    return new Workload(() -> c.apply(x, k))
        .compiled(
            "that loop's rate", "minplus", (double) N / M, Data.uniform(N, 0), Data.uniform(M, 0))
        .checkedBy(() -> c.method(Method.DIRECT).threads(2).apply(x, k));
  }

  private static Row dilate(String shape, double target, boolean bytes) {
    String title =
        "dilate 2048² "
            + (bytes ? "bytes" : "floats")
            + " by a "
            + (shape.equals("box") ? "31² box" : "disk of radius 15");
    return new Row(
        "dilate-" + shape + (bytes ? "-bytes" : ""),
        title,
        target,
        () -> {
          double[] mask =
              Arrays.stream(Kernels.disk(15).data())
                  .map(w -> w > 0 || shape.equals("box") ? 1 : 0)
                  .toArray();
          float[] floats = Data.picture();
          byte[] samples = Data.bytes(floats.length);
          StructuringElement element = StructuringElement.mask(Grid.of(mask, 31, 31));
          Workload workload =
              bytes
                  ? new Workload(
                      () ->
                          Morphology.ofUnsignedBytes()
                              .threads(1)
                              .dilate(Grid.of(samples, Data.SIDE, Data.SIDE), element))
                  : SumProductRows.planned(
                      Convolution.ofFloats(Arithmetic.MAX_PLUS),
                      floats,
                      Grid.of(
                          Kernels.toFloats(Arrays.stream(mask).map(Math::log).toArray()), 31, 31));
          Object picture = bytes ? samples : floats;
          return workload
              .peer("OpenCV dilate", SumProductRows.lazy(() -> ImagePeers.dilate(picture, mask)))
              .python(bytes ? "cv2 dilate bytes" : "cv2 dilate", picture, mask);
        });
  }

  private static Workload heights() {
    Grid<float[]> picture = Grid.of(Data.picture(), Data.SIDE, Data.SIDE);
    double[] heights = Data.uniform(81, 0);
    StructuringElement element = StructuringElement.heights(Grid.of(heights, 9, 9));
    return new Workload(() -> Morphology.ofFloats().threads(1).dilate(picture, element))
        .within(1e-6)
        .python("scipy grey_dilation", picture, heights);
  }

  private static Workload distance(double background) {
    Grid<BitSet> picture =
        Grid.of(Data.bits(Data.SIDE * Data.SIDE, 1 - background, 1), Data.SIDE, Data.SIDE);
    return new Workload(() -> Morphology.ofBits().threads(1).distance(picture))
        .python("scipy distance_transform_edt", picture);
  }

  private static Row bits(double density) {
    return new Row(
        "bits-" + density,
        "bitsets, 2^20 by 2^20, density " + density,
        5,
        () -> {
          BitSet a = Data.bits(1 << 20, density, 1);
          BitSet b = Data.bits(1 << 20, density, 2);
          return new Workload(() -> Convolution.ofBits().threads(1).apply(a, b))
              .python("scipy fftconvolve > 0.5", a, b);
        });
  }

  private static Workload modular(long m) {
    long[] a = new Random(1).longs(1 << 19, 1, m).toArray();
    long[] b = new Random(2).longs(1 << 19, 1, m).toArray();
    Workload workload =
        new Workload(() -> Convolution.modulo(m).threads(1).apply(a, b))
            .compiled("FLINT", "flint", 0, halves(a), halves(b), halves(m));
    return m == PRIME ? workload.peer("Rings", () -> rings(a, b)) : workload;
  }

  /** Peers are given doubles, which do not hold a whole long. */
  private static long[] halves(long... values) {
    return Arrays.stream(values)
        .flatMap(value -> LongStream.of(value >> 31, value & Integer.MAX_VALUE))
        .toArray();
  }

  static long[] residues(int count, int seed) {
    return new Random(seed).longs(count, 1, PRIME).toArray();
  }

  static Supplier<Object> rings(long[] a, long[] b) {
    UnivariatePolynomialZp64 product =
        UnivariatePolynomialZp64.create(PRIME, a)
            .multiply(UnivariatePolynomialZp64.create(PRIME, b));
    return () -> product.stream().toArray();
  }
}
