package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.Plane;
import io.faltung.batch.internal.steps.Task;
import io.faltung.core.Grid;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.Arrays;

/**
 * Filters a {@code .npy} array along all its axes. Whole numbers stay exact if every step keeps
 * them whole.
 */
public final class ArrayFilter {
  /** Below this, rounding to a whole number removes any error of a transform in doubles. */
  private static final double EXACT_IN_DOUBLES = 0x1p36;

  private ArrayFilter() {}

  /** Filters an array into an array or a table. */
  public static void run(Task task, OutputStream out) throws IOException {
    task.requireOutput(task.to() == Format.NPY || task.to().isTable());
    task.memory().reserve(12.0 * Files.size(task.input()));
    Numbers in = NpyReader.read(task.settings().limits.read(task.input()));
    if (in.type().equals("f16") || in.type().equals("c32")) {
      task.warnings().add("long doubles are rounded to doubles");
    }
    Numbers result = filter(task, in);
    task.warnOfGaps(Arrays.stream(result.reals()).filter(Double::isNaN).count());
    NumbersWriter.write(result, task.to(), out);
  }

  private static Numbers filter(Task task, Numbers in) throws IOException {
    int[] shape = in.shapeAt(in.isVector() ? 1 : in.shape().length);
    Chain chain = task.chain(new Chain.Context(shape.length, task.settings().sampleRate, 1, false));
    double peak =
        in.isWhole() ? Arrays.stream(in.reals()).map(Math::abs).max().orElse(0) : Double.NaN;
    double gain = in.isWhole() ? chain.wholeGain() : Double.NaN;
    if (peak * gain >= EXACT_IN_DOUBLES) {
      Grid<BigInteger[]> exact = chain.applyExactly(Grid.of(in.big(), shape));
      if (exact != null) {
        return Numbers.of(shapeLike(in, exact.shape()), exact.data(), in.type());
      }
    }
    if (peak > 0x1p53) {
      task.warnings().add("integers beyond 2^53 are rounded to doubles");
    }
    Plane plane = chain.apply(Plane.of(in.reals(), shape), 0);
    double[] reals = plane.all();
    int[] result = shapeLike(in, plane.shape());
    if (in.imaginaries() != null) {
      if (!chain.isLinear() || chain.hasConstant()) {
        throw new IOException("complex arrays take convolutions only, with no constant boundary");
      }
      return new Numbers(
          result,
          reals,
          chain.apply(Plane.of(in.imaginaries(), shape), 0).all(),
          null,
          null,
          in.type());
    }
    if ((peak * gain < EXACT_IN_DOUBLES || (gain == 1 && peak <= 0x1p53))
        && Arrays.stream(reals).allMatch(value -> Math.abs(value) <= 0x1p53)) {
      return Numbers.of(result, Arrays.stream(reals).mapToLong(Math::round).toArray(), in.type());
    }
    return Numbers.of(result, reals, in.type());
  }

  /** A single number, a row or a column goes out as it came in. */
  private static int[] shapeLike(Numbers in, int[] shape) {
    if (in.shape().length == 2 && shape.length == 1) {
      return in.shape()[1] == 1 ? new int[] {shape[0], 1} : new int[] {1, shape[0]};
    }
    return in.shape().length == 0 && shape[0] == 1 ? in.shape() : shape;
  }
}
