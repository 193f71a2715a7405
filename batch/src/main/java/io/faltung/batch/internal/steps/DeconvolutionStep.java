package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Kernels;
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
            // What is wrong for any file is wrong usage, and is said before any work.
            Grid<double[]> taps = Grid.of(scaled(given.numbers().reals()));
            if (!wiener) {
              Deconvolution.ofDoubles().richardsonLucy(Grid.of(new double[0]), taps, 0);
            }
          }
          return new DeconvolutionStep(psf, wiener);
        });
  }

  private static double[] scaled(double[] taps) {
    if (!(Arrays.stream(taps).sum() > 0)) {
      throw new IllegalArgumentException(
          Arrays.stream(taps).allMatch(tap -> tap == 0)
              ? "the PSF is empty: all its taps are zero"
              : "the PSF's negative taps outweigh the others");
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
    double kernel = 1;
    for (int i = 0; i < axes.length; i++) {
      int n = shape[axes[i]];
      channel *= n;
      padded *=
          wiener
              ? 1.1 * (n + Math.max(2.0 * taps[i], Math.min(6.0 * taps[i], n / 3.0)))
              : n + taps[i];
      kernel *= taps[i];
    }
    double all = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    return Double.BYTES
        * (all
            + (wiener
                ? 10 * padded - channel
                : padded >= 2 * channel && axes.length > 1
                    ? 8.5 * channel + 2 * kernel + 1.25 * padded
                    : 9 * channel + 3 * padded));
  }

  @Override
  public Prepared prepare(StepContext context) {
    Grid<double[]> given =
        psf.at(context.axes().length, context.sampleRate(), context.task().settings().limits())
            .written();
    psf.requireSpacing(context.spacing());
    context.edges().requireAnchorIn(given.shape());
    Grid<double[]> taps = Grid.of(scaled(given.data()), given.shape());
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
          configured(taps, context)
              .progress(
                  round ->
                      Status.say(name + ", round " + round + " of " + options.iterations(), false));
      try {
        copy(
            wiener
                ? method.wiener(plane.toGrid(), taps, options.balance())
                : method.richardsonLucy(plane.toGrid(), taps, options.iterations()),
            plane);
      } catch (IllegalArgumentException e) {
        throw new IOException(
            String.valueOf(e.getMessage()).replace("make it NaN", "name it with --missing"));
      }
    }

    return Rows.of(values, shape);
  }

  private static Deconvolution<double[]> configured(Grid<double[]> taps, StepContext context) {
    StepOptions options = context.task().settings().options();
    Edges edges = context.edges();
    Deconvolution<double[]> method =
        Deconvolution.ofDoubles()
            .boundary(edges.boundary())
            .threads(context.task().threads())
            .background(options.background());
    if (edges.causal() || !edges.anchor().isEmpty()) {
      method =
          method.anchor(
              IntStream.range(0, taps.rank())
                  .map(axis -> edges.causal() ? 0 : edges.anchor().get(axis))
                  .toArray());
    }
    return options.accelerated() ? method.accelerated() : method;
  }
}
