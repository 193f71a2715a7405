package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Bounds;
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
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/** A job's steps, made ready for one file. */
public final class Chain {
  /** Up to this gain, the rounding of floats stays below a hundredth of a level of 255. */
  private static final double MOST_GAIN_IN_FLOATS = 64;

  private final Task task;
  private final Edges edges;
  private final List<Step.Prepared> steps = new ArrayList<>();
  private final List<AxisMap> maps;

  /**
   * Prepares the steps.
   *
   * @param sampleRate in Hz, or 0 if it is not known
   * @param audio whether the defaults for audio apply
   */
  public Chain(
      Task task, int[] shape, int[] axes, boolean gappy, double sampleRate, boolean audio) {
    this(task, shape, axes, gappy, sampleRate, audio, rank -> Spacing.UNKNOWN, false);
  }

  /**
   * Prepares the steps for a picture.
   *
   * @param spacing that of its last so many axes
   * @param slicesApart whether only the steps that want depth run across its slices
   */
  public Chain(
      Task task,
      int[] shape,
      int[] axes,
      boolean gappy,
      IntFunction<Spacing> spacing,
      boolean slicesApart) {
    this(task, shape, axes, gappy, task.settings().sampleRate(), false, spacing, slicesApart);
  }

  private Chain(
      Task task,
      int[] shape,
      int[] axes,
      boolean gappy,
      double sampleRate,
      boolean audio,
      IntFunction<Spacing> spacing,
      boolean slicesApart) {
    this.task = task;
    edges = Edges.of(task.settings(), audio);
    maps = new ArrayList<>(Collections.nCopies(shape.length, AxisMap.SAME));
    int[] lengths = shape.clone();
    for (Step step : task.settings().steps()) {
      int[] own =
          slicesApart && axes.length == 3 && !step.wantsDepth()
              ? Arrays.copyOfRange(axes, 1, 3)
              : axes;
      StepContext context =
          new StepContext(
              task,
              own,
              Arrays.stream(own).map(axis -> lengths[axis]).toArray(),
              sampleRate * maps.get(0).zoom(),
              spacing
                  .apply(own.length)
                  .zoomed(Arrays.stream(own).mapToDouble(axis -> maps.get(axis).zoom()).toArray()),
              audio,
              gappy || Double.isNaN(edges.constant()),
              edges);
      Step.Prepared prepared = step.prepare(context);
      steps.add(prepared);
      for (int i = 0; i < own.length; i++) {
        maps.set(own[i], maps.get(own[i]).then(prepared.map(i)));
        lengths[own[i]] = Rows.length((double) prepared.length(i, lengths[own[i]]));
      }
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
      // A later step could magnify an error, so only the last is allowed one.
      rows = steps.get(i).wrap(rows, i == steps.size() - 1 ? tolerance : 0);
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

  /** Returns where the outputs lie in the input, on each axis of the data. */
  public List<AxisMap> maps() {
    return List.copyOf(maps);
  }

  /**
   * Returns the most that the steps can multiply a whole number by, or NaN if it may not stay
   * whole.
   */
  public double wholeGain() {
    boolean whole = edges.constant() % 1 == 0;
    for (Step.Prepared step : steps) {
      whole &= step.keepsIntegers();
    }
    return whole ? gain() : Double.NaN;
  }

  /** Tells whether every output is one of the samples. */
  public boolean onlySelects() {
    for (int i = 0; i < steps.size(); i++) {
      if (!steps.get(i).isIdentity()
          && task.settings().steps().get(i).effect() != Step.Effect.SELECTS) {
        return false;
      }
    }
    return true;
  }

  /** Returns the range of the outputs, for samples from zero to some top. */
  public Bounds bounds(double top) {
    Bounds bounds = new Bounds(0, top);
    for (Step.Prepared step : steps) {
      bounds = step.bounds(bounds);
    }
    return bounds;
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
        && !task.settings().has(Step.Effect.SUMS)
        && !task.settings().has(Step.Effect.BLENDS);
  }

  private static boolean fitsFloats(NumberType type) {
    return type.bits() <= (type.isFloat() ? 32 : 8);
  }
}
