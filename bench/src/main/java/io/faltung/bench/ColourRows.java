package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.ConvolutionOp;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.awt.image.BufferedImage;
import java.awt.image.BufferedImageOp;
import java.awt.image.ConvolveOp;
import java.awt.image.DataBufferByte;
import java.awt.image.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Data as people hold it: interleaved channels, stored samples, strides and factors. */
final class ColourRows {
  private static final Convolution<float[]> SAME =
      Convolution.ofFloats().mode(Mode.SAME).boundary(Boundary.MIRROR).threads(1);
  private static final Convolution<float[]> PICTURE = SAME.axes(0, 1);

  private ColourRows() {}

  static List<Row> rows() {
    List<Row> rows =
        new ArrayList<>(
            List.of(
                new Row("colour-3", "1080×1920×3 floats by 3²", 1, ColourRows::small),
                gaussian(1, false, 1.3),
                gaussian(3, false, 2),
                gaussian(1, true, 0.8),
                gaussian(3, true, 1.3),
                new Row(
                    "colour-op", "the same as a `BufferedImage`, by 5²", 5, ColourRows::imageOp),
                box(51),
                box(201),
                new Row("stereo", "2^19 × 2 doubles by 101 taps", 4, ColourRows::stereo),
                new Row("stride", "every fourth output, 2^20 by 127 taps", 5, ColourRows::strided),
                new Row(
                    "factors",
                    "128³ floats by a Gaussian of σ = 25, as factors",
                    1,
                    ColourRows::factors)));
    for (int channels = 2; channels <= 4; channels++) {
      rows.add(interleaved("direct", channels, SAME, noise(5)));
      rows.add(
          interleaved(
              "separable",
              channels,
              SAME,
              Kernels.outer(Kernels.gaussian(2), Kernels.gaussian(2))));
      rows.add(interleaved("FFT", channels, SAME.method(Method.FFT), noise(31)));
      Convolution<float[]> maxPlus =
          Convolution.ofFloats(Arithmetic.MAX_PLUS).mode(Mode.SAME).threads(1);
      rows.add(interleaved("tropical", channels, maxPlus, noise(7)));
      rows.add(
          interleaved(
              "morphology",
              channels,
              maxPlus,
              Grid.of(
                  Arrays.stream(Kernels.disk(7).data())
                      .map(w -> Math.log(Math.signum(w)))
                      .toArray(),
                  15,
                  15)));
    }
    return rows;
  }

  private static Grid<double[]> noise(int side) {
    return Grid.of(Data.uniform(side * side, 0), side, side);
  }

  private static Workload small() {
    float[] picture = Data.colour();
    Grid<float[]> kernel = Kernels.toFloats(noise(3));
    return byFilter2D(
        SumProductRows.into(PICTURE.correlate().plan(kernel, Data.colourShape()), picture),
        picture,
        kernel.data());
  }

  private static Workload byFilter2D(Supplier<Object> ours, float[] picture, float[] kernel) {
    return new Workload(ours)
        .within(1e-5)
        .peer("OpenCV filter2D", SumProductRows.lazy(() -> ImagePeers.filter2D(picture, kernel)))
        .python("cv2 filter2D", picture, kernel);
  }

  private static Row gaussian(int sigma, boolean bytes, double target) {
    return new Row(
        "colour-gaussian-" + sigma + (bytes ? "-bytes" : ""),
        "1080×1920×3 " + (bytes ? "bytes" : "floats") + " by a Gaussian of σ = " + sigma,
        target,
        () -> {
          float[] bell = Kernels.toFloats(Kernels.gaussian(sigma));
          Plan<float[]> plan = PICTURE.separable(List.of(bell, bell), Data.colourShape());
          float[] floats = Data.colour();
          byte[] samples = Data.bytes(floats.length);
          Object picture = bytes ? samples : floats;
          // On bytes, OpenCV rounds its weights to eight bits, and so differs by a level or two.
          return new Workload(
                  bytes
                      ? SumProductRows.into(plan.on(SampleType.UNSIGNED_BYTE), samples)
                      : SumProductRows.into(plan, floats))
              .within(bytes ? 0.015 : 1e-5)
              .peer(
                  "OpenCV GaussianBlur",
                  SumProductRows.lazy(() -> ImagePeers.gaussianBlur(picture, sigma)))
              .python("cv2 GaussianBlur" + (bytes ? " bytes" : ""), picture, new double[] {sigma});
        });
  }

