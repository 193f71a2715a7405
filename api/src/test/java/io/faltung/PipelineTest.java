package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.image.Filters;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PipelineTest {
  private final Random random = new Random(1);

  private Grid<float[]> noise(int... shape) {
    return Grid.of(Kernels.toFloats(random.doubles(Shapes.size(shape)).toArray()), shape);
  }

  private static Grid<float[]> blurred(Grid<float[]> picture, double sigma, Boundary boundary) {
    Grid<float[]> bell = Grid.of(Kernels.toFloats(Kernels.gaussian(sigma)));
    Grid<float[]> result = picture;
    for (int axis = 0; axis < picture.rank(); axis++) {
      result =
          Convolution.ofFloats().mode(Mode.SAME).boundary(boundary).axes(axis).apply(result, bell);
    }
    return result;
  }

  private static void assertNear(float[] actual, float[] expected, double tolerance) {
    assertThat(actual.length).isEqualTo(expected.length);
    assertThat(
            IntStream.range(0, actual.length)
                .mapToDouble(i -> Math.abs(actual[i] - expected[i]))
                .max()
                .orElseThrow())
        .isLessThan(tolerance);
  }

  /** These are large enough for several tiles on each axis, and for windows that slide back. */
  @ParameterizedTest
  @CsvSource({"700 5000, 1, 2.5", "40 150 300, 1.5, 0.6", "900000, 3, 90", "900 1100, 40, 1"})
  void largePicturesJoinUp(String lengths, double first, double second) {
    Grid<float[]> picture =
        noise(Arrays.stream(lengths.split(" ", -1)).mapToInt(Integer::parseInt).toArray());
    for (Boundary boundary : List.of(Boundary.REFLECT, Boundary.WRAP, Boundary.constant(2f))) {
      Pipeline<float[]> soft = Pipeline.ofFloats(picture).boundary(boundary).gaussian(first);
      Pipeline<float[]> detail = soft.minus(soft.gaussian(second).gaussian(1).gaussian(1));
      Grid<float[]> once = blurred(picture, first, boundary);
      float[] expected =
          blurred(blurred(blurred(once, second, boundary), 1, boundary), 1, boundary).data();
      IntStream.range(0, expected.length).forEach(i -> expected[i] = once.data()[i] - expected[i]);
      float[] actual = detail.threads(1).toGrid().data();
      assertNear(actual, expected, 1e-5);
      assertThat(Arrays.mismatch(detail.threads(5).toGrid().data(), actual)).isEqualTo(-1);
    }
  }

  @Test
  void aStepThatOthersShareIsComputedOnce() {
    AtomicInteger calls = new AtomicInteger();
    Pipeline<float[]> counted =
        Pipeline.ofFloats(noise(200, 300)).map(x -> x + 0 * calls.incrementAndGet());
    Pipeline.concatenate(
            0,
            List.of(
                counted.minus(counted.mean(9).mean(9).mean(9)),
                Filters.hessianEigenvalues(counted, 2)))
        .toGrid();
    assertThat(calls).hasValue(200 * 300);
  }

  @Test
  void aRegionReadsOnlyWhatItNeedsOfAHugeSource() {
    List<String> boxes = new ArrayList<>();
    long side = 1L << 40;
    Pipeline<float[]> huge =
        Pipeline.ofFloats(
            new long[] {side, side},
            (from, shape, into) -> {
              boxes.add(Arrays.toString(from) + Arrays.toString(shape));
              Arrays.fill(into, from[0] == 0 ? 0 : 9);
            });
    Pipeline<float[]> corner =
        huge.boundary(Boundary.WRAP)
            .mean(3)
            .mean(3)
            .region(new long[] {0, 1L << 35}, new int[] {2, 1});
    assertThat(corner.toGrid().data()).containsExactly(new float[] {3, 1}, within(1e-6f));
    assertThat(boxes)
        .containsExactly("[0, 34359738366][4, 5]", "[1099511627774, 34359738366][2, 5]");
    assertThatThrownBy(huge::toGrid)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("BlockWriter");
  }

  @Test
  void aChainMayBeLongerThanTheStack() {
    Pipeline<float[]> sum = Pipeline.ofFloats(Grid.of(new float[] {0, 1}));
    for (int i = 0; i < 20_000; i++) {
      sum = sum.plus(1);
    }
    assertThat(sum.toGrid().data()).containsExactly(20_000, 20_001);
  }

  @Test
  void storedSamplesAreRoundedOnceAndEachRunReadsAgain() {
    short[] counts = {0, (short) 60_000, 5, 7};
    Pipeline<float[]> scaled =
        Pipeline.ofFloats(View.of(Grid.of(counts)), SampleType.UNSIGNED_SHORT)
            .times(0.25)
            .times(2)
            .minus(1);
    byte[] bytes = new byte[4];
    scaled.into(View.of(Grid.of(bytes)), SampleType.UNSIGNED_BYTE);
    assertThat(bytes).containsExactly(0, 255, 2, 2);
    counts[0] = 3;
    assertThat(scaled.toGrid().data()).containsExactly(0.5f, 29_999, 1.5f, 2.5f);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.4, 0.7, 1.6, 5})
  void derivativesAreExactOnPolynomials(double sigma) {
    for (int order = 1, factorial = 1; order <= 4; factorial *= ++order) {
      for (int degree = 0; degree <= order; degree++) {
        int power = degree;
        double[] values =
            IntStream.range(0, 101).mapToDouble(i -> 3 * Math.pow(0.5 * (i - 40), power)).toArray();
        assertThat(
                Pipeline.ofDoubles(Grid.of(values))
                    .spacing(0.5)
                    .derivative(sigma, order)
                    .toGrid()
                    .data()[50])
            .isCloseTo(degree == order ? 3.0 * factorial : 0, within(1e-8));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-30, 1e30})
  void eigenvaluesStayAccurateWhereTwoAreEqual(double scale) {
    int count = 999;
    double[][] wanted = new double[3][count];
    double[][] entries = new double[6][count];
    for (int i = 0; i < count; i++) {
      double base = random.nextGaussian();
      double[] roots = {
        base,
        base + (i % 3) * Math.pow(10, -random.nextInt(8)),
        i % 5 == 0 ? base : random.nextGaussian()
      };
      double[] v = random.doubles(3, -1, 1).toArray();
      double squares = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
      // A reflection in a random plane turns the diagonal matrix of the roots.
      for (int row = 0, entry = 0; row < 3; row++) {
        for (int column = row; column < 3; column++, entry++) {
          for (int k = 0; k < 3; k++) {
            entries[entry][i] +=
                scale
                    * roots[k]
                    * ((row == k ? 1 : 0) - 2 * v[row] * v[k] / squares)
                    * ((column == k ? 1 : 0) - 2 * v[column] * v[k] / squares);
          }
        }
      }
      Arrays.sort(roots);
      for (int k = 0; k < 3; k++) {
        wanted[k][i] = scale * roots[2 - k];
      }
    }
    double[] expected = Grid.ofRows(wanted).data();
    assertThat(
            Pipeline.eigenvalues(
                    Arrays.stream(entries)
                        .map(entry -> Pipeline.ofDoubles(Grid.of(entry)))
                        .toList())
                .toGrid()
                .data())
        .containsExactly(expected, within(1e-14 * scale));
    assertThat(
            Pipeline.eigenvalues(
                    Arrays.stream(entries)
                        .map(entry -> Pipeline.ofFloats(Grid.of(Kernels.toFloats(entry))))
                        .toList())
                .toGrid()
                .data())
        .containsExactly(Kernels.toFloats(expected), within((float) (3e-6 * scale)));
    assertThat(
            Filters.hessianEigenvalues(Pipeline.ofFloats(Grid.of(new float[64], 4, 4, 4)), 1)
                .toGrid()
                .data())
        .containsOnly(0);
  }

  @Test
  void varianceSurvivesALargeOffset() {
    float[] counts = new float[40 * 40];
    IntStream.range(0, counts.length).forEach(i -> counts[i] = 30_000 + (i + i / 40) % 2 * 2);
    assertThat(Pipeline.ofFloats(Grid.of(counts, 40, 40)).variance(4).toGrid().data()[820])
        .isCloseTo(1, within(1e-3f));
  }

  @Test
  void marksAtTheTypesLimitAndTinySlopesStayFinite() {
    float[] lake = new float[30 * 200];
    Arrays.fill(lake, -Float.MAX_VALUE);
    Pipeline<float[]> marks = Pipeline.ofFloats(Grid.of(lake, 30, 200));
    assertNear(marks.gaussian(1.7).toGrid().data(), lake, 1e33);
    assertNear(marks.resize(Interpolation.LANCZOS3, 60, 100).toGrid().data(), lake, 1e33);
    assertNear(
        marks.separable(new double[] {1, 2, 1}, new double[] {1, 0, -1}).toGrid().data(),
        new float[lake.length],
        1e-30);
    for (float unit : new float[] {1e-30f, 1e30f}) {
      float[] sides = new float[40];
      Arrays.fill(sides, unit);
      Pipeline<float[]> side = Pipeline.ofFloats(Grid.of(sides));
      assertThat(side.times(3).hypot(side.times(4)).toGrid().data()[39])
          .isCloseTo(5 * unit, within(1e-6f * unit));
    }
  }

  @Test
  void gapsStayWhereTheyAreUnderMorphologyAndResizing() {
    float gap = Float.NaN;
    Pipeline<float[]> line =
        Pipeline.ofFloats(Grid.of(new float[] {1, gap, gap, gap, 4, 2, gap, 6}));
    StructuringElement three = StructuringElement.box(3);
    assertThat(line.gaps(GapPolicy.SKIP).dilate(three).toGrid().data())
        .isEqualTo(new float[] {1, 1, gap, 4, 4, 4, 6, 6});
    assertThat(line.gaps(GapPolicy.KEEP).erode(three).toGrid().data())
        .isEqualTo(new float[] {1, gap, gap, gap, 2, 2, gap, 6});
    assertThat(line.resize(Interpolation.AREA, 4).toGrid().data())
        .isEqualTo(new float[] {gap, gap, 3, gap});
    assertThat(line.gaps(GapPolicy.SKIP).resize(Interpolation.AREA, 4).toGrid().data())
        .isEqualTo(new float[] {1, gap, 3, 6});
    assertThat(line.gaps(GapPolicy.KEEP).resize(Interpolation.AREA, 4).toGrid().data())
        .isEqualTo(new float[] {gap, gap, 3, 6});
  }

  @Test
  void aWrongShapeIsRefusedWhenTheStepIsAdded() {
    Grid<float[]> grid = noise(4, 5);
    Pipeline<float[]> p = Pipeline.ofFloats(grid);
    Pipeline<float[]> other = Pipeline.ofFloats(noise(5, 4));
    assertThatThrownBy(() -> p.plus(other)).hasMessageContainingAll("[4, 5]", "[5, 4]");
    assertThatThrownBy(() -> Pipeline.stack(List.of(p, other)))
        .hasMessageContainingAll("[4, 5]", "[5, 4]");
    assertThatThrownBy(() -> Pipeline.concatenate(0, List.of(p, other)))
        .hasMessageContainingAll("[4, 5]", "[5, 4]");
    assertThatThrownBy(() -> p.into(View.of(noise(5, 4))))
        .hasMessageContainingAll("[4, 5]", "[5, 4]");
    assertThatThrownBy(() -> p.convolve(Grid.of(new double[3])))
        .hasMessageContainingAll("[4, 5]", "[3]");
    assertThatThrownBy(() -> p.resize(Interpolation.AREA, 1, 2, 3))
        .hasMessageContainingAll("[4, 5]", "[1, 2, 3]");
    assertThatThrownBy(() -> p.region(new long[] {1, 1}, new int[] {4, 4}))
        .hasMessageContainingAll("[4, 5]", "[4, 4]");
    List<Runnable> refused =
        List.of(
            () -> p.gaussian(1, 2, 3),
            () -> p.gaussian(),
            () -> p.gaussian(-1),
            () -> p.mean(0),
            () -> p.axes(2),
            () -> p.spacing(0),
            () -> p.derivative(1, 1),
            () -> p.resize(Interpolation.AREA, 0, 3),
            () -> p.dilate(StructuringElement.box(3)),
            () -> p.gaussian(1).into(View.of(grid)),
            () -> p.into((from, shape, values) -> {}, 0, 1),
            () -> Filters.hessianEigenvalues(p.axes(0), 1),
            () -> Pipeline.ofFloats(Grid.of(new float[4], 2)));
    refused.forEach(
        call -> assertThatThrownBy(call::run).isInstanceOf(IllegalArgumentException.class));
  }

  @Test
  void anEmptyPictureGivesAnEmptyResult() {
    Pipeline<float[]> none = Filters.hessianEigenvalues(Pipeline.ofFloats(noise(0, 5)), 1);
    assertThat(none.toGrid().shape()).containsExactly(2, 0, 5);
    none.into((from, shape, values) -> assertThat(values).isNotEmpty(), 2, 2, 2);
  }

  @Test
  void failuresReachTheCallerAndAnInterruptEndsTheRun() {
    long[] shape = {1 << 20, 1 << 20};
    IOException full = new IOException("disk full");
    RuntimeException broken = new IllegalStateException("broken");
    Pipeline<float[]> zeros =
        Pipeline.ofFloats(shape, (from, box, into) -> Arrays.fill(into, 0)).gaussian(1);
    assertThatThrownBy(
            () ->
                zeros.into(
                    (from, box, values) -> {
                      throw full;
                    },
                    64,
                    64))
        .isInstanceOf(UncheckedIOException.class)
        .hasCause(full);
    assertThatThrownBy(
            () ->
                Pipeline.ofFloats(
                        shape,
                        (from, box, into) -> {
                          throw broken;
                        })
                    .gaussian(1)
                    .into((from, box, values) -> {}, 64, 64))
        .isSameAs(broken);
    Thread caller = Thread.currentThread();
    assertThatThrownBy(() -> zeros.into((from, box, values) -> caller.interrupt(), 64, 64))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aReaderAndAWriterAreCalledOneAtATime() {
    AtomicInteger inside = new AtomicInteger();
    Runnable visit =
        () -> {
          assertThat(inside.incrementAndGet()).isOne();
          LockSupport.parkNanos(1000);
          inside.decrementAndGet();
        };
    Pipeline.ofFloats(new long[] {900, 900}, (from, box, into) -> visit.run())
        .mean(3)
        .threads(4)
        .into((from, box, values) -> visit.run(), 16, 16);
  }

  @Test
  void planesAreReadAndWrittenWhereTheyLie() {
    Grid<float[]> stack = noise(5, 6 * 70);
    float[][] planes = stack.toRows();
    float[][] out = new float[5][6 * 70];
    Pipeline.ofFloats(View.ofPlanes(planes, 6, 70)).gaussian(1).into(View.ofPlanes(out, 6, 70));
    Grid<float[]> volume = Grid.of(stack.data(), 5, 6, 70);
    assertNear(Grid.ofRows(out).data(), blurred(volume, 1, Boundary.REFLECT).data(), 1e-6);

    Plan<float[]> plan = Convolution.ofFloats().mode(Mode.SAME).plan(noise(2, 3, 2), 70, 6, 5);
    plan.apply(View.ofPlanes(planes, 6, 70).transpose(), View.ofPlanes(out, 6, 70).transpose());
    assertThat(View.ofPlanes(out, 6, 70).transpose().toGrid().data())
        .isEqualTo(plan.apply(View.of(volume).transpose().toGrid()).data());
    assertThatThrownBy(() -> plan.apply(volume))
        .hasMessageContainingAll("[5, 6, 70]", "[70, 6, 5]");

    out[3] = planes[1];
    assertThatThrownBy(() -> Pipeline.ofFloats(View.ofPlanes(planes)).into(View.ofPlanes(out)))
        .hasMessageContaining("overlaps the signal");
    out[3] = out[2];
    assertThatThrownBy(() -> Pipeline.ofFloats(View.ofPlanes(planes)).into(View.ofPlanes(out)))
        .hasMessageContaining("overlaps itself");
    assertThatThrownBy(() -> View.ofPlanes(planes, 6, 71))
        .hasMessageContainingAll("420", "[6, 71]");
  }
}
