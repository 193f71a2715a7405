package io.faltung.batch.internal.array;

import io.faltung.batch.internal.format.Description;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;

/**
 * An array, with one more axis for the real and imaginary parts. Whole numbers stay exact if every
 * step keeps them whole.
 *
 * @param shape as the file has it
 * @param type NumPy's name for it
 * @param filtered the axes of the file's shape along which the steps run
 * @param outer how many of its first axes make parts, and so are not in the rows
 */
record NpyArray(int[] shape, String type, int[] filtered, int outer) implements Description {

  @Override
  public Samples filter(Samples stored, Task task) throws IOException {
    if (stored.rows().last() == 2 && !task.settings().isLinear()) {
      throw new IOException("complex arrays take convolutions only, with no constant boundary");
    }
    Chain chain =
        new Chain(
            task,
            stored.rows().shape(),
            stored.axes(),
            stored.gappy(),
            task.settings().sampleRate(),
            false);
    NumberType as = Objects.requireNonNullElse(task.settings().type(), stored.type());
    boolean single = stored.type().isFloat() && chain.floatsSuffice(stored.type(), as);
    return stored.after(chain, chain.apply(stored.rows()), single);
  }

  @Override
  public int[] arrayShape(Samples samples) {
    int[] result = Arrays.copyOfRange(shape, outer, shape.length);
    int[] lengths = samples.rows().shape();
    for (int i = 0; i < filtered.length; i++) {
      result[filtered[i] - outer] = lengths[samples.axes()[i]];
    }
    // A single number goes out as it came in, unless the steps made more of it.
    return shape.length == 0 && lengths[0] != 1 ? new int[] {lengths[0]} : result;
  }

  @Override
  public String summary(Samples stored) {
    return "an array of "
        + type
        + " and shape "
        + Arrays.toString(shape)
        + ", filtered along axes "
        + Arrays.toString(filtered);
  }
}
