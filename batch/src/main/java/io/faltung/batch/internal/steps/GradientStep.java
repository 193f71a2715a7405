package io.faltung.batch.internal.steps;

import io.faltung.Kernels;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Bounds;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.spec.Taps;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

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
            return List.of(new GradientStep(blur, new double[0]));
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
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) throws IOException {
        Rows[] slopes = new Rows[context.axes().length];
        for (int axis = 0; axis < slopes.length; axis++) {
          double[][] factors = bell.factors().toArray(double[][]::new);
          factors[axis] = Kernels.gaussian(blur.arguments()[axis % blur.arguments().length], 1);
          double weight = stretch.length == 0 ? 1 : stretch[axis];
          factors[axis] = Arrays.stream(factors[axis]).map(tap -> weight * tap).toArray();
          slopes[axis] = convolved(source, Taps.of(factors));
        }
        return magnitude(slopes);
      }

      @Override
      public Rows wrapAlpha(Rows alpha) throws IOException {
        return convolved(alpha, bell);
      }

      private Rows convolved(Rows source, Taps taps) throws IOException {
        return new Convolved(
            source, StripKernel.of(taps), context.axes(), edges, context.keepsGaps(), 0);
      }

      @Override
      public Bounds bounds(Bounds samples) {
        return Bounds.NONE;
      }

      @Override
      public double tapSum() {
        return 0;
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
      public double shift(int axis) {
        return edges.shift(axis, bell.shape()[axis], (bell.shape()[axis] - 1) / 2.0);
      }
    };
  }

  private static Rows magnitude(Rows[] slopes) {
    return new Derived(slopes[0].shape(), slopes) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        into.fill(at, size(count), 0);
        for (Rows slope : slopes) {
          Values values = fetch(slope, first, count, buffers);
          for (int i = 0; i < values.length(); i++) {
            double a = into.get(at + i);
            double b = values.get(i);
            double squares = a * a + b * b;
            into.set(
                at + i,
                squares > 1e-290 && squares < 1e290 ? Math.sqrt(squares) : Math.hypot(a, b));
          }
        }
      }
    };
  }
}
