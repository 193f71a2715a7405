package io.faltung;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The shape of a mix's kernel, once it is known to suit the signal. */
record MixShape(int[] taps, int inputs, int outputs) {

  static MixShape of(int[] kernel, int[] signal) {
    if (kernel.length < 3 || signal.length < 2) {
      throw new IllegalArgumentException(
          "a mix needs a kernel of shape [taps…, inputs, outputs] and a signal of shape [samples…, channels], not "
              + Arrays.toString(kernel)
              + " and "
              + Arrays.toString(signal));
    }
    int inputs = kernel[kernel.length - 2];
    int outputs = Shapes.width(kernel);
    int channels = Shapes.width(signal);
    if (inputs == 0 || channels == 0 || channels % inputs != 0) {
      throw new IllegalArgumentException(
          "the signal's "
              + channels
              + " channels do not divide into groups of the kernel's "
              + inputs
              + " inputs");
    }
    if (outputs % (channels / inputs) != 0) {
      throw new IllegalArgumentException(
          "the kernel's "
              + outputs
              + " outputs do not divide among the "
              + channels / inputs
              + " groups that "
              + channels
              + " channels make of "
              + inputs
              + " inputs");
    }
    return new MixShape(Arrays.copyOf(kernel, kernel.length - 2), inputs, outputs);
  }

  /**
   * Returns a copy of the weights with the taps in this order (null for their own) and perhaps
   * reversed.
   */
  <A> A arranged(Storage<A> storage, A weights, int @Nullable [] tapOrder, boolean reversed) {
    int count = Shapes.size(taps);
    int each = inputs * outputs;
    A arranged = storage.allocateLike(weights, count * each);
    for (int place = 0; place < count; place++) {
      int tap = tapOrder == null ? place : tapOrder[place];
      storage.move(
          weights, (reversed ? count - 1 - tap : tap) * each, 1, arranged, place * each, each);
    }
    return arranged;
  }
}
