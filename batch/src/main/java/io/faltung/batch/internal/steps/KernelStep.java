package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.GapPolicy;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Bounds;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.spec.Stretched;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.image.Deconvolution;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A convolution.
 *
 * @param kernel what to convolve with
 */
public record KernelStep(KernelSpec kernel) implements Step {
  /** The command line's flag for this step. */
  public static final StepFlag FLAG =
      new StepFlag(
          "--kernel",
          "SPEC",
          "Convolve with a named kernel (see 'faltung kernels'), inline numbers such as '1,2,1;2,4,2', or a file.",
          (value, arguments) -> new KernelStep(arguments.kernel(value)));

  @Override
  public Effect effect() {
    return Effect.SUMS;
  }

  @Override
  public boolean needsRate() {
    return kernel.needsRate();
  }

  @Override
  public boolean isResponse() {
    return kernel instanceof KernelSpec.Response;
  }

  @Override
  public boolean removesConstant() {
    return kernel instanceof KernelSpec.Named named && named.kind().removesConstant();
  }

  @Override
  public Step stretched(double[] by, Limits limits) {
    return kernel instanceof KernelSpec.Named named
        ? new KernelStep(Stretched.of(named, by, limits))
        : this;
  }

  @Override
  public Prepared prepare(StepContext context) {
    Settings settings = context.task().settings();
    double rate = context.sampleRate();
    if (kernel instanceof KernelSpec.Response response
        && rate != 0
        && Math.abs(rate - response.sampleRate()) > 1e-6 * rate) {
      context
          .task()
          .note(
              response.name()
                  + " is resampled from "
                  + Decimals.format(response.sampleRate())
                  + " Hz to "
                  + Decimals.format(rate)
                  + " Hz");
      return new KernelStep(response.resampled(rate, settings.limits()))
          .prepare(context.with(context.edges().withMargin(response.margin(rate))));
    }
    try {
      Taps taps = kernel.at(context.axes().length, context.sampleRate(), settings.limits());
      kernel.requireSpacing(context.spacing());
      context.edges().requireAnchorIn(taps.shape());
      return new Resolved(kernel, taps, context.with(edges(taps, context)));
    } catch (IllegalArgumentException e) {
      boolean rateWasInferred =
          !context.audio() && context.sampleRate() > 0 && settings.sampleRate() == 0;
      if (rateWasInferred && needsRate()) {
        throw new IllegalArgumentException(
            e.getMessage() + "; that rate is the time column's, and --sample-rate gives another",
            e);
      }
      throw e;
    }
  }

  /**
   * A kernel's file may be a PSF, so on a picture it has the centre that deconvolution gives it.
   */
  private Edges edges(Taps taps, StepContext context) {
    Edges edges = context.edges();
    boolean onPicture = context.axes().length > 1 && context.task().from().kind() != Kind.ARRAY;
    if (!onPicture
        || !(kernel instanceof KernelSpec.Given given)
        || given.spacing() == null
        || !edges.anchor().isEmpty()
        || edges.mode() != Mode.SAME) {
      return edges;
    }
    return new Edges(
        edges.mode(),
        edges.causal(),
        edges.boundary(),
        Arrays.stream(Deconvolution.ofDoubles().centre(taps.written())).boxed().toList(),
        0);
  }

  private record Resolved(KernelSpec kernel, Taps taps, StepContext context) implements Prepared {
    @Override
    public Rows wrap(Rows source, double tolerance) throws IOException {
      return convolve(source, taps, tolerance);
    }

    /** Alpha's kernel sums to one, so that the gain goes to the colour alone. */
    @Override
    public Rows wrapAlpha(Rows alpha) throws IOException {
      return convolve(alpha, taps.unit(), 0);
    }

    private Rows convolve(Rows source, Taps by, double tolerance) throws IOException {
      Task task = context.task();
      Edges edges = context.edges();
      // A slope across a gap that was filled with its window's mean would be wrong, so there it
      // stays a gap.
      boolean isSlope = !kernel.needsRate() && by.cancels();
      GapPolicy gaps = isSlope && !context.keepsGaps() ? GapPolicy.SPREAD : context.gaps();
      Framing framing =
          new Framing(
              context,
              by.shape(),
              IntStream.range(0, by.shape().length)
                  .mapToDouble(axis -> map(axis).shift())
                  .toArray(),
              gaps);
      framing.requireOutputs(source);
      if (kernel instanceof KernelSpec.Named named) {
        named.kind().explain(named.arguments(), context);
      }
      if (kernel instanceof KernelSpec.Response response) {
        int early = edges.start(0, by.shape()[0]) - edges.margin();
        if (edges.mode() == Mode.SAME && early > 0 && edges.anchor().isEmpty()) {
          task.note(
              "the response is centred, so the result comes "
                  + Names.count(early, "sample")
                  + " early; --mode causal keeps the length and the timing");
        }
        if (response.channels().length > 1) {
          MultichannelResponse paths = MultichannelResponse.of(source, response, context.audio());
          return Piped.after(
              source,
              input -> paths.convolve(input, framing, tolerance),
              framing.overlap(),
              1,
              false);
        }
      }
      if (by.isIdentity()) {
        return source;
      }
      boolean keepsBytes = by.staysInRange() && edges.constant() >= 0 && edges.constant() <= 255;
      Rows rows =
          Piped.after(
              source,
              input -> framing.convolve(input, by, tolerance),
              framing.overlap(),
              1,
              keepsBytes);
      WorkEstimate.note(task, rows, by);
      return rows;
    }

    @Override
    public boolean isIdentity() {
      return taps.isIdentity();
    }

    @Override
    public double gain() {
      return taps.gain();
    }

    @Override
    public Bounds bounds(Bounds samples) {
      return samples.after(taps.sum(), taps.gain());
    }

    @Override
    public boolean keepsIntegers() {
      return taps.isWhole();
    }

    @Override
    public AxisMap map(int axis) {
      int length = taps.shape()[axis];
      boolean startsAtFirstTap = context.audio() && kernel instanceof KernelSpec.Response;
      return new AxisMap(
          context.edges().shift(axis, length, startsAtFirstTap ? 0 : (length - 1) / 2.0), 1);
    }

    @Override
    public long length(int axis, int samples) {
      return context.edges().length(samples, taps.shape()[axis]);
    }

    @Override
    public Grid<BigInteger[]> applyExactly(Grid<BigInteger[]> source) {
      Edges edges = context.edges();
      BigInteger[] exact =
          Arrays.stream(taps.written().data())
              .mapToObj(tap -> new BigDecimal(tap).toBigInteger())
              .toArray(BigInteger[]::new);
      Convolution<BigInteger[]> convolution =
          Convolution.ofBigIntegers()
              .axes(context.axes())
              .mode(edges.mode())
              .boundary(edges.boundary())
              .threads(context.task().threads());
      return convolution
          .anchor(
              IntStream.range(0, taps.shape().length)
                  .map(axis -> edges.causal() ? 0 : edges.centre(axis, taps.shape()[axis]))
                  .toArray())
          .apply(source, Grid.of(exact, taps.shape()));
    }
  }
}