  private static Workload imageOp() {
    BufferedImage picture = new BufferedImage(1920, 1080, BufferedImage.TYPE_3BYTE_BGR);
    picture.getRaster().setDataElements(0, 0, 1920, 1080, Data.bytes(1080 * 1920 * 3));
    Kernel kernel = new Kernel(5, 5, Kernels.toFloats(Kernels.normalize(noise(5).data())));
    Function<BufferedImageOp, Supplier<Object>> side =
        op -> {
          BufferedImage out = op.createCompatibleDestImage(picture, null);
          return () ->
              ((DataBufferByte) op.filter(picture, out).getRaster().getDataBuffer()).getData();
        };
    return new Workload(side.apply(new ConvolutionOp(kernel).threads(1)))
        .within(0.006)
        .peer("ConvolveOp", side.apply(new ConvolveOp(kernel)));
  }

  private static Row box(int side) {
    return new Row(
        "box-" + side,
        "2048² floats by a box of " + side + "²",
        1,
        () -> {
          float[] picture = Data.picture();
          return SumProductRows.planned(
                  SAME,
                  picture,
                  Kernels.toFloats(Kernels.outer(Kernels.box(side), Kernels.box(side))))
              .within(1e-5)
              .peer("OpenCV blur", SumProductRows.lazy(() -> ImagePeers.blur(picture, side)))
              .python("cv2 blur", picture, new double[] {side});
        });
  }

  private static Workload stereo() {
    double[] x = Data.uniform(1 << 20, -1);
    double[] k = Data.uniform(101, 0);
    return new Workload(
            () ->
                Convolution.ofDoubles()
                    .threads(1)
                    .axes(0)
                    .apply(Grid.of(x, 1 << 19, 2), Grid.of(k)))
        .within(1e-11)
        .python("scipy oaconvolve, stereo", x, k);
  }

  private static Workload strided() {
    double[] x = Data.uniform(1 << 20, -1);
    double[] k = Data.uniform(127, 0);
    return new Workload(() -> Convolution.ofDoubles().threads(1).stride(4).apply(x, k))
        .within(1e-11)
        .python("scipy upfirdn", x, k);
  }

  private static Workload factors() {
    Grid<float[]> cube = Grid.of(Kernels.toFloats(Data.uniform(1 << 21, 0)), 128, 128, 128);
    float[] bell = Kernels.toFloats(Kernels.gaussian(25));
    Grid<float[]> taps = Grid.of(bell);
    return new Workload(
            () -> SAME.separable(List.of(bell, bell, bell), cube.shape()).apply(cube.data()))
        .within(1e-5)
        .peer(
            "three calls of our own",
            () ->
                SAME.axes(2).apply(SAME.axes(1).apply(SAME.axes(0).apply(cube, taps), taps), taps));
  }

  private static Row interleaved(
      String path, int channels, Convolution<float[]> convolution, Grid<double[]> kernel) {
    return new Row(
        "channels-" + path + "-" + channels,
        "720×1280, " + channels + " interleaved channels, " + path,
        0.75,
        () -> {
          int pixels = 720 * 1280;
          float[] planes = Kernels.toFloats(Data.uniform(pixels * channels, 0));
          UnaryOperator<float[]> interleave =
              values -> {
                float[] mixed = new float[values.length];
                IntStream.range(0, mixed.length)
                    .forEach(i -> mixed[i] = values[i % channels * pixels + i / channels]);
                return mixed;
              };
          Grid<float[]> taps = Kernels.toFloats(kernel);
          Supplier<Object> apart =
              SumProductRows.into(convolution.axes(1, 2).plan(taps, channels, 720, 1280), planes);
          return new Workload(
                  SumProductRows.into(
                      convolution.axes(0, 1).plan(taps, 720, 1280, channels),
                      interleave.apply(planes)))
              .within(1e-5)
              .peer(
                  "the same in planes",
                  () -> {
                    float[] result = (float[]) apart.get();
                    return (Supplier<Object>) () -> interleave.apply(result);
                  });
        });
  }
}
