package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.ConvolutionStream;
import io.faltung.Distribution;
import io.faltung.Kernels;
import io.faltung.core.Grid;
import io.faltung.signal.Iir;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Recursive filters, streams, pairs of series and compound laws, which the survey times. */
final class EverydayJobs {
  private static final List<String> SCIPY = List.of("scipy");
  private static final List<String> IN_C = List.of("ctypes");

  private EverydayJobs() {}

  static List<SurveyFamily> families() {
    return List.of(
        SurveyFamily.ofOne("everyday-iir-64", 4, SCIPY, random -> zeroPhase(random, 64)),
        SurveyFamily.ofOne("everyday-iir-1", 1.5, SCIPY, random -> zeroPhase(random, 1)),
        SurveyFamily.ofOne("everyday-decimate-512", 1, IN_C, random -> decimate(random, 512)),
        SurveyFamily.ofOne("everyday-decimate-8192", 1, IN_C, random -> decimate(random, 8192)),
        SurveyFamily.ofOne("everyday-frames", 2, IN_C, EverydayJobs::frames),
        SurveyFamily.ofOne("everyday-paired", 1.5, IN_C, EverydayJobs::paired),
        SurveyFamily.ofOne("everyday-all-pairs", 1.5, SCIPY, EverydayJobs::allPairs),
        SurveyFamily.ofOne("everyday-compound", 10, IN_C, random -> compound()));
  }

  private static SurveyJob zeroPhase(Random random, int channels) {
    Grid<double[]> lines =
        Grid.of(random.doubles(60_000L * channels, -1, 1).toArray(), channels, 60_000);
    Iir filter = Iir.butterworth(4).bandPass(8, 30, 250).threads(1);
    return SurveyJob.of(
        "a zero-phase band-pass of order 4, on " + channels + " × 60,000 doubles",
        "zero_phase [" + channels + "]",
        List.of(lines.data(), filter.sections()),
        () -> filter.zeroPhase(lines, 1));
  }

  /**
   * Pushes a signal in pieces, as a caller with buffers of its own does, and gathers the outputs.
   */
  private static Supplier<Object> pushed(
      Supplier<ConvolutionStream<float[]>> start,
      float[] signal,
      int width,
      int frames,
      int stride) {
    float[] piece = new float[frames * width];
    float[] out = new float[piece.length];
    float[] all = new float[signal.length / stride];
    return () -> {
      ConvolutionStream<float[]> stream = start.get();
      for (int at = 0, to = 0; at < signal.length; at += piece.length) {
        System.arraycopy(signal, at, piece, 0, piece.length);
        int count = width * stream.push(piece, frames, out);
        System.arraycopy(out, 0, all, to, count);
        to += count;
      }
      return all;
    };
  }

  private static SurveyJob decimate(Random random, int push) {
    float[] signal = SurveyFamily.floats(random, 2 * 130 * 8192, -1);
    float[] taps = SurveyFamily.floats(random, 121, -1);
    Convolution<float[]> tenth = Convolution.ofComplexFloats().stride(10).threads(1);
    return SurveyJob.of(
        "a million complex floats by 121 real taps at stride 10, pushed " + push + " at a time",
        "decimate [10]",
        List.of(signal, taps),
        pushed(() -> tenth.stream(Kernels.toComplex(taps)), signal, 2, push, 10));
  }

  private static SurveyJob frames(Random random) {
    float[] signal = SurveyFamily.floats(random, 6000 * 64, -1);
    float[] taps = SurveyFamily.floats(random, 101, -1);
    return SurveyJob.of(
        "6,000 single frames of 64 floats by 101 taps",
        "frames [64]",
        List.of(signal, taps),
        pushed(
            () -> Convolution.ofFloats().threads(1).stream(Grid.of(taps), 64), signal, 64, 1, 1));
  }

  private static SurveyJob paired(Random random) {
    Grid<double[]> series = Grid.of(random.doubles(10_000 * 100).toArray(), 10_000, 100);
    Grid<double[]> kernels = Grid.of(random.doubles(10_000 * 20).toArray(), 10_000, 20);
    return SurveyJob.of(
        "10,000 series of 100 doubles, each by its own 20 taps",
        "paired [10000]",
        List.of(series.data(), kernels.data()),
        () -> Convolution.ofDoubles().axes(1).threads(1).paired(series, kernels));
  }

  private static SurveyJob allPairs(Random random) {
    double[] channels = random.doubles(64 * 10_000, -1, 1).toArray();
    return SurveyJob.of(
        "all pairs of 64 × 10,000 doubles at 21 lags",
        "all_pairs [64, 10]",
        List.of(channels),
        () ->
            Convolution.ofDoubles()
                .axes(2)
                .lags(-10, 10)
                .threads(1)
                .paired(Grid.of(channels, 64, 1, 10_000), Grid.of(channels, 1, 64, 10_000)));
  }

  private static SurveyJob compound() {
    int points = 1 << 16;
    double[] claims =
        Kernels.normalize(
            IntStream.range(0, points)
                .mapToDouble(k -> Math.exp(-Math.pow(Math.log(k + 0.5) - 4, 2) / 2) / (k + 0.5))
                .toArray());
    return SurveyJob.of(
        "a Poisson number of lognormal claims, 20 on average, on 2^16 points",
        "compound [20]",
        List.of(claims),
        () -> {
          Distribution total =
              Distribution.of(0, claims).threads(1).compoundPoisson(20, points - 1);
          return IntStream.range(0, points).mapToDouble(total::probability).toArray();
        });
  }
}
