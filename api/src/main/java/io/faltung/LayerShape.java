package io.faltung;

import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link Layer} that decide its shapes, with an entry for each axis of space.
 *
 * @param outputPadding null unless the layer is transposed
 */
record LayerShape(
    int[] weights,
    int[] stride,
    int[] padding,
    int[] dilation,
    int groups,
    int @Nullable [] outputPadding) {
  static LayerShape of(int[] weights) {
    int axes = weights.length - 2;
    if (axes < 1 || axes > 3 || Shapes.volume(weights) == 0) {
      throw new IllegalArgumentException(
          "weights have the shape [outputs, inputs / groups, taps…], with one to three axes of taps and none empty, not "
              + Arrays.toString(weights));
    }
    return new LayerShape(weights, Shapes.ones(axes), new int[axes], Shapes.ones(axes), 1, null);
  }

  LayerShape withStride(int[] chosen) {
    return new LayerShape(
        weights, each("stride", chosen, 1), padding, dilation, groups, outputPadding);
  }

  LayerShape withPadding(int[] chosen) {
    return new LayerShape(
        weights, stride, each("padding", chosen, 0), dilation, groups, outputPadding);
  }

  LayerShape withDilation(int[] chosen) {
    return new LayerShape(
        weights, stride, padding, each("dilation", chosen, 1), groups, outputPadding);
  }

  LayerShape withGroups(int chosen) {
    if (chosen < 1 || weights[0] % chosen != 0) {
      throw new IllegalArgumentException(
          "weights of shape "
              + Arrays.toString(weights)
              + " do not divide into "
              + chosen
              + " groups");
    }
    return new LayerShape(weights, stride, padding, dilation, chosen, outputPadding);
  }

  LayerShape transposed(int[] added) {
    return new LayerShape(
        weights,
        stride,
        padding,
        dilation,
        groups,
        each("output padding", added.length == 0 ? new int[1] : added, 0));
  }

  private int[] each(String what, int[] given, int least) {
    int axes = stride.length;
    if ((given.length != 1 && given.length != axes)
        || Arrays.stream(given).anyMatch(value -> value < least)) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " needs one number, or one for each of "
              + axes
              + " axes, none below "
              + least
              + ", not "
              + Arrays.toString(given));
    }
    return IntStream.range(0, axes).map(axis -> given[axis % given.length]).toArray();
  }

  boolean isTransposed() {
    return outputPadding != null;
  }

  int[] taps() {
    return Arrays.copyOfRange(weights, 2, weights.length);
  }

  /** Returns the distance from the first tap to the last. */
  long reach(int axis) {
    return (weights[axis + 2] - 1L) * dilation[axis];
  }

  /** Returns the shape of the output, or refuses that of the input. */
  int[] outputOf(int[] input) {
    Shapes.size(input);
    int gathered = Shapes.size(weights[1], groups);
    int channels = isTransposed() ? weights[0] : gathered;
    if (input.length != weights.length || Shapes.width(input) != channels) {
      throw new IllegalArgumentException(
          (isTransposed() ? "transposed " : "")
              + "weights of shape "
              + Arrays.toString(weights)
              + (groups > 1 ? " in " + groups + " groups" : "")
              + " need data of shape [batch, "
              + "length, ".repeat(stride.length)
              + channels
              + "], not "
              + Arrays.toString(input));
    }
    int[] output = Shapes.with(input, input.length - 1, isTransposed() ? gathered : weights[0]);
    for (int axis = 0; axis < stride.length; axis++) {
      long length = length(axis, input[axis + 1]);
      if (length < 1 || input[axis + 1] < 1) {
        throw new IllegalArgumentException(
            "data of shape "
                + Arrays.toString(input)
                + " gives no output under taps "
                + Arrays.toString(taps())
                + " with dilation "
                + Arrays.toString(dilation)
                + " and padding "
                + Arrays.toString(padding));
      }
      output[axis + 1] = Shapes.length(length);
    }
    return output;
  }

  private long length(int axis, long samples) {
    if (outputPadding == null) {
      return Math.floorDiv(samples + 2L * padding[axis] - reach(axis) - 1, stride[axis]) + 1;
    }
    if (outputPadding[axis] >= Math.max(stride[axis], dilation[axis])) {
      throw new IllegalArgumentException(
          "the output padding "
              + Arrays.toString(outputPadding)
              + " must be less than the stride "
              + Arrays.toString(stride)
              + " or the dilation "
              + Arrays.toString(dilation));
    }
    return (samples - 1) * stride[axis]
        - 2L * padding[axis]
        + reach(axis)
        + outputPadding[axis]
        + 1;
  }
}
