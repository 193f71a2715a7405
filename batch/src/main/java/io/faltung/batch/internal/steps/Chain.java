package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Grid;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** A job's steps, made ready for one file. */
public final class Chain {
  /** Up to this gain, the rounding of floats stays below a hundredth of a level of 255. */
  private static final double MOST_GAIN_IN_FLOATS = 64;

  private final StepContext context;
  private final List<Step.Prepared> steps = new ArrayList<>();

  /**
   * Prepares the steps.
   *
   * @param axes those of the data along which the steps run
   * @param sampleRate in Hz, or 0 if it is not known
   * @param audio whether the defaults for audio apply
   */
  public Chain(Task task, int[] axes, double sampleRate, boolean audio) {
    this(task, axes, sampleRate, Spacing.UNKNOWN, audio);
  }

  /** Prepares the steps for samples that may lie a known length apart. */
  public Chain(Task task, int[] axes, double sampleRate, Spacing spacing, boolean audio) {
    context =
        new StepContext(task, axes, sampleRate, spacing, audio, Edges.of(task.settings(), audio));
    for (Step step : task.settings().steps()) {
      steps.add(
          step.prepare(
              new StepContext(task, axes, sampleRate * zoom(), spacing, audio, context.edges())));
    }
    if (!isIdentity()) {
      task.alter();
    }
  }

  /** Tells whether no step changes anything. */
  public boolean isIdentity() {
    for (Step.Prepared step : steps) {
      if (!step.isIdentity()) {
        return false;
      }
    }
    return true;
  }

  /** Returns rows after every step. */
  public Rows apply(Rows source) throws IOException {
    return applyWithin(source, 0);
  }

  /** Returns rows after every step, for a writer to which so small an error does not matter. */
  public Rows applyWithin(Rows source, double tolerance) throws IOException {
    Rows rows = source;
    for (int i = 0; i < steps.size(); i++) {
      boolean keepsGaps = context.task().settings().gaps().keep();
      Rows input = keepsGaps && i > 0 ? new LastStrip(rows) : rows;
      // A later step could magnify an error, so only the last is allowed one.
      Rows filtered = steps.get(i).wrap(input, i == steps.size() - 1 ? tolerance : 0);
      rows = keepsGaps ? new KeptGaps(input, filtered, steps.get(i), context) : filtered;
    }
    return rows;
  }

  /** Returns a picture's alpha after every step. */
  public Rows applyToAlpha(Rows source) throws IOException {
    Rows rows = source;
    for (Step.Prepared step : steps) {
      rows = step.wrapAlpha(rows);
    }
    return rows;
  }

  /**
   * Returns integers after every step, exactly. The steps are linear, and {@link #wholeGain} is a
   * number.
   */
  public Grid<BigInteger[]> applyExactly(Grid<BigInteger[]> source) {
    Grid<BigInteger[]> result = source;
    for (Step.Prepared step : steps) {
      result = step.applyExactly(result);
    }
    return result;
  }

  /**
   * Returns, on each axis of data of a rank, the place of the input on which the first output lies.
   */
  public double[] shift(int rank) {
    double[] shift = new double[rank];
    double zoom = 1;
    for (Step.Prepared step : steps) {
      for (int i = 0; i < context.axes().length; i++) {
        shift[context.axes()[i]] += step.shift(i) / zoom;
      }
      zoom *= step.zoom();
    }
    return shift;
  }

  /** Returns how many outputs there are for each sample, along the rows. */
  public double zoom() {
    double zoom = 1;
    for (Step.Prepared step : steps) {
      zoom *= step.zoom();
    }
    return zoom;
  }

  /**
   * Returns the most that the steps can multiply a whole number by, or NaN if it may not stay
   * whole.
   */
  public double wholeGain() {
    boolean whole = context.edges().constant() % 1 == 0;
    for (Step.Prepared step : steps) {
      whole &= step.keepsIntegers();
    }
    return whole ? gain() : Double.NaN;
  }

  private double gain() {
    double gain = 1;
    for (Step.Prepared step : steps) {
      gain *= Math.max(1, step.gain());
    }
    return gain;
  }

  /**
   * Tells whether floats give the result that doubles would, once it is rounded to its type. A sum
   * can cancel, and its rounding follows its terms and not its result. So sums are made in floats
   * only from bytes to bytes.
   */
  public boolean floatsSuffice(NumberType stored, NumberType result) {
    if (stored.bits() <= 8 && result.bits() <= 8) {
      return gain() <= MOST_GAIN_IN_FLOATS;
    }
    return fitsFloats(stored)
        && fitsFloats(result)
        && !context.task().settings().has(Step.Effect.SUMS)
        && !context.task().settings().has(Step.Effect.BLENDS);
  }

  private static boolean fitsFloats(NumberType type) {
    return type.bits() <= (type.isFloat() ? 32 : 8);
  }
}
