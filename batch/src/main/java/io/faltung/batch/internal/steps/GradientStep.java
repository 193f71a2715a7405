package io.faltung.batch.internal.steps;

import io.faltung.GapPolicy;
import io.faltung.Kernels;
import io.faltung.Pipeline;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Bounds;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.spec.Taps;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The magnitude of the Gaussian gradient, as {@code ndimage.gaussian_gradient_magnitude}.
 *
 * @param blur the Gaussian, as a named kernel
 * @param stretch what each axis's slope is multiplied by; none for ones
 */
public record GradientStep(KernelSpec.Named blur, double[] stretch) implements Step {
  /** The command line's flag for this step. */
  public static final StepFlag FLAG =
      new StepFlag(
          "--gradient",
          "SIGMA",
          "Give the magnitude of the gradient after a Gaussian blur; or one SIGMA an axis.",
          (value, arguments) -> {
            if (!(arguments.kernel("gaussian:" + value) instanceof KernelSpec.Named blur)
                || Arrays.stream(blur.arguments()).anyMatch(sigma -> sigma < 0.125)) {
              throw new IllegalArgumentException(
                  "--gradient needs a SIGMA of at least 0.125, not " + value);
            }
            return new GradientStep(blur, new double[0]);
          });

  @Override
  public Effect effect() {
    return Effect.BLENDS;
  }

  @Override
  public boolean removesConstant() {
    return true;
  }

  @Override
  public Step stretched(double[] by, Limits limits) {
    return new GradientStep(blur, by);
  }

  @Override
  public Prepared prepare(StepContext context) {
    Taps bell = blur.at(context.axes().length, 0, context.task().settings().limits());
    Edges edges = context.edges().centred();
    int[] taps = bell.shape();
    double[] shifts =
        IntStream.range(0, taps.length)
            .mapToDouble(axis -> edges.shift(axis, taps[axis], (taps[axis] - 1) / 2.0))
            .toArray();
    Framing framing =
        new Framing(
            context.with(edges),
            taps,
            shifts,
            context.keepsGaps() ? GapPolicy.KEEP : GapPolicy.SPREAD);
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) throws IOException {
        framing.requireOutputs(source);
        return Piped.after(source, this::magnitude, framing.overlap(), 1, false);
      }

      private <A> Pipeline<A> magnitude(Pipeline<A> input) {
        Pipeline<A> magnitude = framing.convolve(input, slope(bell, 0), 0).abs();
        for (int axis = 1; axis < taps.length; axis++) {
          magnitude = magnitude.hypot(framing.convolve(input, slope(bell, axis), 0));
        }
        return magnitude;
      }

      @Override
      public Rows wrapAlpha(Rows alpha) {
        return Piped.after(
            alpha, input -> framing.convolve(input, bell, 0), framing.overlap(), 1, false);
      }

      @Override
      public Bounds bounds(Bounds samples) {
        return Bounds.NONE;
      }

      @Override
      public double gain() {
        return context.axes().length;
      }

      @Override
      public boolean keepsIntegers() {
        return false;
      }

      @Override
      public AxisMap map(int axis) {
        return new AxisMap(shifts[axis], 1);
      }

      @Override
      public long length(int axis, int samples) {
        return edges.length(samples, taps[axis]);
      }
    };
  }

  private Taps slope(Taps bell, int axis) {
    double[][] factors = bell.factors().toArray(double[][]::new);
    double weight = stretch.length == 0 ? 1 : stretch[axis];
    factors[axis] =
        Arrays.stream(Kernels.gaussian(blur.arguments()[axis % blur.arguments().length], 1))
            .map(tap -> weight * tap)
            .toArray();
    return Taps.of(factors);
  }
}
