package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.Fft;
import io.faltung.image.Deconvolution;
import io.faltung.image.Matching;
import java.util.List;
import java.util.stream.IntStream;

/** Transforms, deconvolution and matching: floats, on one thread. */
final class ImagingRows {
  private static final int[] STACK = {64, 256, 256};
  private static final int[] PSF = {15, 15, 15};
  private static final int HEIGHT = 1080;
  private static final int WIDTH = 1920;

  private ImagingRows() {}

  static List<Row> rows() {
    return List.of(
        transform("power", "2^20", 1, 1 << 20),
        transform("audio", "480,000", 1, 480_000),
        transform("picture", "1080 × 1920", 2, HEIGHT, WIDTH),
        transform("frames", "1,024 frames of 1,024", 1, 1024, 1024),
        richardsonLucy("bright", 200),
        richardsonLucy("dark", 0),
        new Row(
            "imaging-template",
            "a 64² template in 1080 × 1920",
            1.2,
            () -> {
              Grid<float[]> picture = frame(0, 0);
              Grid<float[]> template =
                  View.of(picture).region(new int[] {300, 700}, new int[] {64, 64}).toGrid();
              return new Workload(
                      () -> Matching.ofFloats().threads(1).normalized(picture, template))
                  .within(1e-3)
                  .python("cv2 matchTemplate", picture, template);
            }),
        new Row(
            "imaging-shift",
            "the shift between two such frames",
            1,
            () -> {
              Grid<float[]> reference = frame(0, 0);
              Grid<float[]> moving = frame(17, 40);
              return new Workload(() -> Matching.ofFloats().threads(1).shift(reference, moving))
                  .within(1e-2)
                  .python("cv2 phaseCorrelate", reference, moving);
            }));
  }

  private static Row transform(String id, String size, int axes, int... shape) {
    return new Row(
        "imaging-fft-" + id,
        "the real transform of " + size,
        1,
        () -> {
          float[] samples = Kernels.toFloats(Data.uniform(Shapes.size(shape), -1));
          Fft<float[]> fft =
              Fft.ofFloats(shape)
                  .axes(IntStream.range(shape.length - axes, shape.length).toArray())
                  .threads(1);
          return new Workload(() -> fft.forwardReal(samples))
              .within(1e-5)
              .python("scipy rfftn", samples, shape, new int[] {axes});
        });
  }

  /** Beads under a tilted PSF, which is no outer product, counted in whole photons. */
  private static Row richardsonLucy(String id, double background) {
    return new Row(
        "imaging-deconvolve-" + id,
        "30 rounds of Richardson-Lucy on 64 × 256² by 15³, a " + id + " background",
        5,
        () -> {
          double[] taps =
              Signals.of(
                  Shapes.size(PSF),
                  i -> {
                    int z = i / 225 - 7;
                    int y = i / 15 % 15 - 7;
                    int x = i % 15 - 7;
                    return Math.exp(-(z * z / 3.0 + y * y + x * x + 0.5 * x * z) / 6);
                  });
          Grid<double[]> psf = Grid.of(Kernels.normalize(taps), PSF);
          int size = Shapes.size(STACK);
          double[] light =
              Convolution.ofDoubles()
                  .mode(Mode.SAME)
                  .within(1e-6)
                  .apply(Grid.of(Signals.stars(size, 1e-4, 0), STACK), psf)
                  .data();
          double[] noise = Signals.normal(size);
          Grid<float[]> stack =
              Kernels.toFloats(
                  Grid.of(
                      Signals.of(
                          size,
                          i ->
                              Math.max(
                                  0,
                                  Math.rint(
                                      light[i]
                                          + background
                                          + noise[i]
                                              * Math.sqrt(Math.abs(light[i] + background))))),
                      STACK));
          Deconvolution<float[]> ours = Deconvolution.ofFloats().boundary(Boundary.ZERO).threads(1);
          return new Workload(() -> ours.richardsonLucy(stack, Kernels.toFloats(psf), 30))
              .within(1e-2)
              .python("skimage richardson_lucy", stack, psf, STACK, PSF);
        });
  }

  /** Returns 8-bit values with smooth shading and fine grain, moved round by some pixels. */
  private static Grid<float[]> frame(int down, int across) {
    double[] grain = Data.uniform(HEIGHT * WIDTH, -1);
    double[] pixels =
        Signals.of(
            HEIGHT * WIDTH,
            i -> {
              int y = (i / WIDTH + down) % HEIGHT;
              int x = (i % WIDTH + across) % WIDTH;
              return Math.rint(
                  128 + 100 * Math.sin(x / 90.0) * Math.cos(y / 70.0) + 8 * grain[y * WIDTH + x]);
            });
    return Kernels.toFloats(Grid.of(pixels, HEIGHT, WIDTH));
  }
}
