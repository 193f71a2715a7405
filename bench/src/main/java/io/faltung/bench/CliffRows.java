package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.ConvolutionStream;
import io.faltung.Gaps;
import io.faltung.Kernels;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Awkward jobs beside easy ones that differ in nothing that should matter. One that misses its
 * target fails the run.
 */
final class CliffRows {
  static final String PREFIX = "cliff-";
  private static final Convolution<double[]> DOUBLES = Convolution.ofDoubles().threads(1);
  private static final Convolution<float[]> FLOATS =
      Convolution.ofFloats().threads(1).mode(Mode.SAME).boundary(Boundary.REFLECT);

  private CliffRows() {}

  /** Makes the job, given true, or the easy one. */
  private static Row beside(
      String id, String job, String easy, Function<Boolean, Supplier<Object>> make) {
    return beside(id, job, easy, 0.2, make);
  }

  private static Row cliff(
      String id, String job, String easy, Function<Boolean, Supplier<Object>> make) {
    return beside(id, job, easy, 1 / 3.0, make);
  }

  private static Row beside(
      String id, String job, String easy, double target, Function<Boolean, Supplier<Object>> make) {
    return new Row(
        PREFIX + id,
        job,
        target,
        () ->
            new Workload(make.apply(true))
                .unlike(easy, SumProductRows.lazy(() -> make.apply(false))));
  }

