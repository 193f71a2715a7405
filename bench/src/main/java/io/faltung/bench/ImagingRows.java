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

/** Deconvolution and matching: floats, on one thread. */
final class ImagingRows {
  private static final int[] STACK = {64, 256, 256};
  private static final int[] PSF = {15, 15, 15};
  private static final int HEIGHT = 1080;
  private static final int WIDTH = 1920;

  private ImagingRows() {}

  static List<Row> rows() {
    return List.of(
        richardsonLucy("bright", 200),
        richardsonLucy("dark", 0),
        wrapped(),
        reflected(),
        accelerated(),
        masked("grey", 1),
        masked("colour", 3),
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

  /** Returns a tilted bell, which is no outer product, about the upper middle of a shape. */
  private static Grid<double[]> psf(int... shape) {
    double[] taps =
        Signals.of(
            Shapes.size(shape),
            i -> {
              int z = i / shape[2] / shape[1] - shape[0] / 2;
              int y = i / shape[2] % shape[1] - shape[1] / 2;
              int x = i % shape[2] - shape[2] / 2;
              // A large PSF has a faint halo throughout, as a measured one has.
              return Math.exp(-(z * z / 3.0 + y * y + x * x + 0.5 * x * z) / 6)
                  + (shape[0] > PSF[0] ? 1e-3 / (1 + z * z + y * y + x * x) : 0);
            });
    return Grid.of(Kernels.normalize(taps), shape);
  }

  private static double[] beads() {
    return Signals.stars(Shapes.size(STACK), 1e-4, 0);
  }

  /** Returns beads under the small PSF, counted in whole photons. */
  private static Grid<float[]> stack(double background) {
    double[] light =
        Convolution.ofDoubles()
            .mode(Mode.SAME)
            .within(1e-6)
            .apply(Grid.of(beads(), STACK), psf(PSF))
            .data();
    double[] noise = Signals.normal(light.length);
    return Kernels.toFloats(
        Grid.of(
            Signals.of(
                light.length,
                i ->
                    Math.max(
                        0,
                        Math.rint(
                            light[i]
                                + background
                                + noise[i] * Math.sqrt(Math.abs(light[i] + background))))),
            STACK));
  }

  private static Row richardsonLucy(String id, double background) {
    return new Row(
        "imaging-deconvolve-" + id,
        "30 rounds of Richardson-Lucy on 64 × 256² by 15³, a " + id + " background",
        5,
        () -> {
          Grid<double[]> psf = psf(PSF);
          Grid<float[]> stack = stack(background);
          Deconvolution<float[]> ours = Deconvolution.ofFloats().boundary(Boundary.ZERO).threads(1);
          return new Workload(() -> ours.richardsonLucy(stack, Kernels.toFloats(psf), 30))
              .within(1e-2)
              .python("skimage richardson_lucy", stack, psf, STACK, PSF);
        });
  }

  private static Row wrapped() {
    return new Row(
        "imaging-deconvolve-wrapped",
        "30 rounds by a PSF as large as that stack, under `WRAP`",
        0.7,
        () -> {
          Grid<float[]> stack = stack(200);
          Grid<float[]> psf = Kernels.toFloats(psf(STACK));
          Fft<float[]> fft = Fft.ofFloats(STACK).threads(1);
          float[] spectrum = fft.forwardReal(stack.data());
          float[] samples = new float[stack.size()];
          return new Workload(
                  () ->
                      Deconvolution.ofFloats()
                          .boundary(Boundary.WRAP)
                          .threads(1)
                          .richardsonLucy(stack, psf, 30))
              .unlike(
                  "four of our real transforms a round",
                  () -> {
                    for (int pair = 0; pair < 60; pair++) {
                      fft.forwardReal(stack.data(), spectrum);
                      fft.inverseReal(spectrum, samples);
                    }
                    return samples;
                  });
        });
  }

  private static Row reflected() {
    return new Row(
        "imaging-deconvolve-reflected",
        "5 such rounds under the default boundary",
        3,
        () -> {
          Grid<float[]> stack = stack(200);
          Grid<float[]> psf = Kernels.toFloats(psf(STACK));
          return new Workload(
                  () -> Deconvolution.ofFloats().threads(1).richardsonLucy(stack, psf, 5))
              .within(1e-3)
              .python("scipy fft loop", stack, psf, STACK, new int[] {5});
        });
  }

  private static Row accelerated() {
    return new Row(
        "imaging-deconvolve-accelerated",
        "`accelerated()` by 15³, to the error of 100 plain rounds",
        3,
        () -> {
          Grid<float[]> stack = stack(0);
          Grid<float[]> psf = Kernels.toFloats(psf(PSF));
          double[] beads = beads();
          Deconvolution<float[]> plain = Deconvolution.ofFloats().threads(1);
          double goal = error(plain.richardsonLucy(stack, psf, 100), beads);
          int[] rounds = {0};
          plain
              .accelerated()
              .progress(round -> rounds[0] = round)
              .watch((round, estimate) -> error(estimate, beads) > goal)
              .richardsonLucy(stack, psf, 100);
          return new Workload(() -> plain.accelerated().richardsonLucy(stack, psf, rounds[0]))
              .unlike("those rounds", () -> plain.richardsonLucy(stack, psf, 100));
        });
  }

  private static double error(Grid<float[]> estimate, double[] scene) {
    return IntStream.range(0, scene.length)
        .mapToDouble(i -> Math.pow(estimate.data()[i] - scene[i], 2))
        .sum();
  }

  private static Row masked(String id, int bands) {
    return new Row(
        "imaging-masked-" + id,
        "a 64² template under a round mask in 1080 × 1920, " + id,
        2,
        () -> {
          List<float[]> planes =
              IntStream.range(0, bands)
                  .mapToObj(band -> frame(90 * band, 200 * band).data())
                  .toList();
          Grid<float[]> picture =
              Kernels.toFloats(
                  Grid.of(
                      Signals.of(HEIGHT * WIDTH * bands, i -> planes.get(i % bands)[i / bands]),
                      HEIGHT,
                      WIDTH,
                      bands));
          Grid<float[]> template =
              View.of(picture).region(new int[] {300, 700, 0}, new int[] {64, 64, bands}).toGrid();
          Grid<float[]> mask =
              Kernels.toFloats(
                  Grid.of(
                      Signals.of(
                          64 * 64, i -> Math.hypot((i >> 6) - 31.5, i % 64 - 31.5) < 32 ? 1 : 0),
                      64,
                      64));
          return new Workload(
                  () ->
                      Matching.ofFloats().channels().threads(1).normalized(picture, template, mask))
              .within(3e-3)
              .python("cv2 matchTemplate masked", picture, template, mask);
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
