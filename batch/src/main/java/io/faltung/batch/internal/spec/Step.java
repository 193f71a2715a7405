package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.core.Grid;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigInteger;

/** One thing that a job does, as a user gave it. Each kind of step is one class. */
public interface Step extends Serializable {

  /** What a step makes of the values. */
  enum Effect {
    /** Weighted sums of samples: the step is linear. */
    SUMS,
    /** Values in the input's unit, but not by a linear rule. */
    BLENDS,
    /** Each output is one of the samples. */
    SELECTS,
    /** Outputs are lengths, whatever the unit of the input. */
    MEASURES
  }

  /** Returns what this makes of the values. */
  Effect effect();

  /** Returns this step made ready for one file. */
  Prepared prepare(StepContext context);

  /**
   * Returns the bytes that it needs for data of a shape, if it holds all of it, and otherwise 0.
   */
  default double heap(int[] shape, int[] axes, Limits limits) {
    return 0;
  }

  /** Tells whether its meaning depends on the sample rate. */
  default boolean needsRate() {
    return false;
  }

  /**
   * Tells whether it is an impulse response, which starts at its first tap and has a tail to keep.
   */
  default boolean isResponse() {
    return false;
  }

  /** Tells whether it is designed to take any constant to exactly zero. */
  default boolean removesConstant() {
    return false;
  }

  /** Tells whether it changes the number of pixels. */
  default boolean resizes() {
    return false;
  }

  /** Tells whether it runs in three dimensions where a file declares its depth. */
  default boolean wantsDepth() {
    return false;
  }

  /**
   * Returns this for axes that differ in spacing; each has so many samples for one of the finest
   * axis.
   */
  default Step stretched(double[] by, Limits limits) {
    return this;
  }

  /** A step for data of a known rank and sample rate. */
  interface Prepared {
    /**
     * Returns rows after this step. They declare its reach, in {@link Rows#reach}.
     *
     * @param tolerance the absolute error that the caller allows in each output
     */
    Rows wrap(Rows source, double tolerance) throws IOException;

    /** Tells whether it changes nothing. */
    default boolean isIdentity() {
      return false;
    }

    /** Returns the most that it can multiply the largest magnitude by. */
    double gain();

    /** Returns the range of its outputs, for samples within some bounds. */
    default Bounds bounds(Bounds samples) {
      return samples;
    }

    /** Tells whether whole numbers give whole numbers. */
    boolean keepsIntegers();

    /** Returns a picture's alpha after this step, which must keep opaque pixels opaque. */
    default Rows wrapAlpha(Rows alpha) throws IOException {
      return wrap(alpha, 0);
    }

    /** Returns where the outputs lie, on one of the step's axes. */
    default AxisMap map(int axis) {
      return AxisMap.SAME;
    }

    /** Returns how many outputs there are for so many samples, on one of the step's axes. */
    default long length(int axis, int samples) {
      return samples;
    }

    /**
     * Returns exact results on integers of any size. It is called only on linear steps that keep
     * integers.
     */
    default Grid<BigInteger[]> applyExactly(Grid<BigInteger[]> source) {
      throw new IllegalArgumentException("this step has no exact form");
    }
  }
}
