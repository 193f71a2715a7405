package io.faltung.batch.internal.steps;

import io.faltung.Morphology;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Bounds;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Grid;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Each sample's distance to the nearest zero. That may be any sample, so this step holds them all.
 */
public record DistanceStep() implements Step {
  /** The command line's flag for this step. */
  public static final StepFlag FLAG =
      new StepFlag(
          "--distance",
          "",
          "Give each sample's distance to the nearest zero.",
          (value, arguments) -> new DistanceStep());

  /** A double and two bits. */
  private static final double BYTES_A_SAMPLE = 8.25;

  @Override
  public Effect effect() {
    return Effect.MEASURES;
  }

  @Override
  public boolean wantsDepth() {
    return true;
  }

  @Override
  public Prepared prepare(StepContext context) {
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) throws IOException {
        return measure(source, context);
      }

      @Override
      public Rows wrapAlpha(Rows alpha) {
        return alpha;
      }

      @Override
      public Bounds bounds(Bounds samples) {
        return Bounds.DISTANCES;
      }

      @Override
      public double gain() {
        return 1;
      }

      @Override
      public boolean keepsIntegers() {
        return false;
      }
    };
  }

  private static Rows measure(Rows source, StepContext context) throws IOException {
    Task task = context.task();
    int size = source.size(source.rows());
    task.memory().reserve(BYTES_A_SAMPLE * size);
    BitSet foreground = new BitSet(size);
    BitSet gaps = new BitSet();
    Strips.each(
        source,
        false,
        1,
        task,
        (values, first, count, buffers) ->
            () -> {
              for (int i = 0, at = source.size(first); i < values.length(); i++, at++) {
                foreground.set(at, values.doubles[i] != 0);
                if (Double.isNaN(values.doubles[i])) {
                  gaps.set(at);
                }
              }
            });
    // The strips have replaced the reservation by their own.
    task.memory().reserve(BYTES_A_SAMPLE * size);
    Morphology<BitSet> bits = Morphology.ofBits().threads(task.threads());
    int[] lengths =
        Arrays.stream(context.axes()).sorted().map(axis -> source.shape()[axis]).toArray();
    boolean everyAxis = Arrays.stream(lengths).reduce(1, (a, b) -> a * b) == size;
    double[] spacing = context.axes().length == 3 ? context.spacing().inOwnUnit() : new double[0];
    if (spacing.length > 0) {
      task.note("distances are in the unit of its spacing");
    }
    double[] distances =
        (spacing.length > 0
                ? bits.axes(context.axes()).distance(Grid.of(foreground, source.shape()), spacing)
                : everyAxis
                    ? bits.distance(Grid.of(foreground, lengths))
                    : bits.axes(context.axes()).distance(Grid.of(foreground, source.shape())))
            .data();
    if (context.keepsGaps() || !context.skipsGaps()) {
      gaps.stream().forEach(i -> distances[i] = Double.NaN);
    }
    return Rows.of(Values.of(distances), source.shape());
  }
}
