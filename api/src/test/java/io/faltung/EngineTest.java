package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.simd.internal.Providers;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The meanings of spacings, banks, mixes and views, against loops that are written out here. */
class EngineTest extends FastPath {
  private static final Convolution<long[]> LONGS = Convolution.ofLongs();

  private static long[] stuffed(long[] values, int apart) {
    long[] spread = new long[(values.length - 1) * apart + 1];
    IntStream.range(0, values.length).forEach(i -> spread[i * apart] = values[i]);
    return spread;
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void spacingIsAsIfZerosLayBetween(Method method) {
    long[] x = random.longs(50, -9, 9).toArray();
    long[] k = random.longs(6, -9, 9).toArray();
    for (Mode mode : Mode.values()) {
      Convolution<long[]> c = LONGS.mode(mode).stride(2);
      assertThat(c.method(method).dilation(4).upsample(6).apply(x, k))
          .isEqualTo(c.apply(stuffed(x, 6), stuffed(k, 4)));
    }
    // The extended signal is 2 1 | 1 2 | 2 1, and then it is spread.
    assertThat(
            LONGS
                .method(method)
                .boundary(Boundary.REFLECT)
                .upsample(2)
                .apply(new long[] {1, 2}, new long[] {1, 10, 100}))
        .containsExactly(101, 10, 102, 20, 202);
    double[] apart =
        Convolution.ofDoubles()
            .method(method)
            .mode(Mode.VALID)
            .dilation(2)
            .apply(new double[] {1, Double.NaN, 3}, new double[] {1, 1});
    assertThat(apart).containsExactly(4);
    assertThat(
            Convolution.ofDoubles()
                .method(method)
                .upsample(2)
                .apply(new double[] {1, INF}, new double[] {2}))
        .containsExactly(2, 0, INF);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void aMixIsAGroupedLayer(Method method) {
    long[] x = random.longs(9 * 6, -9, 9).toArray();
    long[] w = random.longs(2 * 3 * 4, -9, 9).toArray();
    long[] expected = new long[8 * 4];
    for (int i = 0; i < expected.length; i++) {
      for (int term = 0; term < 2 * 3; term++) {
        expected[i] += x[(i / 4 + term / 3) * 6 + i % 4 / 2 * 3 + term % 3] * w[term * 4 + i % 4];
      }
    }
    assertThat(
            LONGS
                .method(method)
                .mode(Mode.VALID)
                .correlate()
                .mix(Grid.of(w, 2, 3, 4), 9, 6)
                .apply(x))
        .isEqualTo(expected);
  }

  @Test
  void aBankIsItsKernelsInTurn() {
    long[] x = {1, 2, 3};
    Plan<long[]> bank =
        LONGS
            .mode(Mode.SAME)
            .bank(
                List.of(
                    Grid.of(new long[] {2}),
                    Grid.of(new long[] {1, 1, 1}),
                    Grid.of(new long[] {1, 0, 0})),
                3);
    assertThat(bank.outputShape()).containsExactly(3, 3);
    assertThat(bank.apply(x)).containsExactly(2, 4, 6, 3, 6, 5, 2, 3, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      packed weights | 9 11 5  | 3 3 5 70
      packed weights | 7 13 8  | 2 3 4 66
      packed weights | 100 16  | 5 16 32
      depthwise      | 9 11 35 | 3 3 1 35
      depthwise      | 5 14 19 | 2 5 1 19
      depthwise      | 5 14 19 | 3 4 1 19
      """)
  void layersAgreeWithTheReference(String path, String n, String m) {
    for (String name : List.of("SUM_PRODUCT floats", "SUM_PRODUCT doubles")) {
      Kind<Object> kind = kind(name, Object.class);
      Grid<Object> signal = kind.grid(random, 0.002, shape(n));
      Grid<Object> kernel = kind.grid(random, 0, shape(m));
      for (Boundary boundary : Kind.BOUNDARIES) {
        Convolution<Object> c = kind.convolution().boundary(boundary);
        takes(path, c.method(Method.DIRECT).mix(kernel, signal.shape()));
        kind.check(method -> c.method(method).mix(kernel, signal.shape()), signal, 100);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 1", "2, 1, 2", "3, 2, 3", "160, 147, 2", "5, 9, 1"})
  void resamplingAgreesWithTheReference(int up, int down, int channels) {
    Kind<float[]> kind = kind("SUM_PRODUCT floats", float[].class);
    for (double odd : new double[] {0, 0.001}) {
      Convolution<float[]> line = kind.convolution().axes(0).upsample(up).stride(down);
      Grid<float[]> signal = kind.grid(random, odd, 4500, channels);
      Grid<float[]> kernel = kind.grid(random, 0, 2 * up + 3);
      takes("resampled", line.plan(kernel, signal.shape()));
      kind.check(line, signal, kernel);
      Convolution<float[]> plane =
          kind.convolution().axes(0, 1).upsample(2, up).stride(3, down).boundary(Boundary.MIRROR);
      List<float[]> factors =
          List.of(kind.grid(random, 0, 4).data(), kind.grid(random, 0, 5).data());
      takes("resampled", plane.separable(factors, 40, 150, channels));
      kind.checkFactors(plane, kind.grid(random, odd, 40, 150, channels), factors);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8})
  void halvingAndDoublingAgreeWithTheReference(int taps) {
    Kind<float[]> kind = kind("SUM_PRODUCT floats", float[].class);
    for (Mode mode : Mode.values()) {
      Convolution<float[]> c = kind.convolution().mode(mode).boundary(Boundary.MIRROR);
      List<float[]> factors =
          List.of(kind.grid(random, 0, 5).data(), kind.grid(random, 0, taps).data());
      for (Convolution<float[]> octave : List.of(c.stride(2, 2), c.upsample(2, 2))) {
        boolean shuffles =
            Providers.lanes(Float.BYTES) >= 4 && Providers.hasMasks(Providers.lanes(Float.BYTES));
        if (shuffles) {
          takes("shuffles", octave.separable(factors, 140, 245 + taps));
        }
        kind.checkFactors(octave, kind.grid(random, 1e-4, 140, 245 + taps), factors);
        for (Boundary boundary : List.of(Boundary.ZERO, Boundary.REFLECT, Boundary.WRAP)) {
          kind.checkFactors(
              octave.boundary(boundary),
              kind.grid(random, 0, 12, mode == Mode.SAME ? 4500 : 245 + taps),
              factors);
          kind.checkFactors(
              octave.boundary(boundary).axes(0, 1), kind.grid(random, 0, 12, 200, 3), factors);
        }
      }
    }
  }

  /** Up to 12 taps go to a leaf for two rows, and 13 do not. One tap leaves rows with no term. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13})
  void enlargementsAgreeWithTheReference(int taps) {
    for (String name : List.of("SUM_PRODUCT floats", "SUM_PRODUCT doubles")) {
      Kind<Object> kind = kind(name, Object.class);
      List<Object> factors =
          List.of(kind.grid(random, 0, taps).data(), kind.grid(random, 0, 4).data());
      for (int[] rate : new int[][] {{2, 1}, {3, 2}, {5, 1}}) {
        Convolution<Object> c =
            kind.convolution()
                .boundary(Kind.BOUNDARIES.get((taps + rate[0]) % Kind.BOUNDARIES.size()))
                .upsample(rate[0], 2)
                .stride(rate[1], 1);
        takes("resampled", c.separable(factors, 47, 153));
        kind.checkFactors(c, kind.grid(random, 3e-4, 47, 153), factors);
      }
    }
  }

  @Test
  void enlargedBytesAreTheReferencesToTheBit() {
    byte[] bytes = new byte[37 * 301];
    random.nextBytes(bytes);
    List<float[]> factors =
        List.of(new float[] {0.5f, 1.25f, 0.5f, -0.25f}, new float[] {0.5f, 1, 0.5f});
    Convolution<float[]> c = Convolution.ofFloats().boundary(Boundary.REFLECT).upsample(2, 2);
    takes("resampled", c.separable(factors, 37, 301));
    assertThat(c.separable(factors, 37, 301).on(SampleType.UNSIGNED_BYTE).apply(bytes))
        .isEqualTo(
            c.method(Method.REFERENCE)
                .separable(factors, 37, 301)
                .on(SampleType.UNSIGNED_BYTE)
                .apply(bytes));
  }

  /** Four times the mark overflows in the first pass, and an eighth of that does not. */
  @Test
  void aMarkOverflowsNoPassOfADoubling() {
    float[] picture = new float[40 * 400];
    picture[20 * 400 + 200] = 0x1p127f;
    Plan<float[]> plan =
        Convolution.ofFloats()
            .upsample(2, 2)
            .separable(List.of(new float[] {0.125f, 0.125f}, new float[] {4, 4}), 40, 400);
    takes("resampled", plan);
    assertThat(plan.apply(picture)).containsOnly(0f, 0x1p126f);
  }

  @Test
  void viewsCutAsNumPyDoes() {
    View<int[]> all = View.of(Grid.of(IntStream.range(0, 24).toArray(), 2, 3, 4));
    assertThat(all.region(new int[] {1, 1, 2}, new int[] {1, 2, 2}).toGrid().data())
        .containsExactly(18, 19, 22, 23);
    assertThat(all.transpose(2, 0, 1).slice(0, 3).toGrid().data())
        .containsExactly(3, 7, 11, 15, 19, 23);
    assertThat(all.transpose().shape()).containsExactly(4, 3, 2);
    assertThat(
            View.of(
                    IntBuffer.wrap(new int[] {1, 2, 3, 4}).position(1),
                    2,
                    new int[] {2, 3},
                    new long[] {0, -1})
                .toGrid()
                .data())
        .containsExactly(4, 3, 2, 4, 3, 2);
    assertThat(View.of(Grid.of(new float[] {1, 2, 3, 4}, 2)).slice(0, 1).toGrid().data())
        .containsExactly(3, 4);
  }

  @Test
  void storedSamplesGoThroughRegionsAndBuffers() {
    Plan<byte[]> mean =
        Convolution.ofFloats()
            .mode(Mode.VALID)
            .plan(Grid.of(new float[] {0.5f, 0.5f}, 1, 2), 2, 2)
            .on(SampleType.UNSIGNED_BYTE);
    ByteBuffer both = ByteBuffer.allocateDirect(6).put(new byte[] {10, 20, 0, 40, 60, 0}).flip();
    View<byte[]> all = View.of(both, 2, 3);
    mean.apply(
        all.region(new int[2], new int[] {2, 2}), all.region(new int[] {0, 2}, new int[] {2, 1}));
    assertThat(all.toGrid().data()).containsExactly(10, 20, 15, 40, 60, 50);
  }

  /** With two channels, the samples of a row are not adjacent. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRegionOfManyTilesGivesTheBitsOfItsCopy(int channels) {
    float[] all = Kernels.toFloats(random.doubles(150 * 1400 * channels).toArray());
    View<float[]> region =
        View.of(Grid.of(all, 150, 1400, channels))
            .slice(2, 0)
            .region(new int[] {7, 11}, new int[] {140, 1300});
    Grid<float[]> kernel = Kernels.toFloats(Grid.of(random.doubles(7 * 6).toArray(), 7, 6));
    for (Boundary boundary : Kind.BOUNDARIES) {
      Plan<float[]> plan =
          Convolution.ofFloats()
              .method(Method.DIRECT)
              .mode(Mode.SAME)
              .boundary(boundary)
              .plan(kernel, 140, 1300);
      float[] out = new float[140 * 1300];
      plan.apply(region, View.of(Grid.of(out, 140, 1300)));
      assertThat(out).isEqualTo(plan.apply(region.toGrid().data()));
    }
  }

  @Test
  void overlapIsFoundExactly() {
    Plan<long[]> plan = LONGS.plan(Grid.of(new long[] {1}, 1, 1), 3, 4);
    long[] data = new long[200];
    for (int trial = 0; trial < 3000; trial++) {
      List<View<long[]>> views =
          Stream.generate(
                  () ->
                      View.of(
                          data,
                          80 + random.nextInt(40),
                          new int[] {3, 4},
                          random.longs(2, -15, 16).toArray()))
              .limit(2)
              .toList();
      List<Set<Long>> places =
          views.stream()
              .map(
                  view ->
                      LongStream.range(0, 12)
                          .map(
                              i ->
                                  view.offset()
                                      + i / 4 * view.strides()[0]
                                      + i % 4 * view.strides()[1])
                          .boxed()
                          .collect(Collectors.toSet()))
              .toList();
      if (places.get(1).size() < 12 || !Collections.disjoint(places.get(0), places.get(1))) {
        refused(() -> plan.apply(views.get(0), views.get(1)), "overlaps");
      } else {
        plan.apply(views.get(0), views.get(1));
      }
    }
  }

  @Test
  void mistakesAreRefusedWithTheirNumbers() {
    Convolution<float[]> c = Convolution.ofFloats();
    Plan<float[]> plan = c.plan(Grid.of(new float[] {2}), 4);
    for (ByteBuffer bytes : List.of(ByteBuffer.allocate(40), ByteBuffer.allocateDirect(40))) {
      View<float[]> first = View.of(bytes.asReadOnlyBuffer().asFloatBuffer(), 4);
      refused(
          () -> plan.apply(first, View.of(bytes.slice(14, 16).asFloatBuffer(), 4)),
          "overlaps the signal");
      plan.apply(first, View.of(bytes.asFloatBuffer().position(4), 4));
      refused(() -> plan.apply(View.of(Grid.of(new float[4])), first), "read-only");
    }
    float[] array = new float[4];
    refused(
        () ->
            plan.apply(
                View.of(FloatBuffer.wrap(array).asReadOnlyBuffer()), View.of(Grid.of(array))),
        "overlaps the signal");
    refused(
        () -> View.of(array, 1, new int[] {4}, new long[] {1}),
        "from element 1 to 4, but its storage has 4");
    refused(() -> View.of(array, 0, new int[] {3}, new long[] {Long.MIN_VALUE}), "storage has 4");
    refused(
        () -> View.of(Grid.of(array)).region(new int[] {2}, new int[] {3}),
        "from [2] of shape [3]");
    refused(
        () -> plan.apply(View.of(Grid.of(array, 2, 2)), View.of(Grid.of(new float[4]))), "[2, 2]");
    refused(() -> c.mix(Grid.of(new float[6], 1, 2, 3), 5, 3), "3 channels do not divide");
    refused(
        () -> c.mix(Grid.of(new float[6], 1, 2, 3), 5, 4),
        "3 outputs do not divide among the 2 groups");
    refused(() -> c.bank(List.of(Grid.of(array), Grid.of(new float[3])), 9), "kernel 1 is [3]");
    refused(() -> c.dilation(2).power(array, 2), "dilation");
    refused(
        () -> Convolution.ofComplex().plan(Grid.of(new double[16], 4, 4), 4, 4),
        "takes two doubles");
  }

  private static void refused(Runnable call, String cause) {
    assertThatThrownBy(call::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aMarkOverflowsNoPassOfAHalving() {
    float[] picture = new float[40 * 400];
    picture[20 * 400 + 200] = -Float.MAX_VALUE;
    Plan<float[]> plan =
        Convolution.ofFloats()
            .mode(Mode.SAME)
            .stride(2, 2)
            .separable(List.of(new float[] {1, 2, 1}, new float[] {1, 0, -1}), 40, 400);
    assertThat(plan.apply(picture)).containsOnly(0f);
  }

  /** A negative tap keeps these sums out of 16 bits, whatever their unit. */
  @ParameterizedTest
  @ValueSource(floats = {1 / 16f, 5 / 64f, 9 / 128f, 0.06f})
  void halvedBytesAreTheirFloatsRounded(float unit) {
    float[] down = {-unit, 4 * unit, 7 * unit, 4 * unit, 2 * unit};
    byte[] bytes = new byte[31 * 777];
    random.nextBytes(bytes);
    Arrays.fill(bytes, 5000, 12_000, (byte) -1);
    float[] samples =
        Kernels.toFloats(
            IntStream.range(0, bytes.length).mapToDouble(i -> bytes[i] & 255).toArray());
    Plan<float[]> plan =
        Convolution.ofFloats()
            .mode(Mode.SAME)
            .boundary(Boundary.MIRROR)
            .stride(2, 2)
            .separable(List.of(down, new float[] {0.25f, 0.25f, 0.125f}), 31, 777);
    float[] expected = plan.apply(samples);
    byte[] halved = plan.on(SampleType.UNSIGNED_BYTE).apply(bytes);
    for (int i = 0; i < halved.length; i++) {
      assertThat((float) (halved[i] & 255)).isCloseTo(Math.max(0, expected[i]), within(0.501f));
    }
  }

  @Test
  void anEarlierCallsNanDoesNotReachShrunkBytes() {
    float[] taps = {0.25f, 0.5f, 0.25f};
    Plan<float[]> plan =
        Convolution.ofFloats()
            .threads(1)
            .mode(Mode.VALID)
            .boundary(Boundary.MIRROR)
            .stride(3, 3)
            .separable(List.of(taps, taps), 31, 640);
    float[] gaps = new float[31 * 640];
    byte[] grey = new byte[gaps.length];
    Arrays.fill(gaps, Float.NaN);
    Arrays.fill(grey, (byte) 100);
    plan.apply(gaps);
    assertThat(plan.on(SampleType.UNSIGNED_BYTE).apply(grey)).containsOnly(100);
  }
}
