package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.core.Grid;
import io.faltung.core.internal.FloatStorage;
import io.faltung.simd.internal.Allocation;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveConvolutionTest {
  private static final Convolution<double[]> DOUBLES = Convolution.ofDoubles();
  private final Random random = new Random(1);

  private double[] noise(int count) {
    return random.doubles(count, -1, 1).toArray();
  }

  private double[] play(
      LiveConvolution<double[]> live, double[] x, int from, int to, int channels, int outputs) {
    double[] all = new double[(to - from) * outputs];
    double[] out = new double[300 * outputs];
    for (int at = from, count; at < to; at += count) {
      count = Math.min(to - at, random.nextInt(301));
      live.push(Arrays.copyOfRange(x, at * channels, (at + count) * channels), out, count);
      System.arraycopy(out, 0, all, (at - from) * outputs, count * outputs);
    }
    return all;
  }

  private static void close(double[] actual, double[] full, int from, double bound) {
    assertThat(
            IntStream.range(0, actual.length)
                .filter(
                    i ->
                        !(Math.abs(actual[i] - full[from + i]) <= bound)
                            && !(Double.isNaN(actual[i]) && Double.isNaN(full[from + i])))
                .limit(3))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 256, 257, 1025, 5000, 16_385, 40_000})
  void pushesGiveTheConvolutionAndANanPassesThrough(int taps) {
    double[] k = noise(taps);
    double[] x = noise(70_000);
    LiveConvolution<double[]> live = DOUBLES.live(k, 300);
    play(live, x, 0, 20_000, 1, 1);
    live.reset();
    x[9001] = Double.NaN;
    close(play(live, x, 0, x.length, 1, 1), DOUBLES.apply(x, k), 0, 1e-11);
  }

  @Test
  void channelsAreMixedOrKeptApart() {
    double[] x = noise(4 * 30_000);
    Grid<double[]> k = Grid.of(noise(17_000 * 2 * 6), 17_000, 2, 6);
    close(
        play(DOUBLES.correlate().live(k, 4, 300), x, 0, 30_000, 4, 6),
        DOUBLES.correlate().mix(k, 30_000, 4).apply(x),
        0,
        1e-11);
    Grid<double[]> one = Grid.of(noise(900));
    close(
        play(DOUBLES.live(one, 4, 300), x, 0, 30_000, 4, 4),
        DOUBLES.axes(0).apply(Grid.of(x, 30_000, 4), one).data(),
        0,
        1e-11);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 480, 9000, 70_000})
  void aFadeGoesInAStraightLineToTheOtherResponse(int samples) {
    double[] x = noise(170_000);
    double[] first = noise(30_000);
    double[] second = noise(25_000);
    double[] before = DOUBLES.apply(x, first);
    double[] after = DOUBLES.apply(x, second);
    LiveConvolution<double[]> live = DOUBLES.live(first, 300);
    int asked = 32_768 + (samples == 3 ? 0 : random.nextInt(8192));
    play(live, x, 0, asked, 1, 1);
    live.fadeTo(live.prepare(second), samples);
    int start = asked + Math.min(samples / 4, 16_384);
    double[] expected =
        IntStream.range(0, x.length)
            .mapToDouble(
                i ->
                    before[i]
                        + (after[i] - before[i])
                            * Math.max(
                                0, Math.min(1, (i + 1.0 - start) / (asked + samples + 1 - start))))
            .toArray();
    close(play(live, x, asked, 112_000, 1, 1), expected, asked, 1e-11);
    double[] longer = noise(50_000);
    live.fadeTo(live.prepare(longer), 100);
    play(live, x, 112_000, 162_000, 1, 1);
    close(play(live, x, 162_000, x.length, 1, 1), DOUBLES.apply(x, longer), 162_000, 1e-11);
  }

  @Test
  void floatsPlayWithoutAllocatingFromTheFirstPush() {
    float[] x = Kernels.toFloats(noise(64 * 600));
    float[] k = Kernels.toFloats(noise(20_000));
    float[] block = new float[64];
    double[] out = new double[x.length];
    LiveConvolution<float[]> live = Convolution.ofFloats().live(k, 64);
    LiveConvolution.Response<float[]> same = live.prepare(k);
    long before = Allocation.soFar();
    for (int at = 0; at < x.length; at += 64) {
      System.arraycopy(x, at, block, 0, 64);
      live.push(block, block, 64);
      FloatStorage.INSTANCE.widen(block, 0, 1, out, at, 64);
      if (at == 6400) {
        live.fadeTo(same, 999);
      }
    }
    assertThat(Allocation.soFar() - before).isLessThan(4096);
    close(
        out,
        DOUBLES.apply(FloatStorage.INSTANCE.widened(x), FloatStorage.INSTANCE.widened(k)),
        0,
        2e-4);
    assertThatThrownBy(() -> live.push(x, x, 65)).hasMessageContaining("block of 64");
    assertThatThrownBy(() -> Convolution.ofInts().live(new int[1], 64))
        .hasMessageContaining("floats or doubles");
  }
}
