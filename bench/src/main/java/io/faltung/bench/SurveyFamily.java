package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Morphology;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.StructuringElement;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.Fft;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A kind of job, and the ranges that its sizes are drawn from, evenly in the logarithm.
 *
 * @param mean the target for the geometric mean of the ratios
 * @param worst the target for the least
 * @param isRandom false for a family of one fixed job
 * @param peers the Python modules that have such a job
 */
record SurveyFamily(
    String id,
    String title,
    double mean,
    double worst,
    List<String> peers,
    boolean isRandom,
    Function<Random, SurveyJob> draw) {
  SurveyFamily(
      String id,
      String title,
      double mean,
      double worst,
      List<String> peers,
      Function<Random, SurveyJob> draw) {
    this(id, title, mean, worst, peers, true, draw);
  }

  /** Direct sums of more terms than this are not tried as a forced method. */
  private static final double MOST_TERMS = 3e9;

  private static final Convolution<float[]> PICTURES =
      Convolution.ofFloats()
          .mode(Mode.SAME)
          .boundary(Boundary.MIRROR)
          .axes(0, 1)
          .correlate()
          .threads(1);

  static List<SurveyFamily> all() {
    return List.of(
        new SurveyFamily(
            "survey-lines",
            "lines, by a plain call",
            3,
            1,
            List.of("scipy", "cv2", "torch"),
            SurveyFamily::line),
        new SurveyFamily(
            "survey-dense", "dense kernels", 4, 1, List.of("cv2"), SurveyFamily::dense),
        new SurveyFamily(
            "survey-gaussians", "Gaussians", 3, 1, List.of("cv2"), SurveyFamily::gaussian),
        new SurveyFamily(
            "survey-morphology",
            "dilation and erosion",
            2,
            0.9,
            List.of("cv2"),
            SurveyFamily::morphology),
        new SurveyFamily(
            "survey-mix",
            "layers by `mix`",
            1.2,
            0.9,
            List.of("onnxruntime", "torch"),
            SurveyFamily::mix),
        new SurveyFamily(
            "survey-fft",
            "`Fft`, real and complex",
            1.3,
            0.6,
            List.of("scipy", "cv2", "torch"),
            SurveyFamily::fft));
  }

  static SurveyFamily ofOne(
      String id, double target, List<String> peers, Function<Random, SurveyJob> job) {
    return new SurveyFamily(id, id, target, target, peers, false, job);
  }

  static int between(Random random, double least, double most) {
    return (int) Math.round(least * Math.pow(most / least, random.nextDouble()));
  }

  static float[] floats(Random random, int count, double low) {
    return Kernels.toFloats(random.doubles(count, low, 1).toArray());
  }

  private static String spelled(int... shape) {
    return Arrays.stream(shape).mapToObj(String::valueOf).collect(Collectors.joining("×"));
  }

  private static SurveyJob line(Random random) {
    int n = between(random, 30, 2e6);
    int m = between(random, 2, n);
    double low = random.nextBoolean() ? -1 : 0;
    String title = n + (low < 0 ? " signed %s by " : " %s by ") + m;
    return random.nextBoolean()
        ? line(
            title.formatted("floats"),
            Convolution.ofFloats(),
            floats(random, n, low),
            floats(random, m, low),
            (double) n * m)
        : line(
            title.formatted("doubles"),
            Convolution.ofDoubles(),
            random.doubles(n, low, 1).toArray(),
            random.doubles(m, low, 1).toArray(),
            (double) n * m);
  }

  private static <A> SurveyJob line(
      String title, Convolution<A> convolution, A signal, A kernel, double terms) {
    return new SurveyJob(
        title,
        "line []",
        List.of(signal, kernel),
        method -> {
          Convolution<A> chosen = convolution.threads(1).method(method);
          return method == Method.DIRECT && terms > MOST_TERMS
              ? null
              : () -> chosen.apply(signal, kernel);
        });
  }

  /** A picture of 8 or 16 bits, or of floats. */
  private record Picture(int[] shape, Object samples) {
    static Picture draw(Random random) {
      int rows = between(random, 48, 2000);
      int[] shape = {
        rows, (int) (rows * random.nextDouble(0.75, 1.5)), random.nextBoolean() ? 1 : 3
      };
      int bytes = 1 << random.nextInt(3);
      byte[] noise = new byte[Shapes.size(shape) * bytes];
      random.nextBytes(noise);
      short[] shorts = new short[bytes == 2 ? Shapes.size(shape) : 0];
      ByteBuffer.wrap(noise).asShortBuffer().get(shorts);
      return new Picture(
          shape, bytes == 1 ? noise : bytes == 2 ? shorts : floats(random, Shapes.size(shape), 0));
    }

    String title() {
      return spelled(shape)
          + (samples instanceof byte[]
              ? " bytes"
              : samples instanceof short[] ? " shorts" : " floats");
    }

    Supplier<Object> through(Plan<float[]> plan) {
      return samples instanceof byte[] bytes
          ? SumProductRows.into(plan.on(SampleType.UNSIGNED_BYTE), bytes)
          : samples instanceof short[] shorts
              ? SumProductRows.into(plan.on(SampleType.UNSIGNED_SHORT), shorts)
              : SumProductRows.into(plan, (float[]) samples);
    }
  }

  private static SurveyJob dense(Random random) {
    Picture picture = Picture.draw(random);
    int side = between(random, 3, 41) | 1;
    Grid<float[]> kernel =
        Grid.of(
            Kernels.toFloats(Kernels.normalize(random.doubles((long) side * side).toArray())),
            side,
            side);
    return new SurveyJob(
        picture.title() + " by " + side + "²",
        "dense [" + Arrays.toString(picture.shape) + "]",
        List.of(picture.samples, kernel.data()),
        method ->
            method == Method.DIRECT
                    && (double) Shapes.size(picture.shape) * kernel.size() > MOST_TERMS
                ? null
                : picture.through(PICTURES.method(method).plan(kernel, picture.shape)));
  }

  private static SurveyJob gaussian(Random random) {
    Picture picture = Picture.draw(random);
    double sigma = between(random, 6, 400) / 10.0;
    float[] bell = Kernels.toFloats(Kernels.gaussian(sigma));
    return new SurveyJob(
        picture.title() + ", σ = " + sigma,
        "gaussian [" + Arrays.toString(picture.shape) + ", " + sigma + "]",
        List.of(picture.samples, bell),
        method ->
            picture.through(PICTURES.method(method).separable(List.of(bell, bell), picture.shape)));
  }

  private static SurveyJob morphology(Random random) {
    Picture picture = Picture.draw(random);
    int side = between(random, 3, 25) | 1;
    boolean box = random.nextBoolean();
    boolean erode = random.nextBoolean();
    StructuringElement element =
        box ? StructuringElement.box(side, side) : StructuringElement.disk(side / 2.0 - 0.5);
    float[] mask =
        Kernels.toFloats(
                box
                    ? Kernels.outer(Kernels.box(side), Kernels.box(side))
                    : Kernels.disk(side / 2.0 - 0.5))
            .data();
    Supplier<Object> ours =
        picture.samples instanceof byte[] bytes
            ? probe(Morphology.ofUnsignedBytes(), Grid.of(bytes, picture.shape), element, erode)
            : picture.samples instanceof short[] shorts
                ? probe(
                    Morphology.ofUnsignedShorts(), Grid.of(shorts, picture.shape), element, erode)
                : probe(
                    Morphology.ofFloats(),
                    Grid.of((float[]) picture.samples, picture.shape),
                    element,
                    erode);
    return new SurveyJob(
        picture.title()
            + (erode ? " eroded" : " dilated")
            + " by a "
            + (box ? "box" : "disk")
            + " of "
            + side,
        "morphology [" + Arrays.toString(picture.shape) + ", " + erode + "]",
        List.of(picture.samples, mask),
        method -> method == Method.AUTO ? ours : null);
  }

  private static <A> Supplier<Object> probe(
      Morphology<A> any, Grid<A> picture, StructuringElement element, boolean erode) {
    Morphology<A> morphology = any.axes(0, 1).threads(1);
    Grid<A> out = morphology.dilate(picture, element);
    return () -> {
      if (erode) {
        morphology.erode(picture, element, out.data());
      } else {
        morphology.dilate(picture, element, out.data());
      }
      return out;
    };
  }

  private static SurveyJob mix(Random random) {
    int side = between(random, 7, 80);
    int channels = 8 * between(random, 2, 32);
    boolean depthwise = random.nextInt(5) == 0;
    int outputs = depthwise ? channels : 8 * between(random, 2, 32);
    int taps = depthwise ? 3 + 2 * random.nextInt(2) : 1 + 2 * random.nextInt(3);
    int stride = random.nextInt(4) == 0 ? 2 : 1;
    int[] shape = {random.nextInt(4) == 0 ? between(random, 2, 8) : 1, side, side, channels};
    int[] weights = {taps, taps, depthwise ? 1 : channels, outputs};
    float[] samples = floats(random, Shapes.size(shape), -1);
    Grid<float[]> kernel = Grid.of(floats(random, Shapes.size(weights), -1), weights);
    Convolution<float[]> layer =
        Convolution.ofFloats()
            .mode(Mode.SAME)
            .correlate()
            .axes(1, 2)
            .stride(stride, stride)
            .threads(1);
    return new SurveyJob(
        spelled(shape)
            + (depthwise ? " depthwise" : " to " + outputs)
            + " by "
            + taps
            + "²"
            + (stride > 1 ? " at stride 2" : ""),
        "mix [" + Arrays.toString(shape) + ", " + Arrays.toString(weights) + ", " + stride + "]",
        List.of(samples, kernel.data()),
        method ->
            method == Method.FFT && channels * outputs > 1024 && !depthwise
                ? null
                : SumProductRows.into(layer.method(method).mix(kernel, shape), samples));
  }

  /** Lengths are powers of two, multiples of ten, or any. */
  private static int length(Random random, int kind, double least, double most) {
    int length = between(random, least, most);
    return kind == 0
        ? Integer.highestOneBit(length)
        : kind == 1 ? Math.max(10, length / 10 * 10) : length;
  }

  private static SurveyJob fft(Random random) {
    int kind = random.nextInt(3);
    int layout = random.nextInt(3);
    int[] shape =
        switch (layout) {
          case 0 -> new int[] {length(random, kind, 64, 1 << 21)};
          case 1 -> new int[] {between(random, 4, 1000), length(random, kind, 16, 8192)};
          default -> new int[] {length(random, kind, 16, 2048), length(random, kind, 16, 2048)};
        };
    boolean real = random.nextBoolean();
    int[] axes = layout == 2 ? new int[] {0, 1} : new int[] {shape.length - 1};
    Fft<float[]> fft = Fft.ofFloats(shape).axes(axes).threads(1);
    float[] samples = floats(random, Shapes.size(shape) * (real ? 1 : 2), -1);
    float[] spectrum = real ? fft.forwardReal(samples) : fft.forward(samples);
    Supplier<Object> ours =
        () -> {
          if (real) {
            fft.forwardReal(samples, spectrum);
          } else {
            fft.forward(samples, spectrum);
          }
          return spectrum;
        };
    return new SurveyJob(
        (real ? "real " : "complex ")
            + (layout == 1 ? shape[0] + " lines of " + shape[1] : spelled(shape)),
        "fft [" + Arrays.toString(shape) + ", " + axes.length + ", " + real + "]",
        List.of(samples),
        method -> method == Method.AUTO ? ours : null);
  }
}
