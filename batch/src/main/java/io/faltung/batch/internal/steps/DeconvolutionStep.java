package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Status;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.spec.StepOptions;
import io.faltung.batch.internal.spec.Stretched;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.image.Deconvolution;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Undoes a blur, one channel at a time. Any sample may bear on any other, so this holds them all.
 *
 * @param psf the blur, which is scaled to sum to one
 * @param wiener whether to use Wiener's filter, instead of Richardson-Lucy
 */
public record DeconvolutionStep(KernelSpec psf, boolean wiener) implements Step {
  /** The flag of Richardson-Lucy. */
  public static final StepFlag RICHARDSON_LUCY =
      flag(
          "--deconvolve", "Undo a blur by Richardson-Lucy; the PSF is given like a kernel.", false);

  /** The flag of Wiener's filter. */
  public static final StepFlag WIENER = flag("--wiener", "Undo a blur by Wiener's filter.", true);

  private static StepFlag flag(String name, String help, boolean wiener) {
    return new StepFlag(
        name,
        "PSF",
        help,
        (value, arguments) -> {
          KernelSpec psf = arguments.kernel(value);
          if (psf instanceof KernelSpec.Given given) {
            scaled(given.numbers().reals());
          }
          return List.of(new DeconvolutionStep(psf, wiener));
        });
  }

  private static double[] scaled(double[] taps) {
    double least = Arrays.stream(taps).min().orElse(0);
    if (least < 0 || Arrays.stream(taps).allMatch(tap -> tap == 0)) {
      throw new IllegalArgumentException(
          least < 0
              ? "a PSF has no negative tap, but this has " + Decimals.format(least)
              : "the PSF is empty: all its taps are zero");
    }
    return Kernels.normalize(taps);
  }

  @Override
  public Effect effect() {
    return Effect.BLENDS;
  }

  @Override
  public Step stretched(double[] by, Limits limits) {
    return psf instanceof KernelSpec.Named named
        ? new DeconvolutionStep(Stretched.of(named, by, limits), wiener)
        : this;
  }

  @Override
  public boolean needsRate() {
    return psf.needsRate();
  }

  /** All the samples, and a channel's working arrays with their margins. */
  @Override
  public double heap(int[] shape, int[] axes, Limits limits) {
    int[] taps = psf.needsRate() ? new int[axes.length] : psf.at(axes.length, 0, limits).shape();
    double channel = 1;
    double padded = 1;
    for (int i = 0; i < axes.length; i++) {
      int n = shape[axes[i]];
      channel *= n;
      padded *=
          wiener
              ? 1.1 * (n + Math.max(2.0 * taps[i], Math.min(6.0 * taps[i], n / 3.0)))
              : n + taps[i];
    }
    double all = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    return Double.BYTES * (all + (wiener ? 10 * padded - channel : 6 * channel + 5 * padded));
  }

  @Override
  public Prepared prepare(StepContext context) {
    Grid<double[]> given =
        psf.at(context.axes().length, context.sampleRate(), context.task().settings().limits())
            .written();
    psf.requireSpacing(context.spacing());
    context.edges().requireAnchorIn(given.shape());
    Grid<double[]> taps = centred(Grid.of(scaled(given.data()), given.shape()), context.edges());
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) throws IOException {
        return restore(source, taps, context);
      }

      @Override
      public Rows wrapAlpha(Rows alpha) {
        return alpha;
      }

      @Override
      public double gain() {
        return Double.POSITIVE_INFINITY;
      }

      @Override
      public boolean keepsIntegers() {
        return false;
      }
    };
  }

  /** Pads a PSF with zeros until its centre is its middle tap. */
  private static Grid<double[]> centred(Grid<double[]> psf, Edges edges) {
    int[] shape = psf.shape();
    int[] from = new int[shape.length];
    int[] padded = new int[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      int centre = edges.causal() ? 0 : edges.centre(axis, shape[axis]);
      int radius = Math.max(centre, shape[axis] - 1 - centre);
      from[axis] = radius - centre;
      padded[axis] = 2 * radius + 1;
    }
    Grid<double[]> result =
        Grid.of(new double[Arrays.stream(padded).reduce(1, Math::multiplyExact)], padded);
    copy(psf, View.of(result).region(from, shape));
    return result;
  }

  /** A view is written only by a plan, here one whose kernel is a single 1. */
  private static void copy(Grid<double[]> from, View<double[]> to) {
    Convolution.ofDoubles()
        .axes(0)
        .plan(Grid.of(new double[] {1}), from.shape())
        .apply(View.of(from), to);
  }

  private Rows restore(Rows source, Grid<double[]> taps, StepContext context) throws IOException {
    Task task = context.task();
    int[] shape = source.shape();
    double heap = heap(shape, context.axes(), task.settings().limits());
    task.memory().reserve(heap);
    Status.say("deconvolving needs a heap of about " + task.memory().megabytes(heap) + " MB", true);
    Values values = source.all(false);
    int[] apart =
        IntStream.range(0, shape.length)
            .filter(axis -> Arrays.stream(context.axes()).noneMatch(own -> own == axis))
            .toArray();
    View<double[]> all =
        View.of(Grid.of(values.doubles, shape))
            .transpose(
                IntStream.concat(Arrays.stream(apart), Arrays.stream(context.axes())).toArray());
    int channels =
        values.length() == 0
            ? 0
            : Arrays.stream(apart).map(axis -> shape[axis]).reduce(1, Math::multiplyExact);
    StepOptions options = task.settings().options();
    for (int channel = 0; channel < channels; channel++) {
      View<double[]> plane = all;
      for (int i = 0, rest = channel; i < apart.length; rest /= shape[apart[i++]]) {
        plane = plane.slice(0, rest % shape[apart[i]]);
      }
      String name = "channel " + (channel + 1) + " of " + channels;
      Deconvolution<double[]> method =
          Deconvolution.ofDoubles()
              .boundary(context.edges().boundary())
              .threads(task.threads())
              .progress(
                  round ->
                      Status.say(name + ", round " + round + " of " + options.iterations(), false));
      copy(
          wiener
              ? method.wiener(plane.toGrid(), taps, options.balance())
              : aboveZero(method, plane.toGrid(), taps, task),
          plane);
    }

    return Rows.of(values, shape);
  }

  /**
   * Richardson-Lucy takes no negative sample. A constant passes through a blur, so one is added and
   * taken off again.
   */
  private static Grid<double[]> aboveZero(
      Deconvolution<double[]> method, Grid<double[]> plane, Grid<double[]> taps, Task task) {
    double[] samples = plane.data();
    double floor = Arrays.stream(samples).filter(Double::isFinite).reduce(0, Math::min);
    if (floor < 0) {
      task.note("it has negative samples, so --deconvolve works above the least of them");
      Arrays.setAll(samples, i -> samples[i] - floor);
    }
    Grid<double[]> restored =
        method.richardsonLucy(plane, taps, task.settings().options().iterations());
    double[] values = restored.data();
    Arrays.setAll(values, i -> values[i] + floor);
    return restored;
  }
}
