package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.ValueRange;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.LongIntegers;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Grid;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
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
    return ofIntegers(source, array, given, task);
  }

  /**
   * Integers stay integers if the steps keep them whole: in doubles while those are exact, and in
   * big integers beyond that. Anything else becomes doubles.
   */
  private static ArrayResult ofIntegers(
      Filtered source, NpySource array, NumberType given, Task task) throws IOException {
    NumberType asked = task.settings().type();
    Chain chain =
        new Chain(
            task,
            array.part(0).rows().shape(),
            array.filtered(),
            false,
            task.settings().sampleRate(),
            false);
    double gain = chain.wholeGain();
    double peak = Double.isNaN(gain) && given.bits() < 64 ? 0 : range(array, task).peak();
    boolean hasExactForm =
        task.settings().gaps().missing().marks().isEmpty()
            && task.settings().steps().stream().allMatch(step -> step.effect() == Step.Effect.SUMS);
    if (peak * gain >= EXACT_IN_DOUBLES
        && (gain > 1 || peak > 0x1p53)
        && hasExactForm
        && (asked == null || asked == given)) {
      return exactly(array, chain, task);
    }
    if (peak > 0x1p53) {
      LongIntegers.round(asked != null ? asked.isFloat() : !chain.onlySelects(), task);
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
    ValueRange result = range(source, task);
    int bits = array.header.type().equals("b1") ? 1 : given.bits();
    double mark = source.count() == 0 ? Double.NaN : source.part(0).mark();
    if (fits(result, mark, given, bits)) {
      return new ArrayResult(array.header.type(), given, null);
    }
    return of(
        fits(result, mark, NumberType.INT64, 54) ? NumberType.INT64 : NumberType.FLOAT64, false);
  }

  /** Tells whether so many bits of a type hold the rounded results, and the mark of their gaps. */
  private static boolean fits(ValueRange result, double mark, NumberType type, int bits) {
    boolean needsMark = result.hasGaps() || !Double.isNaN(mark);
    return result.isEmpty()
        || DoubleStream.of(
                Math.rint(result.least()), Math.rint(result.greatest()), needsMark ? mark : 0)
            .allMatch(value -> Encoder.holds(type, bits, value));
  }

  private static ArrayResult of(NumberType type, boolean complex) {
    return new ArrayResult(NpyHeader.name(type, complex), type, null);
  }

  private static ValueRange range(Source source, Task task) throws IOException {
    ValueRange all = ValueRange.EMPTY;
    for (int i = 0; i < source.count(); i++) {
      all = all.join(ValueRange.of(source.part(i).rows(), task));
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
