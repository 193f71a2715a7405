package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Gaps;
import io.faltung.Kernels;
import io.faltung.Plan;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.core.Grid;
import java.util.ArrayList;
import java.util.List;

/** What {@link Convolved} applies to each strip. */
interface StripKernel {
  /** Returns the number of taps on each of the step's axes. */
  int[] shape();

  /** Returns the shape of the result on the axes that no tap lies along. */
  default int[] outputShape(Rows source) {
    return source.shape();
  }

  /** Returns a plan for strips of a shape, on floats or on doubles. */
  Plan<Object> plan(Convolution<Object> convolution, int[] strip, boolean single);

  /** Runs a plan from {@link #plan} on one strip. */
  default void apply(Plan<Object> plan, Grid<Object> strip, Object out) {
    plan.apply(strip.data(), out);
  }

  /** Convolves a strip that has gaps, and fills them from their neighbours. */
  Values skipGaps(Convolution<Object> convolution, Grid<Object> strip, boolean single);

  /** Tells whether a plan is cheap to make, and keeps bytes within their range. */
  default boolean suitsBytes() {
    return false;
  }

  /** Returns taps as floats or doubles. */
  static Object inPrecision(double[] taps, boolean single) {
    return single ? Kernels.toFloats(taps) : taps;
  }

  /** Returns the kernel that treats every channel alike. */
  static StripKernel of(Taps taps) {
    return new StripKernel() {
      /** A larger kernel may be transformed, which is too slow to do for every strip. */
      private static final int MOST_TERMS_TO_REPLAN = 130;

      @Override
      public int[] shape() {
        return taps.shape();
      }

      @Override
      public Plan<Object> plan(Convolution<Object> convolution, int[] strip, boolean single) {
        List<Object> factors = factors(single);
        return taps.isSeparable()
            ? convolution.separable(factors, strip)
            : convolution.plan(Grid.of(factors.get(0), taps.shape()), strip);
      }

      private List<Object> factors(boolean single) {
        List<Object> factors = new ArrayList<>();
        for (double[] factor : taps.factors()) {
          factors.add(inPrecision(factor, single));
        }
        return factors;
      }

      @Override
      public Values skipGaps(Convolution<Object> convolution, Grid<Object> strip, boolean single) {
        List<Object> factors = factors(single);
        Gaps<Object> filled =
            taps.isSeparable()
                ? Gaps.skipSeparable(convolution, strip, factors)
                : Gaps.skip(convolution, strip, Grid.of(factors.get(0), taps.shape()));
        return Values.of(filled.values().data());
      }

      @Override
      public boolean suitsBytes() {
        return taps.staysInRange() && taps.terms() <= MOST_TERMS_TO_REPLAN;
      }
    };
  }
}
