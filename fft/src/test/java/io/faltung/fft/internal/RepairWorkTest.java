package io.faltung.fft.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.repair.Repair;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The repair's worst case, on inputs for which direct sums would be quadratic. Work is counted in
 * whole products of the block's size, from the elements and terms that each step handles.
 */
class RepairWorkTest {
  private static final int LONG = 1 << 16;

  /** Returns the logarithm of a level at each position, from 0 down to −1. */
  private static IntToDoubleFunction profile(int n, int width, Random random) {
    int period = 2 + random.nextInt(1 << 1 + random.nextInt(12));
    int centre = random.nextBoolean() ? 0 : random.nextInt(width);
    double power = 0.3 + 2 * random.nextDouble();
    double[] table = random.doubles(period, -1, 0).toArray();
    IntToDoubleFunction distance =
        i -> Math.hypot(i % width - centre, (double) (i / width)) / (width + n / width);
    return switch (random.nextInt(7)) {
      case 0 -> i -> table[i % period];
      case 1 -> i -> table[(int) ((long) i * period / n)];
      case 2 -> i -> -Math.pow(distance.applyAsDouble(i), power);
      case 3 -> i -> -Math.log1p(n * distance.applyAsDouble(i)) / Math.log1p(n);
      case 4 -> i -> -(i % period) / (double) period;
      case 5 -> i -> random.nextInt(period) == 0 ? 0 : -random.nextDouble(0.5, 1);
      default -> i -> (Math.sin(i * power / period) - 1) / 2;
    };
  }

  /** Returns a mix of two profiles over some decades, perhaps with signs and a pattern of zeros. */
  private static double[] awkward(int[] shape, double decades, Random random) {
    int n = Shapes.size(shape);
    IntToDoubleFunction first = profile(n, Shapes.width(shape), random);
    IntToDoubleFunction second = profile(n, Shapes.width(shape), random);
    double share = random.nextBoolean() ? 1 : random.nextDouble();
    int comb = 1 + random.nextInt(4) / 2 * random.nextInt(9);
    int sparseness = random.nextInt(5) > 0 ? 1 : 1 + random.nextInt(300);
    boolean signed = random.nextBoolean();
    return IntStream.range(0, n)
        .mapToDouble(
            i -> {
              double level = share * first.applyAsDouble(i) + (1 - share) * second.applyAsDouble(i);
              double value = Math.pow(10, decades * (level + 0.25)) * random.nextDouble(1, 1.5);
              boolean kept = i % comb == 0 && random.nextInt(sparseness) == 0;
              return !kept ? 0 : signed && random.nextBoolean() ? -value : value;
            })
        .toArray();
  }

  /** Checks some outputs of a full convolution, and returns the work of each block's repair. */
  private static double work(
      RealStorage<?> type, int[] shape, int[] taps, double[] signal, double[] kernel) {
    Geometry g = Geometry.of(shape, taps, Mode.FULL, null, Boundary.ZERO);
    try (Scratch scratch = Scratch.take()) {
      scratch.kept.remove(Repair.class);
    }
    double share = type instanceof FloatStorage ? 1e-3 : 1e-9;
    int blocks = FourierTileTest.check(type, share, g, List.of(signal), List.of(kernel), 0, 1);
    try (Scratch scratch = Scratch.take()) {
      return Repair.of(scratch, shape.length).products() / blocks;
    }
  }

  private static double workOfSquare(int length, IntToDoubleFunction law) {
    int[] shape = {length};
    double[] values = IntStream.range(0, length).mapToDouble(law).toArray();
    return work(DoubleStorage.INSTANCE, shape, shape, values, values);
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void sixtyDecadesOfAnyShapeTakeBoundedWork(int seed) {
    Random random = new Random(seed * 104_729L);
    int[][] shapes =
        switch (seed % 6) {
          case 0 -> new int[][] {{150, 170}, {101, 131}};
          case 1 -> new int[][] {{24, 26, 32}, {21, 17, 25}};
          case 2 -> new int[][] {{3 * LONG}, {LONG / 4 + random.nextInt(999)}};
          default -> new int[][] {{LONG - random.nextInt(999)}, {LONG - random.nextInt(999)}};
        };
    double decades = random.nextBoolean() ? 59 : random.nextDouble(59);
    RealStorage<?> type = random.nextInt(4) == 0 ? FloatStorage.INSTANCE : DoubleStorage.INSTANCE;
    double[] signal = awkward(shapes[0], decades, random);
    double[] kernel = awkward(shapes[1], decades, random);
    assertThat(work(type, shapes[0], shapes[1], signal, kernel)).isLessThan(55);
  }

  /** More digits than are held at once, down into subnormal numbers and up to overflow. */
  @ParameterizedTest
  @ValueSource(ints = {-1070, -700, -200})
  void theWholeRangeOfADoubleIsAccurate(int lowest) {
    Random random = new Random(lowest);
    double work =
        workOfSquare(
            LONG / 2,
            i -> Math.scalb(random.nextDouble(1, 2), i % 4 == 0 ? lowest + 700 : lowest + i % 4));
    assertThat(work).isLessThan(55);
    work =
        workOfSquare(
            LONG / 2, i -> Math.scalb(random.nextGaussian(), lowest + (63 - i % 64) * 700 / 63));
    assertThat(work).isLessThan(400);
  }

  @ParameterizedTest
  @ValueSource(ints = {LONG / 2, 4 * LONG})
  void heavyTailsTakeAFewProductsAtAnySize(int n) {
    List<IntToDoubleFunction> laws =
        List.of(
            i -> Math.pow(1 + i / 20.0, -3.5),
            i -> Math.exp(-Math.pow(Math.log((i + 1) / 20.0), 2) / 2) / (i + 1),
            i -> Math.exp(-66 * Math.sqrt((double) i / n)),
            i -> Math.pow(1 + Math.pow((i - n / 2) / 20.0, 2), -2.5));
    for (IntToDoubleFunction law : laws) {
      assertThat(workOfSquare(n, law)).isBetween(1.0, 12.0);
    }
  }

  @Test
  void combsAndCheckerboardsTakeOneCountOfTerms() {
    Random random = new Random(1);
    assertThat(workOfSquare(LONG, i -> i % 2 * random.nextGaussian())).isBetween(1.0, 5.0);
    double[] board = new double[301 * 301];
    Arrays.setAll(board, i -> i % 2 * random.nextGaussian());
    double[] taps = Arrays.copyOf(board, 81 * 81);
    assertThat(work(DoubleStorage.INSTANCE, new int[] {301, 301}, new int[] {81, 81}, board, taps))
        .isBetween(1.0, 5.0);
  }
}
