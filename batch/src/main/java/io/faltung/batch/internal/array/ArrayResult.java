package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Grid;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Filtered samples of any kind as one array, and the type that holds them.
 *
 * @param type NumPy's name for it
 * @param stored the same, as a number's type
 * @param exact every value, where doubles could not hold them; otherwise they come from the parts
 */
public record ArrayResult(String type, NumberType stored, @Nullable Numbers exact) {
  /** Below this, rounding to a whole number removes any error of a transform in doubles. */
  private static final double EXACT_IN_DOUBLES = 0x1p36;

  /**
   * Decides the type. For whole numbers that takes a pass over the input, and perhaps one over the
   * result.
   */
  public static ArrayResult of(Filtered source, Task task) throws IOException {
    NumberType asked = task.settings().type();
    if (!(source.stored() instanceof NpySource array)) {
      return of(Objects.requireNonNullElse(asked, NumberType.FLOAT64), false);
    }
    NumberType given = Objects.requireNonNullElse(array.header.numberType(), NumberType.FLOAT64);
    if (given.isFloat()) {
      return of(
          Objects.requireNonNullElse(
              asked, given == NumberType.FLOAT16 ? NumberType.FLOAT32 : given),
          array.header.parts() == 2);
    }
    Chain chain = new Chain(task, array.filtered(), task.settings().sampleRate(), false);
    double gain = chain.wholeGain();
    double[] range = Double.isNaN(gain) && given.bits() < 64 ? new double[3] : range(array, task);
    double peak = Math.max(0, Math.max(-range[0], range[1]));
    boolean plain =
        task.settings().gaps().missing().marks().isEmpty()
            && !task.settings().has(Step.Effect.SELECTS);
    if (peak * gain >= EXACT_IN_DOUBLES
        && (gain > 1 || peak > 0x1p53)
        && plain
        && (asked == null || asked == given)) {
      return exactly(array, chain, task);
    }
    if (peak > 0x1p53) {
      task.warn("integers beyond 2^53 are rounded to doubles");
    }
    if (asked != null) {
      return of(asked, false);
    }
    boolean whole = peak * gain < EXACT_IN_DOUBLES || (gain == 1 && peak <= 0x1p53);
    if (!whole
        || (task.settings().gaps().skip()
            && gain > 1
            && !task.settings().gaps().missing().marks().isEmpty())) {
      return of(NumberType.FLOAT64, false);
    }
    double[] result = range(source, task);
    int bits = array.header.type().equals("b1") ? 1 : given.bits();
    double mark = source.count() == 0 ? Double.NaN : source.part(0).mark();
    IntPredicate fits =
        size ->
            DoubleStream.of(
                    Math.rint(result[0]),
                    Math.rint(result[1]),
                    result[2] > 0 || !Double.isNaN(mark) ? mark : 0)
                .allMatch(
                    value ->
                        result[0] > result[1]
                            || Encoder.holds(
                                size == 0 ? NumberType.INT64 : given,
                                size == 0 ? 54 : size,
                                value));
    if (fits.test(bits)) {
      return new ArrayResult(array.header.type(), given, null);
    }
    return of(fits.test(0) ? NumberType.INT64 : NumberType.FLOAT64, false);
  }

  private static ArrayResult of(NumberType type, boolean complex) {
    return new ArrayResult(NpyHeader.name(type, complex), type, null);
  }

  private static double[] range(Source source, Task task) throws IOException {
    double[] all = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0};
    for (int i = 0; i < source.count(); i++) {
      double[] part = Strips.range(source.part(i).rows(), task);
      all = new double[] {Math.min(all[0], part[0]), Math.max(all[1], part[1]), all[2] + part[2]};
    }
    return all;
  }

  private static ArrayResult exactly(NpySource array, Chain chain, Task task) throws IOException {
    Numbers in = array.whole(task);
    Grid<BigInteger[]> out = chain.applyExactly(Grid.of(in.big(), in.shape()));
    return new ArrayResult(
        in.type(),
        NumberType.INT64,
        Numbers.of(
            in.shape().length == 0 && out.size() == 1 ? in.shape() : out.shape(),
            out.data(),
            in.type()));
  }

  /** Writes the exact values, and tells whether there were any. */
  public boolean writeExact(Task task, OutputStream out) throws IOException {
    if (exact == null) {
      return false;
    }
    // The writer asks for memory of its own, and must not wait for this file's.
    task.memory().release();
    NumbersWriter.write(exact, task.to(), out);
    return true;
  }

  /** Returns the shape of the array that a file's parts make, the first of which is given. */
  public static int[] shape(Source source, Samples first) {
    return IntStream.concat(
            Arrays.stream(source.outer()), Arrays.stream(first.description().arrayShape(first)))
        .toArray();
  }
}
