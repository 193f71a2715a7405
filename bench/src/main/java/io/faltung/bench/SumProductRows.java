package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Ordinary convolution. */
final class SumProductRows {
  private static final Convolution<double[]> DOUBLES = Convolution.ofDoubles().threads(1);

  private SumProductRows() {}

  static List<Row> rows() {
    return List.of(
        signal(32, 4),
        besideFftw(256, 1.2),
        besideFftw(4096, 1.3),
        besideFftw(1 << 20, 3),
        image(3, 1),
        image(63, 1.5),
        new Row(
            "gaussian",
            "2048² floats by a 25² Gaussian, as a plain kernel",
            2,
            SumProductRows::gaussian),
        new Row("fma", "4,096 doubles by 256 taps, `DIRECT`", 0.65, SumProductRows::inCache),
        new Row(
            "threads",
            "2^20 doubles by 1,024 taps, `DIRECT`, two threads",
            1.6,
            SumProductRows::threads),
        new Row("tiny", "16 doubles by 4 taps", 0.33, SumProductRows::tiny));
  }

  private static Row signal(int taps, double target) {
    return new Row(
        "signal-" + taps,
        String.format(Locale.ROOT, "2^20 doubles by %,d taps, a plain call", taps),
        target,
        () -> {
          double[] x = Data.uniform(1 << 20, -1);
          double[] k = Data.uniform(taps, 0);
          return new Workload(() -> DOUBLES.apply(x, k))
              .within(1e-11)
              .python("scipy oaconvolve", x, k)
              .python("scipy fftconvolve", x, k)
              .python("numpy convolve", x, k);
        });
  }

  /** Both sides have their plans, the kernel's spectrum and the output made beforehand. */
  private static Row besideFftw(int taps, double wideTarget) {
    return new Row(
        "fftw-" + taps,
        String.format(Locale.ROOT, "2^20 doubles by %,d taps, planned", taps),
        Row.atThisWidth(wideTarget),
        () -> {
          double[] x = Data.uniform(1 << 20, -1);
          double[] k = Data.uniform(taps, 0);
          return new Workload(into(DOUBLES.plan(Grid.of(k), x.length), x))
              .within(1e-11)
              .compiled("FFTW", "fftw", 0, x, k);
        });
  }

  private static Row image(int side, double target) {
    return new Row(
        "image-" + side,
        "2048² floats by " + side + "², planned",
        target,
        () -> {
          float[] picture = Data.picture();
          float[] kernel = Kernels.toFloats(Data.uniform(side * side, 0));
          Workload workload =
              planned(
                      Convolution.ofFloats().correlate().boundary(Boundary.MIRROR),
                      picture,
                      Grid.of(kernel, side, side))
                  .within(1e-5)
                  .peer("OpenCV filter2D", lazy(() -> ImagePeers.filter2D(picture, kernel)))
                  .python("cv2 filter2D", picture, kernel);
          return side > 9
              ? workload
              : workload.peer("BoofCV", lazy(() -> ImagePeers.boofCv(picture, kernel, side)));
        });
  }

  private static Workload gaussian() {
    float[] picture = Data.picture();
    return planned(
            Convolution.ofFloats().boundary(Boundary.MIRROR),
            picture,
            Kernels.toFloats(Kernels.outer(Kernels.gaussian(3), Kernels.gaussian(3))))
        .within(1e-5)
        .peer("OpenCV GaussianBlur", lazy(() -> ImagePeers.gaussianBlur(picture, 3)))
        .python("cv2 GaussianBlur", picture, new double[] {3});
  }

  static Workload planned(Convolution<float[]> convolution, float[] picture, Grid<float[]> kernel) {
    return new Workload(
        into(convolution.mode(Mode.SAME).threads(1).plan(kernel, Data.SIDE, Data.SIDE), picture));
  }

  static <A> Supplier<Object> into(Plan<A> plan, A signal) {
    List<A> out = new ArrayList<>();
    return () -> {
      if (out.isEmpty()) {
        out.add(plan.apply(signal));
      } else {
        plan.apply(signal, out.get(0));
      }
      return out.get(0);
    };
  }

  /** Sets a side up when it is first run, so that no JVM loads a peer that it does not time. */
  static Supplier<Object> lazy(Supplier<Supplier<Object>> make) {
    List<Supplier<Object>> made = new ArrayList<>();
    return () -> {
      if (made.isEmpty()) {
        made.add(make.get());
      }
      return made.get(0).get();
    };
  }

  private static Workload inCache() {
    double[] x = Data.uniform(4096 + 255, -1);
    double[] k = Data.uniform(256, 0);
    return new Workload(
            into(DOUBLES.mode(Mode.VALID).method(Method.DIRECT).plan(Grid.of(k), x.length), x))
        .within(1e-12)
        .compiled("the FMA limit, in C", "fma", 4096 * 256 / 1e6)
        .checkedBy(() -> DOUBLES.mode(Mode.VALID).method(Method.REFERENCE).apply(x, k));
  }

  private static Workload threads() {
    double[] x = Data.uniform(1 << 20, -1);
    Grid<double[]> k = Grid.of(Data.uniform(1024, 0));
    Convolution<double[]> direct = DOUBLES.method(Method.DIRECT);
    return new Workload(into(direct.threads(2).plan(k, x.length), x))
        .peer("one thread", into(direct.plan(k, x.length), x));
  }

  private static Workload tiny() {
    double[] x = Data.uniform(16, -1);
    double[] k = Data.uniform(4, 0);
    return new Workload(() -> DOUBLES.apply(x, k))
        .within(1e-14)
        .peer("a plain loop", () -> PlainLoops.sumProduct(x, k));
  }
}
