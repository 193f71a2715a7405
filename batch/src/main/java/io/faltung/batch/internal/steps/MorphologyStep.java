package io.faltung.batch.internal.steps;

import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.ShapeSpec;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.core.Grid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A dilation or an erosion by a flat structuring element.
 *
 * @param shape the element
 * @param erode whether to take minima
 */
public record MorphologyStep(ShapeSpec shape, boolean erode) implements Step {
  /** The flag of a dilation. */
  public static final StepFlag DILATE =
      flag(
          "--dilate",
          "Take the greatest value under box:N, disk:R, cross:N or a mask file.",
          false);

  /** The flag of an erosion. */
  public static final StepFlag ERODE = flag("--erode", "Take the least value under a shape.", true);

  /** The flag of an opening. */
  public static final StepFlag OPEN = flag("--open", "Erode, then dilate.", true, false);

  /** The flag of a closing. */
  public static final StepFlag CLOSE = flag("--close", "Dilate, then erode.", false, true);

  private static StepFlag flag(String name, String help, boolean... erosions) {
    return new StepFlag(
        name,
        "SHAPE",
        help,
        (value, arguments) -> {
          ShapeSpec shape = arguments.shape(value);
          List<Step> steps = new ArrayList<>();
          for (boolean erode : erosions) {
            steps.add(new MorphologyStep(shape, erode));
          }
          return steps;
        });
  }

  @Override
  public Effect effect() {
    return Effect.SELECTS;
  }

  @Override
  public boolean wantsDepth() {
    return shape.mask() == null && shape.name().equals("ball");
  }

  @Override
  public Prepared prepare(StepContext context) {
    StructuringElement element =
        shape.at(context.axes().length, context.task().settings().limits());
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) {
        return new Extrema(source, element, erode, context);
      }

      @Override
      public double gain() {
        return 1;
      }

      @Override
      public boolean keepsIntegers() {
        return true;
      }
    };
  }

  /** The greatest or least sample under the element. */
  private static final class Extrema extends Rows {
    private final Rows source;
    private final StructuringElement element;
    private final boolean erode;
    private final StepContext context;

    /** How many rows the element reaches above and below its centre. */
    private final int radius;

    Extrema(Rows source, StructuringElement element, boolean erode, StepContext context) {
      super(source.shape());
      this.source = source;
      this.element = element;
      this.erode = erode;
      this.context = context;
      radius = context.rowAxis() < 0 ? 0 : element.shape()[context.rowAxis()] / 2;
    }

    @Override
    public long reach() {
      return source.reach() + 2L * radius;
    }

    @Override
    public double held(long count) {
      return source.held(count + 2L * radius) + 2.0 * (count + 2L * radius) * width();
    }

    @Override
    @SuppressWarnings("unchecked") // It is given only the arrays of values of the same precision.
    public void read(int first, int count, Values into, int at, Buffers buffers)
        throws IOException {

      double absent = erode ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      int from = Math.max(0, first - radius);
      int rows = (int) Math.min(rows(), (long) first + count + radius) - from;
      Values values = buffers.values(this, size(rows));
      source.read(from, rows, values, 0, buffers);
      boolean skipGaps = context.skipsGaps() && values.hasNan();
      buffers.sawGaps |= skipGaps;
      for (int i = 0; skipGaps && i < values.length(); i++) {
        values.set(i, Double.isNaN(values.get(i)) ? absent : values.get(i));
      }
      Morphology<?> plain = buffers.single ? Morphology.ofFloats() : Morphology.ofDoubles();
      Morphology<Object> morphology =
          (Morphology<Object>) plain.axes(context.axes()).threads(buffers.threads);
      Grid<Object> strip = Grid.of(values.array(), with(0, rows));
      Values.of(
              (erode ? morphology.erode(strip, element) : morphology.dilate(strip, element)).data())
          .copy(size(first - from), into, at, size(count));
      for (int i = at; skipGaps && i < at + size(count); i++) {
        into.set(i, into.get(i) == absent ? Double.NaN : into.get(i));
      }
    }
  }
}
