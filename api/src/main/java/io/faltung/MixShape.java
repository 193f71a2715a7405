package io.faltung;

import io.faltung.core.internal.Shapes;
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
   * Returns which weight stands at each place, once the taps are in this order (null for their own)
   * and perhaps reversed.
   */
  int[] order(int @Nullable [] tapOrder, boolean reversed) {
    int count = Shapes.size(taps);
    int each = inputs * outputs;
    int[] order = new int[count * each];
    Arrays.setAll(
        order,
        i -> {
          int tap = tapOrder == null ? i / each : tapOrder[i / each];
          return (reversed ? count - 1 - tap : tap) * each + i % each;
        });
    return order;
  }
}