  static List<Row> rows() {
    return List.of(
        beside(
            "range",
            "int min-plus, 2^14 by 2^14, values up to 1e9",
            "up to 5e8",
            odd -> {
              int[] x = new Random(1).ints(1 << 14, 0, odd ? 1_000_000_000 : 500_000_000).toArray();
              return () -> Convolution.ofInts(Arithmetic.MIN_PLUS).threads(1).apply(x, x);
            }),
        beside(
            "tiny-taps",
            "2^20 by 16,384 taps: 2,000 ones, the rest 1e-12",
            "the rest 1",
            odd ->
                doubles(
                    Data.uniform(1 << 20, -1),
                    Signals.of(16_384, j -> j < 2000 || !odd ? 1 + j * 1e-4 : 1e-12))),
        beside(
            "floor",
            "2048² by a 127² disk on a floor of 1e-5",
            "no floor",
            odd -> picture(Data.uniform(1 << 22, 0), 63, odd ? 1e-5 : 0)),
        beside(
            "marks",
            "2048² with a lake of −3e38, by a disk of radius 20",
            "no lake",
            odd ->
                picture(
                    Signals.of(
                        1 << 22,
                        i ->
                            odd && Math.hypot(i % 2048 - 500, i >> 11) < 400 ? -3e38 : 100 + i % 7),
                    20,
                    0)),
        beside(
            "dark",
            "2048², half of it zeros, by that disk",
            "no zeros",
            odd -> picture(Signals.of(1 << 22, i -> odd && i % 2048 < 1024 ? 0 : 1), 20, 0)),
        beside(
            "signed",
            "1001² floats of both signs by 31² of both signs",
            "all positive",
            odd -> {
              Grid<float[]> x =
                  Kernels.toFloats(Grid.of(Data.uniform(1001 * 1001, odd ? -1 : 0.5), 1001, 1001));
              Grid<float[]> k =
                  Kernels.toFloats(Grid.of(Data.uniform(31 * 31, odd ? -1 : 0.5), 31, 31));
              return () -> FLOATS.boundary(Boundary.ZERO).apply(x, k);
            }),
        beside(
            "plateaus",
            "2^20 with a plateau of 1e20 in every 2^17, by 4,096 taps",
            "no plateaus",
            odd ->
                doubles(
                    Signals.of(1 << 20, i -> odd && i % (1 << 17) < 5000 ? 1e20 : 1 + i % 7),
                    Data.uniform(4096, -1))),
        beside(
            "echo",
            "two taps 48,000 apart, one NaN sample",
            "no NaN",
            odd ->
                doubles(
                    Signals.of(1 << 20, i -> odd && i == 500_000 ? Double.NaN : i % 7),
                    Signals.of(48_001, j -> j % 48_000 == 0 ? 1 : 0))),
        beside(
            "window",
            "the first 1,000 of 2^21 by 2^21",
            "inputs cut to 1,000",
            odd -> {
              double[] x = Data.uniform(odd ? 1 << 21 : 1000, -1);
              return () -> DOUBLES.window(new int[1], new int[] {1000}).apply(x, x);
            }),
        beside(
            "erode",
            "erode a 2048² bitset by a 101² box",
            "the same in bytes",
            odd -> {
              Grid<BitSet> bits = Grid.of(Data.bits(1 << 22, 0.9999, 1), 2048, 2048);
              Grid<byte[]> bytes = Grid.of(Data.bytes(1 << 22), 2048, 2048);
              StructuringElement box = StructuringElement.box(101, 101);
              return () ->
                  odd
                      ? Morphology.ofBits().threads(1).erode(bits, box)
                      : Morphology.ofUnsignedBytes().threads(1).erode(bytes, box);
            }),
        beside(
            "stream",
            "a stream of longs, 100,000 taps, 256 at a time",
            "modular",
            odd -> {
              long[] k = new Random(1).longs(100_000, 0, 1000).toArray();
              return () -> {
                ConvolutionStream<long[]> stream =
                    (odd ? Convolution.ofLongs() : Convolution.modulo(SemiringRows.PRIME))
                        .threads(1).stream(k);
                return IntStream.range(0, 500).mapToLong(i -> stream.push(k, 256)[0]).toArray();
              };
            }),
        beside(
            "long-number",
            "4,096 big integers, one of 100,000 bits, by 4,096",
            "all small, and the long one's products by themselves",
            odd -> {
              BigInteger[] small =
                  new Random(1)
                      .longs(4096)
                      .mapToObj(BigInteger::valueOf)
                      .toArray(BigInteger[]::new);
              BigInteger huge = new BigInteger(100_000, new Random(2));
              BigInteger[] x = small.clone();
              x[2000] = odd ? huge : x[2000];
              return () -> {
                BigInteger[] out = Convolution.ofBigIntegers().threads(1).apply(x, small);
                for (int i = 0; !odd && i < small.length; i++) {
                  out[i] = out[i].add(huge.multiply(small[i]));
                }
                return Arrays.stream(out).mapToInt(BigInteger::bitLength).toArray();
              };
            }),
        beside(
            "gaps",
            "`Gaps.skip`, 1024² by `disk(50)`",
            "no gaps",
            odd -> {
              Grid<double[]> x =
                  Grid.of(
                      Signals.of(1 << 20, i -> odd && i % 97 == 0 ? Double.NaN : 1 + i % 7),
                      1024,
                      1024);
              return () -> Gaps.skip(DOUBLES.mode(Mode.SAME), x, Kernels.disk(50)).values();
            }),
        beside(
            "rows",
            "131,072 rows of 16 by 5 taps",
            "one long row",
            odd -> {
              Grid<double[]> x =
                  Grid.of(Data.uniform(1 << 21, -1), odd ? 1 << 17 : 1, odd ? 16 : 1 << 21);
              Grid<double[]> k = Grid.of(Data.uniform(5, 0), 1, 5);
              return () -> DOUBLES.mode(Mode.SAME).apply(x, k);
            }),
        cliff(
            "huge-infinity",
            "min-plus on 2^16 longs by i², with `MAX_VALUE / 2` for infinity",
            "`MAX_VALUE` for it",
            odd -> {
              long infinity = odd ? Long.MAX_VALUE / 2 : Long.MAX_VALUE;
              long[] x = new long[1 << 16];
              long[] squares = new long[x.length];
              Arrays.setAll(x, i -> i % 5000 == 0 ? i : infinity);
              Arrays.setAll(squares, i -> (long) i * i);
              return () -> Convolution.ofLongs(Arithmetic.MIN_PLUS).threads(1).apply(x, squares);
            }),
        cliff(
            "nan-tap",
            "min-plus, 2^17 by 4,096, with one NaN tap",
            "none",
            odd -> minPlus(false, odd)),
        cliff("nan-samples", "the same with 0.1% NaN samples", "none", odd -> minPlus(odd, false)),
        cliff(
            "narrow",
            "262,144 × 4 floats by a Gaussian of σ = 20, as factors",
            "1024²",
            odd -> {
              float[] bell = Kernels.toFloats(Kernels.gaussian(20));
              return SumProductRows.into(
                  FLOATS.separable(List.of(bell, bell), odd ? 1 << 18 : 1024, odd ? 4 : 1024),
                  Kernels.toFloats(Data.uniform(1 << 20, 0)));
            }),
        cliff(
            "nan-padding",
            "1024² doubles by 3² with a NaN tap and a zero boundary",
            "no NaN",
            odd ->
                planned(
                    DOUBLES,
                    Grid.of(Signals.of(9, j -> odd && j == 2 ? Double.NaN : j * j + 1), 3, 3),
                    1024,
                    1024)),
        cliff(
            "pairs",
            "15 taps along axis 1 of 524,288 × 2",
            "one long row",
            odd ->
                planned(
                    DOUBLES,
                    Grid.of(Data.uniform(15, 0), 1, 15),
                    odd ? 1 << 19 : 1,
                    odd ? 2 : 1 << 20)),
        cliff(
            "thumbnails",
            "16,384 pictures of 8² by 3²",
            "1024²",
            odd ->
                planned(
                    DOUBLES.boundary(Boundary.REFLECT),
                    Grid.of(Data.uniform(9, 0), 1, 3, 3),
                    odd ? 1 << 14 : 1,
                    odd ? 8 : 1024,
                    odd ? 8 : 1024)),
        cliff(
            "one-large",
            "1024² ints by 5², one of them 1e8",
            "all small",
            odd -> {
              int[] x = new Random(1).ints(1 << 20, 0, 256).toArray();
              x[500_500] = odd ? 100_000_000 : 0;
              return SumProductRows.into(
                  Convolution.ofInts()
                      .threads(1)
                      .mode(Mode.SAME)
                      .plan(Grid.of(new Random(2).ints(25, 0, 9).toArray(), 5, 5), 1024, 1024),
                  x);
            }),
        beside(
            "past-power",
            "540,000 doubles by as many",
            "524,000 by as many",
            1 / 1.4,
            odd ->
                doubles(
                    Data.uniform(odd ? 540_000 : 524_000, -1),
                    Data.uniform(odd ? 540_000 : 524_000, 0))),
        beside(
            "past-power-exact",
            "the same mod 998244353",
            "524,000 by as many",
            1 / 1.4,
            odd -> {
              long[] x =
                  new Random(1).longs(odd ? 540_000 : 524_000, 0, SemiringRows.PRIME).toArray();
              return () -> Convolution.modulo(SemiringRows.PRIME).threads(1).apply(x, x);
            }));
  }

