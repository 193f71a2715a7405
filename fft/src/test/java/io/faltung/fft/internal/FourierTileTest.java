package io.faltung.fft.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.fft.internal.repair.Repair;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The promise that each output is accurate beside its own terms, on uneven data, against plain
 * sums.
 */
class FourierTileTest {
  private static final Blocks.Cost COST = new Blocks.Cost(300, 18, 0.07, 1.6, 0.9, 8, true);
  private static final int KINDS = 13;

  private static double[] uneven(int kind, int[] shape, Random random) {
    int n = Shapes.size(shape);
    int width = shape[0] == n || shape[1] < 4 ? n : shape[1];
    double reach = 3 + 36 * random.nextDouble();
    int period = 1 + width / (1 + random.nextInt(5));
    boolean signed = random.nextBoolean();
    double unit = random.nextInt(6) > 0 ? 1 : Math.pow(10, random.nextInt(280) - 140);
    return IntStream.range(0, n)
        .mapToDouble(
            i -> {
              double x = 2.0 * (i % width) / width - 1;
              double y = width == n ? 0 : 2.0 * i / n - 1;
              double noise = signed ? random.nextGaussian() : random.nextDouble();
              return unit
                  * switch (kind) {
                    case 0 -> noise;
                    case 1 -> i % width % period < period / 2 ? noise : 0;
                    case 2 -> noise * Math.exp(-reach * (i % width % period) / period);
                    case 3 -> Math.exp(-0.5 * reach * reach * (x * x + y * y + 0.5 * x * y));
                    case 4 -> random.nextInt(300) == 0 ? noise : 0;
                    case 5 -> random.nextInt(500) == 0 ? 6e4 : 1e-4 * noise;
                    case 6 -> x * x + y * y < 0.3 ? 1 : 0;
                    case 7 -> x * x + y * y < 0.1 ? -3e30 : noise;
                    case 8 -> noise * Math.exp(reach * 8 * (x + y));
                    case 9 -> noise * Math.pow(10, -reach * random.nextDouble());
                    case 10 -> i == 0 || i == n - 1 ? 1 : i % 2 * 1e-12 * noise;
                    case 11 ->
                        random.nextInt(2000) == 0
                            ? new double[] {Double.NaN, 1 / 0.0, -1 / 0.0}[random.nextInt(3)]
                            : noise;
                    default -> i % 2 * noise * Math.exp(-reach * x * x);
                  };
            })
        .toArray();
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 2 * KINDS * KINDS));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyOutputIsAccurateBesideItsOwnTerms(int seed) {
    Random random = new Random(seed * 7919L);
    int[][] shapes =
        switch (random.nextInt(6)) {
          case 0 ->
              new int[][] {
                {90 + random.nextInt(60), 100 + random.nextInt(99)},
                {9 + random.nextInt(20), 9 + random.nextInt(30)}
              };
          case 1 -> new int[][] {{2000 + random.nextInt(3000), 2}, {300 + random.nextInt(900), 1}};
          case 2 -> new int[][] {{20, 21, 40}, {5, 1 + random.nextInt(6), 9}};
          default -> new int[][] {{1000 + random.nextInt(14_000)}, {50 + random.nextInt(4000)}};
        };
    Boundary boundary =
        List.of(Boundary.ZERO, Boundary.ZERO, Boundary.REFLECT, Boundary.WRAP)
            .get(random.nextInt(4));
    Geometry all =
        Geometry.of(
            shapes[0], shapes[1], random.nextBoolean() ? Mode.FULL : Mode.SAME, null, boundary);
    Geometry g =
        random.nextInt(5) > 0 ? all : all.every(Shapes.with(Shapes.ones(all.rank()), 0, 3));
    int inputs = random.nextInt(5) > 0 ? 1 : 2;
    List<double[]> signals =
        Stream.generate(() -> uneven(seed % KINDS, shapes[0], random)).limit(inputs).toList();
    List<double[]> kernels =
        Stream.generate(() -> uneven(seed / KINDS % KINDS, shapes[1], random))
            .limit(inputs)
            .toList();
    double tolerance = random.nextInt(8) > 0 ? 0 : 1e-7;
    if (random.nextInt(3) == 0) {
      check(FloatStorage.INSTANCE, 1e-3, g, signals, kernels, tolerance, 2);
    } else {
      check(DoubleStorage.INSTANCE, 1e-9, g, signals, kernels, tolerance, 2);
    }
  }

  /** Both tails are repaired by transforms so short that the far end of each product wraps. */
  @ParameterizedTest
  @CsvSource({"6250, false", "6250, true", "9000, false"})
  void aLawByItselfIsAccurateInBothTails(int length, boolean alternates) {
    double[] law =
        IntStream.range(0, length)
            .mapToDouble(
                i ->
                    (alternates && i % 2 == 1 ? -1 : 1)
                        * Math.exp(-50 * Math.pow(2.0 * i / length - 1, 2)))
            .toArray();
    int[] shape = {length};
    Geometry g = Geometry.of(shape, shape, Mode.FULL, null, Boundary.ZERO);
    check(DoubleStorage.INSTANCE, 1e-9, g, List.of(law), List.of(law), 0, 1);
  }

  /** Repair keeps its arrays in a worker's scratch, which shows whether it has run. */
  @ParameterizedTest
  @CsvSource({"120, 150, 1, 1", "120, 150, 3, 1", "1, 30000, 1, 1", "120, 150, 1, 2"})
  void starsOnADarkSkyNeedNoRepair(int height, int width, int channels, int inputs) {
    Random random = new Random(width + channels);
    int[] shape = {height, width, channels};
    int[] taps = height == 1 ? new int[] {1, 301, 1} : new int[] {14, 19, 1};
    for (Boundary boundary : List.of(Boundary.ZERO, Boundary.WRAP)) {
      for (double sky : new double[] {0, 1e-9}) {
        Geometry g = Geometry.of(shape, taps, Mode.SAME, null, boundary);
        List<double[]> signals =
            Stream.generate(() -> stars(Shapes.size(shape), sky, random)).limit(inputs).toList();
        List<double[]> kernels =
            Stream.generate(() -> random.doubles(g.taps(), 1, 2).toArray()).limit(inputs).toList();
        try (Scratch scratch = Scratch.take()) {
          scratch.kept.remove(Repair.class);
        }
        check(DoubleStorage.INSTANCE, 1e-9, g, signals, kernels, 0, 1);
        try (Scratch scratch = Scratch.take()) {
          assertThat(scratch.kept).doesNotContainKey(Repair.class);
        }
      }
    }
  }

  /** Returns a sky with stars of either sign and of many magnitudes, two in its very corners. */
  private static double[] stars(int count, double sky, Random random) {
    double[] samples = random.doubles(count, 1, 2).map(x -> x * sky).toArray();
    for (int i = 0; i < count; i += i == count - 1 ? 1 : Math.min(count - 1 - i, 997)) {
      samples[i] = Math.scalb(random.nextBoolean() ? 1.1 : -1.1, random.nextInt(12));
    }
    return samples;
  }

  /** Convolves, compares with plain sums, and returns the number of blocks. */
  static <A> int check(
      RealStorage<A> type,
      double share,
      Geometry g,
      List<double[]> signals,
      List<double[]> kernels,
      double tolerance,
      int threads) {
    List<A> x = signals.stream().map(type::narrowed).toList();
    List<A> k = kernels.stream().map(type::narrowed).toList();
    A out = type.allocate(g.outputs());
    boolean finite =
        Stream.concat(x.stream(), k.stream())
            .map(type::widened)
            .flatMapToDouble(Arrays::stream)
            .allMatch(Double::isFinite);
    Blocks blocks = Blocks.cheapest(g, COST);
    List<Signal<A>> inputs =
        x.stream().map(each -> new Signal<>(type, each, type.allocate(1))).toList();
    Sink<A> sink = new Sink<>(type, out).within(tolerance);
    blocks
        .tiling()
        .forEachTile(
            new FourierTile<>(type, blocks, List.of(k)).kernel(inputs, List.of(sink)),
            inputs.get(0),
            sink,
            threads);
    double[] sums = new double[g.outputs()];
    double[] magnitudes = new double[sums.length];
    // A long kernel's outputs are sampled, since plain sums of them all would take minutes.
    int step = (int) Math.max(g.taps() / 150, (long) g.taps() * sums.length >> 26) | 1;
    for (int input = 0; input < x.size(); input++) {
      addTerms(g, type.widened(x.get(input)), type.widened(k.get(input)), step, sums, magnitudes);
    }
    for (int i = 0; i < sums.length; i += step) {
      double actual = type.get(out, i);
      boolean overflows =
          magnitudes[i] > type.largest() / 2
                  && !Double.isNaN(sums[i])
                  && Double.isFinite(magnitudes[i])
              || magnitudes[i] == 1 / 0.0 && finite;
      double allowed =
          share * magnitudes[i]
              + tolerance
              + (magnitudes[i] == 0 ? 0 : g.taps() * Double.MIN_VALUE)
              + (type.bytes() == 4 && magnitudes[i] > 0 ? type.smallest() : 0);
      boolean right =
          Double.isFinite(sums[i])
              ? Math.abs(actual - sums[i]) <= allowed
              : Double.compare(actual, sums[i]) == 0;
      if (!overflows && (!right || (actual < -tolerance && sums[i] == magnitudes[i]))) {
        throw new AssertionError(
            "output "
                + i
                + " is "
                + actual
                + ", not "
                + sums[i]
                + " with terms of "
                + magnitudes[i]);
      }
    }
    return blocks.tiling().count();
  }

  private static void addTerms(
      Geometry g, double[] x, double[] k, int step, double[] sums, double[] magnitudes) {
    int[] index = new int[g.rank()];
    int[] strides = Shapes.strides(g.signal());
    int[][] sources = new int[g.rank()][];
    Arrays.setAll(
        sources,
        axis ->
            IntStream.range(0, g.patch(g.output())[axis])
                .map(p -> BoundaryRuns.index(g.boundary(), p - g.before(axis), g.signal()[axis]))
                .map(u -> u < 0 ? -1 << 28 : u * strides[axis])
                .toArray());
    int last = g.rank() - 1;
    int width = g.kernel()[last];
    for (int i = 0; i < sums.length; i++, Shapes.advance(index, g.output())) {
      for (int row = 0; i % step == 0 && row < k.length / width; row++) {
        int start = 0;
        for (int axis = last - 1, rest = row; axis >= 0; rest /= g.kernel()[axis--]) {
          start +=
              sources[axis][
                  index[axis] * g.stride()[axis] + g.kernel()[axis] - 1 - rest % g.kernel()[axis]];
        }
        for (int j = 0, p = index[last] * g.stride()[last] + width - 1; j < width; j++) {
          int u = start + sources[last][p - j];
          double term = u < 0 ? 0 : x[u] * k[row * width + j];
          sums[i] += term;
          magnitudes[i] += Math.abs(term);
        }
      }
    }
  }
}
