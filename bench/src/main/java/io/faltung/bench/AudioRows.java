package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.LiveConvolution;
import io.faltung.WindowFunction;
import io.faltung.signal.Resampler;
import java.util.List;

/** Live convolution, resampling and recursion, on one thread. */
final class AudioRows {
  static final int TAPS = 3 * Signals.RATE;

  /** The samples that a live row plays. */
  static final int PLAYED = 1 << 18;

  private AudioRows() {}

  static List<Row> rows() {
    return List.of(
        live(64),
        live(256),
        new Row(
            "audio-resample-scipy",
            "10 s from 44.1 to 48 kHz with SciPy's taps, floats",
            2,
            () -> {
              float[] x = Kernels.toFloats(Signals.notes(441_000));
              Resampler<float[]> ours =
                  Resampler.ofFloats(44_100, 48_000)
                      .threads(1)
                      .taps(Kernels.lowPass(3201, 1, 320, WindowFunction.kaiser(5)));
              return new Workload(() -> ours.apply(x))
                  .within(1e-5)
                  .python("scipy resample_poly", x);
            }),
        new Row(
            "audio-resample-soxr",
            "the same at the default quality",
            0.7,
            () -> {
              float[] x =
                  Kernels.toFloats(
                      Signals.of(
                          441_000,
                          i -> Math.sin(0.3 * i) * Math.pow(Math.sin(Math.PI * i / 441_000), 2)));
              Resampler<float[]> ours = Resampler.ofFloats(44_100, 48_000).threads(1);
              return new Workload(() -> ours.apply(x))
                  .within(1e-2)
                  .compiled("libsoxr, high quality", "soxr", 0, x);
            }),
        new Row(
            "audio-feedback",
            "`feedback` with 4 taps on 2^20 doubles",
            1,
            () -> {
              double[] x = Data.uniform(1 << 20, -1);
              double[] taps = {1.57, -1.28, 0.48, -0.076};
              return new Workload(() -> Convolution.ofDoubles().threads(1).feedback(x, taps))
                  .within(1e-12)
                  .python("scipy lfilter", x, taps);
            }));
  }

  private static Row live(int block) {
    return new Row(
        "audio-live-" + block,
        "`live`: 2^18 floats by a 3 s response, in blocks of " + block,
        2,
        () -> {
          float[] x = Kernels.toFloats(Signals.notes(PLAYED));
          float[] k = Kernels.toFloats(Signals.response(TAPS));
          return new Workload(
                  SumProductRows.lazy(
                      () -> {
                        LiveConvolution<float[]> live = Convolution.ofFloats().live(k, block);
                        float[] piece = new float[block];
                        float[] out = new float[x.length];
                        return () -> {
                          live.reset();
                          for (int at = 0; at < x.length; at += block) {
                            System.arraycopy(x, at, piece, 0, block);
                            live.push(piece, piece, block);
                            System.arraycopy(piece, 0, out, at, block);
                          }
                          return out;
                        };
                      }))
              .within(1e-4)
              .compiled("uniform partitions on FFTW", "partitioned", 0, x, k, new int[] {block});
        });
  }
}