  private static Supplier<Object> minPlus(boolean nanSamples, boolean nanTap) {
    Random random = new Random(1);
    double[] x =
        Signals.of(
            1 << 17,
            i -> random.nextInt(1000) == 0 && nanSamples ? Double.NaN : random.nextDouble());
    double[] k = Signals.of(4096, j -> nanTap && j == 2000 ? Double.NaN : random.nextDouble());
    return () -> Convolution.ofDoubles(Arithmetic.MIN_PLUS).threads(1).apply(x, k);
  }

  private static Supplier<Object> planned(
      Convolution<double[]> convolution, Grid<double[]> kernel, int... shape) {
    return SumProductRows.into(
        convolution.mode(Mode.SAME).plan(kernel, shape), Data.uniform(1 << 20, -1));
  }

  private static Supplier<Object> doubles(double[] x, double[] k) {
    return () -> DOUBLES.apply(x, k);
  }

  private static Supplier<Object> picture(double[] samples, int radius, double floor) {
    Grid<float[]> x = Grid.of(Kernels.toFloats(samples), 2048, 2048);
    Grid<double[]> disk = Kernels.disk(radius);
    Grid<float[]> k =
        Kernels.toFloats(
            Grid.of(
                Arrays.stream(disk.data()).map(tap -> tap > 0 ? 1e-3 : 1e-3 * floor).toArray(),
                disk.shape()));
    return () -> FLOATS.apply(x, k);
  }
}
