package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.signal.Resampler;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalsTest {
  private final Random random = new Random(1);

  @TestFactory
  Stream<DynamicTest> resultsAreSciPys() throws IOException {
    return Golden.each(
        "signals.txt",
        g -> {
          Convolution<double[]> c = Convolution.ofDoubles();
          double[] x = g.get(0).data();
          g.matches(
              Grid.of(
                  switch (g.words()[0]) {
                    case "resample" ->
                        Resampler.ofDoubles((int) g.number(2), (int) g.number(1))
                            .taps(g.get(1).data())
                            .apply(x);
                    case "lfilter" ->
                        c.feedback(
                            c.window(new int[1], new int[] {x.length}).apply(x, g.get(1).data()),
                            Arrays.stream(g.get(2).data()).skip(1).map(a -> -a).toArray());
                    case "kaiserord" -> Kernels.kaiserLowPass(g.number(1), 10, 20, 100);
                    case "bandStop" -> Kernels.bandStop(21, 10, 20, 100, WindowFunction.kaiser(5));
                    default ->
                        List.of(
                                WindowFunction.rectangular(),
                                WindowFunction.bartlett(),
                                WindowFunction.hann(),
                                WindowFunction.hamming(),
                                WindowFunction.blackman(),
                                WindowFunction.blackmanHarris(),
                                WindowFunction.kaiser(8.6))
                            .get((int) g.number(1))
                            .values(x.length);
                  }));
        });
  }

  @Test
  void hilbertTurnsACosineIntoASine() {
    double[] out =
        Convolution.ofDoubles()
            .mode(Mode.SAME)
            .apply(
                IntStream.range(0, 200).mapToDouble(Math::cos).toArray(),
                Kernels.hilbert(101, WindowFunction.kaiser(10)));
    assertThat(out[100]).isCloseTo(Math.sin(100), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "44100,48000",
    "48000,44100",
    "44100,48001",
    "48001,44100",
    "96001,8000",
    "8000,48000",
    "96000,48000",
    "3,100003"
  })
  void tonesPassOrAreStoppedAndStreamsGiveTheSameBits(int from, int to) {
    Resampler<double[]> resampler = Resampler.ofDoubles(from, to);
    int n = 2 * resampler.reach() + Math.max(2, (int) (5000.0 * from / to));
    double nyquist = Math.PI * Math.min(1, (double) to / from);
    for (double share :
        from > to ? new double[] {0.1, 0.9, 1.0001, 1.004, 1.05} : new double[] {0.9}) {
      double[] tone =
          IntStream.range(0, from == 3 ? 20 : n)
              .mapToDouble(i -> Math.cos(share * nyquist * i))
              .toArray();
      double[] out = resampler.apply(tone);
      assertThat(out).hasSize((int) Math.ceil((double) tone.length * to / from));
      int edge = (int) Math.min(out.length, (long) resampler.reach() * to / from + 1);
      for (int k = edge; k < out.length - edge; k++) {
        assertThat(out[k])
            .isCloseTo(
                share < 1 ? Math.cos(share * nyquist * k * from / to) : 0,
                within(share < 1 ? 2e-6 : 1e-6));
      }
    }
    float[] noise = Kernels.toFloats(random.doubles(from == 3 ? 9 : n).toArray());
    Resampler.Stream<float[]> stream = Resampler.ofFloats(from, to).stream();
    float[] whole = Resampler.ofFloats(from, to).apply(noise);
    FloatBuffer joined = FloatBuffer.allocate(whole.length);
    for (int at = 0, count; at < noise.length; at += count) {
      count = Math.min(noise.length - at, random.nextInt(1 << random.nextInt(13)));
      joined.put(stream.push(Arrays.copyOfRange(noise, at, at + count)));
    }
    assertThat(joined.put(stream.finish()).array()).isEqualTo(whole);
  }

  @Test
  void spacedStreamsOfSeveralChannelsJoinUp() {
    for (int trial = 0; trial < 300; trial++) {
      Convolution<int[]> c =
          Convolution.ofInts(trial % 2 == 0 ? Arithmetic.SUM_PRODUCT : Arithmetic.MIN_PLUS)
              .stride(1 + random.nextInt(5))
              .upsample(1 + random.nextInt(5))
              .dilation(1 + random.nextInt(2));
      c = trial % 3 == 0 ? c.correlate() : c;
      int channels = 1 + random.nextInt(3);
      int n = 1 + random.nextInt(40);
      int[] x = random.ints(n * channels, -9, 9).toArray();
      Grid<int[]> k = Grid.of(random.ints(1 + random.nextInt(12), -9, 9).toArray());
      ConvolutionStream<int[]> stream = c.stream(k, channels);
      IntStream.Builder joined = IntStream.builder();
      for (int at = 0, count; at < n; at += count) {
        count = Math.min(n - at, random.nextInt(7));
        Arrays.stream(stream.push(Arrays.copyOfRange(x, at * channels, (at + count) * channels)))
            .forEach(joined);
      }
      Arrays.stream(stream.finish()).forEach(joined);
      assertThat(joined.build().toArray())
          .isEqualTo(c.axes(0).method(Method.REFERENCE).apply(Grid.of(x, n, channels), k).data());
    }
  }

  private static <T> List<T> recursion(Semiring<T> s, List<T> x, List<T> taps) {
    List<T> y = new ArrayList<>();
    for (T value : x) {
      for (int j = 0; j < Math.min(taps.size(), y.size()); j++) {
        value = s.plus(value, s.times(y.get(y.size() - 1 - j), taps.get(j)));
      }
      y.add(value);
    }
    return y;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 32, 33, 64, 100, 2000})
  void feedbackIsItsDefinition(int m) {
    long[] x = random.longs(701, 0, 1000).toArray();
    long[] k = random.longs(m, 0, 1000).toArray();
    assertThat(Convolution.modulo(998_244_353).feedback(x, k))
        .containsExactly(
            recursion(
                    new Modular(998_244_353),
                    Arrays.stream(x).boxed().toList(),
                    Arrays.stream(k).boxed().toList())
                .toArray(Long[]::new));
    for (Arithmetic arithmetic : Arithmetic.values()) {
      double[] signal = Arrays.stream(x).asDoubleStream().toArray();
      double[] taps =
          Arrays.stream(k)
              .mapToDouble(
                  tap ->
                      arithmetic == Arithmetic.SUM_PRODUCT
                          ? tap / 1e3 / m
                          : arithmetic == Arithmetic.MAX_PLUS ? -tap : tap)
              .toArray();
      double[] expected =
          recursion(
                  arithmetic.semiring(),
                  Arrays.stream(signal).boxed().toList(),
                  Arrays.stream(taps).boxed().toList())
              .stream()
              .mapToDouble(v -> v)
              .toArray();
      assertThat(Convolution.ofDoubles(arithmetic).feedback(signal, taps))
          .containsExactly(expected, within(1e-7));
    }
  }

  @Test
  void feedbackRefusesOnlyOutputsThatOverflow() {
    int[] impulse = new int[47];
    impulse[0] = 1;
    assertThat(Convolution.ofInts().feedback(Arrays.copyOf(impulse, 46), new int[] {1, 1})[45])
        .isEqualTo(1_836_311_903);
    assertThatThrownBy(() -> Convolution.ofInts().feedback(impulse, new int[] {1, 1}))
        .isInstanceOf(ArithmeticException.class);
    int[] x = new int[41];
    int[] taps = new int[40];
    x[0] = 1 << 30;
    x[40] = Integer.MIN_VALUE;
    taps[39] = 3;
    assertThat(Convolution.ofInts().feedback(x, taps)[40]).isEqualTo(1 << 30);
    assertThat(
            Convolution.ofBits()
                .feedback(
                    BitSet.valueOf(new long[] {0b100000001}), BitSet.valueOf(new long[] {0b10100}))
                .stream())
        .containsExactly(0, 3, 5, 6, 8);
  }
}
