package io.faltung.batch.internal.steps;

import io.faltung.Pipeline;
import io.faltung.StructuringElement;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.ShapeSpec;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;

/**
 * Morphology by a flat structuring element.
 *
 * @param shape the element
 * @param operation what is done with it
 */
public record MorphologyStep(ShapeSpec shape, Operation operation) implements Step {
  /** The flag of a dilation. */
  public static final StepFlag DILATE =
      flag(
          "--dilate",
          "Take the greatest value under box:N, disk:R, cross:N or a mask file.",
          Operation.DILATE);

  /** The flag of an erosion. */
  public static final StepFlag ERODE =
      flag("--erode", "Take the least value under a shape.", Operation.ERODE);

  /** The flag of an opening. */
  public static final StepFlag OPEN = flag("--open", "Erode, then dilate.", Operation.OPEN);

  /** The flag of a closing. */
  public static final StepFlag CLOSE = flag("--close", "Dilate, then erode.", Operation.CLOSE);

  /** The flag of a top hat. */
  public static final StepFlag TOP_HAT =
      flag(
          "--top-hat",
          "Subtract the opening, which leaves the bright details that a shape does not fit into.",
          Operation.TOP_HAT);

  /** What is done with an element. */
  public enum Operation {
    /** The greatest sample under it. */
    DILATE,
    /** The least sample under it. */
    ERODE,
    /** An erosion and then a dilation. */
    OPEN,
    /** A dilation and then an erosion. */
    CLOSE,
    /** The samples less their opening. */
    TOP_HAT;

    <A> Pipeline<A> apply(Pipeline<A> input, StructuringElement element) {
      return switch (this) {
        case DILATE -> input.dilate(element);
        case ERODE -> input.erode(element);
        case OPEN -> input.erode(element).dilate(element);
        case CLOSE -> input.dilate(element).erode(element);
        case TOP_HAT -> input.minus(OPEN.apply(input, element));
      };
    }
  }

  private static StepFlag flag(String name, String help, Operation operation) {
    return new StepFlag(
        name,
        "SHAPE",
        help,
        (value, arguments) -> new MorphologyStep(arguments.shape(value), operation));
  }

  @Override
  public Effect effect() {
    return operation == Operation.TOP_HAT ? Effect.BLENDS : Effect.SELECTS;
  }

  @Override
  public boolean removesConstant() {
    return operation == Operation.TOP_HAT;
  }

  @Override
  public boolean wantsDepth() {
    return shape.mask() == null && shape.name().equals("ball");
  }

  @Override
  public Prepared prepare(StepContext context) {
    StructuringElement element =
        shape.at(context.axes().length, context.task().settings().limits());
    int passes = operation == Operation.DILATE || operation == Operation.ERODE ? 1 : 2;
    int overlap = context.rowAxis() < 0 ? 0 : passes * (element.shape()[context.rowAxis()] - 1);
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) {
        // A mask that lacks its origin may cover no sample, and the infinity that this gives is to
        // be counted.
        return Piped.after(
            source,
            input -> operation.apply(input.axes(context.axes()).gaps(context.gaps()), element),
            overlap,
            1,
            shape.mask() == null);
      }

      @Override
      public Rows wrapAlpha(Rows alpha) {
        return operation == Operation.TOP_HAT ? alpha : wrap(alpha, 0);
      }

      @Override
      public double gain() {
        return operation == Operation.TOP_HAT ? 2 : 1;
      }

      @Override
      public boolean keepsIntegers() {
        return true;
      }
    };
  }
}
