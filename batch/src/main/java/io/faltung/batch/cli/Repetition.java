package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.Index;
import io.faltung.IndexedConvolution;
import io.faltung.Method;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Grid;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code faltung convolve} does with {@code --index} or {@code --power}.
 *
 * @param index how indices combine, or null if they add
 * @param power how many copies of the kernel, which then is the signal too; or null for two
 *     operands
 */
record Repetition<A>(Operands<A> operands, @Nullable Index index, @Nullable Long power) {
  /** The reference takes the square of the length. */
  private static final int LONGEST_VERIFIED = 1 << 13;

  /**
   * The digits of the largest {@link BigInteger}. The limbs of a longer result would not fit in an
   * array either.
   */
  private static final double MOST_DIGITS = 6.4e8;

  Numbers run(Convolution<A> convolution, boolean explain, boolean verify, PrintWriter err)
      throws IOException {
    if (operands.kernel().rank() != 1) {
      throw new IllegalArgumentException(
          "--index and --power need one row or column of numbers, not "
              + Arrays.toString(operands.kernel().shape()));
    }
    if (explain) {
      err.println(
          index == null
              ? "a power, by squaring"
              : convolution.indexedBy(index).explain(operands.kernel().size()));
    }
    Numbers result = operands.result().apply(compute(convolution));
    int size = result.reals().length;
    if (verify && size > LONGEST_VERIFIED) {
      err.println(
          "warning: not verified: with --index or --power, the reference is too slow for over "
              + LONGEST_VERIFIED
              + " outputs");
    } else if (verify) {
      Numbers expected = operands.result().apply(compute(convolution.method(Method.REFERENCE)));
      double tolerance =
          operands.tolerance() == 0
              ? 0
              : 1e-9
                  * Arrays.stream(expected.reals())
                      .filter(Double::isFinite)
                      .map(Math::abs)
                      .max()
                      .orElse(0);
      for (int i = 0; i < size; i++) {
        operands.requireSame(result, i, expected, i, tolerance + operands.tolerance());
      }
      err.println("verified " + size + " of " + size + " outputs against the reference");
    }
    return result;
  }

  private Grid<A> compute(Convolution<A> convolution) {
    Grid<A> kernel = operands.kernel();
    if (index != null) {
      IndexedConvolution<A> indexed = convolution.indexedBy(index);
      return power == null
          ? indexed.apply(operands.signal(), kernel)
          : indexed.power(kernel, power);
    }
    long exponent = Objects.requireNonNull(power);
    requireRoom(kernel.data(), exponent);
    return Grid.of(
        convolution.power(kernel.data(), exponent),
        Math.toIntExact(Math.max(0, (kernel.size() - 1L) * exponent + 1)));
  }

  /**
   * Refuses a power of big integers whose digits, by a low estimate, would pass the largest array.
   */
  private static void requireRoom(Object base, long exponent) {
    if (base instanceof BigInteger[] values) {
      double terms = Arrays.stream(values).filter(value -> value.signum() != 0).count();
      double squares =
          Arrays.stream(values)
              .mapToDouble(value -> Math.min(1e300, Math.pow(value.doubleValue(), 2)))
              .sum();
      double digits = ((terms - 1) * exponent + 1) * exponent * Math.log10(squares) / 2;
      if (digits > MOST_DIGITS) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "--power %d would give about %.2g digits, and at most %.2g can be computed",
                exponent,
                digits,
                MOST_DIGITS));
      }
    }
  }
}
