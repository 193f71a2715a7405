package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.fft.Fft;
import io.faltung.signal.Resampler;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Pairs of series, lags, streams into the caller's arrays, and frames as views. Small integers make
 * every sum exact.
 */
class TimeSeriesTest {
  private final Random random = new Random(45);

  private double[] integers(int count) {
    return random.ints(count, -9, 10).asDoubleStream().toArray();
  }

  private static Grid<double[]> line(Grid<double[]> all, int a, int b) {
    int[] shape = all.shape();
    return Grid.of(
        View.of(all)
            .region(new int[] {a % shape[0], 0, b % shape[2]}, new int[] {1, shape[1], 1})
            .toGrid()
            .data());
  }

  @Test
  void pairsBroadcastInAnySemiring() {
    int[][] shapes = {
      {5, 40, 3, 5, 7, 3},
      {4, 30, 1, 1, 9, 6},
      {1, 20, 3, 4, 25, 3},
      {3, 700, 1, 1, 650, 19},
      {2, 900, 2, 2, 300, 1}
    };
    for (Convolution<double[]> any :
        List.of(
            Convolution.ofDoubles(),
            Convolution.ofDoubles().method(Method.FFT),
            Convolution.ofDoubles(Arithmetic.MIN_PLUS))) {
      for (Convolution<double[]> c :
          List.of(
              any.lags(-4, 30),
              any.mode(Mode.SAME).boundary(Boundary.WRAP).stride(2),
              any.window(new int[] {11}, new int[] {50}))) {
        for (int[] s : shapes) {
          Grid<double[]> signals = Grid.of(integers(s[0] * s[1] * s[2]), s[0], s[1], s[2]);
          Grid<double[]> kernels = Grid.of(integers(s[3] * s[4] * s[5]), s[3], s[4], s[5]);
          Grid<double[]> out = c.axes(1).paired(signals, kernels);
          for (int a = 0; a < Math.max(s[0], s[3]); a++) {
            for (int b = 0; b < Math.max(s[2], s[5]); b++) {
              assertThat(line(out, a, b).data())
                  .containsExactly(
                      c.method(Method.REFERENCE)
                          .apply(line(signals, a, b), line(kernels, a, b))
                          .data(),
                      within(1e-8));
            }
          }
        }
      }
    }
    assertThatThrownBy(
            () ->
                Convolution.ofDoubles()
                    .axes(1)
                    .paired(Grid.of(new double[6], 2, 3), Grid.of(new double[6], 3, 2)))
        .hasMessageContainingAll("[2, 3]", "[3, 2]");
  }

  @Test
  void aLagShiftsTheSignalAndConjugatesTheKernel() {
    assertThat(Convolution.ofInts().lags(-2, 4).apply(new int[] {1, 2, 3}, new int[] {1, 10}))
        .containsExactly(0, 10, 21, 32, 3, 0, 0);
    assertThat(Convolution.ofComplex().lags(0, 0).apply(new double[] {2, 0}, new double[] {0, 1}))
        .containsExactly(new double[] {0, -2}, within(0.0));
  }

  @Test
  void realTapsOnComplexSamplesAreSeen() {
    Grid<double[]> taps = Grid.of(Kernels.toComplex(integers(60)), 60);
    Grid<double[]> signal = Grid.of(integers(10_000), 5000);
    assertThat(Convolution.ofComplex().plan(taps, 5000).explain()).contains("real taps");
    assertThat(Convolution.ofComplex().apply(signal, taps).data())
        .containsExactly(
            Convolution.ofComplex().method(Method.REFERENCE).apply(signal, taps).data(),
            within(1e-9));
  }

  @Test
  void pushesIntoAnArrayJoinUp() {
    for (int trial = 0; trial < 150; trial++) {
      int parts = 1 + trial % 2;
      int channels = new int[] {1, 3, 40}[trial % 3];
      boolean isLong = trial % 25 < 2;
      int length =
          isLong ? 9000 + random.nextInt(9) : 1 + random.nextInt(trial % 5 == 0 ? 400 : 30);
      Convolution<double[]> c =
          (parts == 1 ? Convolution.ofDoubles() : Convolution.ofComplex())
              .stride(1 + random.nextInt(isLong ? 3 : 11))
              .upsample(1 + random.nextInt(isLong ? 2 : 13))
              .dilation(isLong ? 1 : 1 + random.nextInt(2));
      Grid<double[]> taps =
          Grid.of(parts == 1 ? integers(length) : Kernels.toComplex(integers(length)), length);
      int frames = 1 + random.nextInt(isLong ? 3000 : 1500);
      int width = channels * parts;
      double[] signal = integers(frames * width);
      double[] expected = c.axes(0).apply(Grid.of(signal, frames, channels), taps).data();
      double[] actual = new double[expected.length];
      double[] out = new double[13 * 700 * width];
      ConvolutionStream<double[]> stream = c.stream(taps, channels);
      int to = 0;
      for (int done = 0, count; done < frames; done += count) {
        count = Math.min(frames - done, random.nextInt(random.nextBoolean() ? 3 : 700));
        int written =
            width
                * stream.push(
                    Arrays.copyOfRange(signal, done * width, (done + count) * width), count, out);
        System.arraycopy(out, 0, actual, to, written);
        to += written;
      }
      double[] tail = stream.finish();
      assertThat(to + tail.length).isEqualTo(expected.length);
      System.arraycopy(tail, 0, actual, to, tail.length);
      assertThat(
              IntStream.range(0, actual.length)
                  .filter(i -> !(Math.abs(actual[i] - expected[i]) < 1e-7)))
          .isEmpty();
    }
  }

  @Test
  void aShortPushAllocatesNothingOnceItIsCompiled() {
    ConvolutionStream<double[]> stream =
        Convolution.ofDoubles().stride(2).stream(Grid.of(integers(21)), 2);
    double[] in = integers(128);
    double[] out = new double[64];
    assertAllocatesNothing(() -> stream.push(in, 64, out));
    assertThatThrownBy(() -> stream.push(in, 64, new double[63]))
        .hasMessageContaining("64 outputs");
    assertThat(stream.push(in, 64, out)).isEqualTo(32);
  }

  @Test
  void plannedPushesAllocateNothingEither() {
    double[] in = random.doubles(1024, 1, 2).toArray();
    double[] out = new double[2048];
    ConvolutionStream<double[]> byFft =
        Convolution.ofDoubles().stream(random.doubles(5000, 1, 2).toArray());
    assertAllocatesNothing(() -> byFft.push(in, 512, out));
    ConvolutionStream<double[]> complex =
        Convolution.ofComplex().stream(random.doubles(20).toArray());
    assertAllocatesNothing(() -> complex.push(in, 512, out));
    ConvolutionStream<double[]> minPlus =
        Convolution.ofDoubles(Arithmetic.MIN_PLUS).stream(integers(7));
    assertAllocatesNothing(() -> minPlus.push(in, 512, out));
    for (int rate : new int[] {16_000, 44_100}) {
      Resampler.Stream<double[]> resampler = Resampler.ofDoubles(48_000, rate).stream(2);
      assertAllocatesNothing(() -> resampler.push(in, 512, out));
    }
  }

  /** Vectors are objects until the JIT has compiled their leaves, so this waits for that. */
  private static void assertAllocatesNothing(Runnable push) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = Long.MAX_VALUE;
    for (int round = 0; round < 2000 && allocated >= 1000; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 100; i++) {
        push.run();
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isLessThan(1000);
  }

  @Test
  void aResamplersStreamGivesEachChannelsOutputsAtOnce() {
    for (Resampler<double[]> resampler :
        List.of(
            Resampler.ofDoubles(44_100, 48_000),
            Resampler.ofDoubles(48_000, 16_000),
            Resampler.ofDoubles(44_100, 48_001),
            Resampler.ofDoubles(48_001, 24_000))) {
      double[] stereo = random.doubles(2 * 9000).toArray();
      double[] right =
          resampler.apply(IntStream.range(0, 9000).mapToDouble(i -> stereo[2 * i + 1]).toArray());
      Resampler.Stream<double[]> stream = resampler.stream(2);
      double[] out = new double[400];
      int next = 0;
      for (int done = 0; done < 9000; done += 150) {
        for (int i = 0,
                count = stream.push(Arrays.copyOfRange(stereo, 2 * done, 2 * done + 300), 150, out);
            i < count;
            i++) {
          assertThat(out[2 * i + 1]).isEqualTo(right[next++]);
        }
        assertThat(next * 9000.0 / right.length)
            .isGreaterThan(done + 140.0 - 1.1 * resampler.reach());
      }
      assertThat(next + stream.finish().length / 2).isEqualTo(right.length);
    }
  }

  @Test
  void overlappingFramesAreTransformedWhereTheyLie() {
    double[] signal = integers(4000);
    for (int length : new int[] {6, 64, 125, 262, 1024}) {
      for (long step : new long[] {1, 2}) {
        View<double[]> frames = View.of(signal, 3, new int[] {19, length}, new long[] {37, step});
        Fft<double[]> fft = Fft.ofDoubles(19, length).axes(1);
        assertThat(fft.forwardReal(frames)).isEqualTo(fft.forwardReal(frames.toGrid().data()));
      }
    }
    assertThat(
            Fft.ofDoubles(2)
                .forward(
                    View.of(new double[] {1, 2, 0, 0, 3, 5}, 0, new int[] {2}, new long[] {2})))
        .containsExactly(4, 7, -2, -3);
  }
}
