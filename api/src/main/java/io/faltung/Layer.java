package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.layer.WeightGradient;
import io.faltung.internal.plan.Epilogue;
import io.faltung.simd.internal.LayerLeaves;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A convolutional layer of a neural network, with PyTorch's meanings and defaults. Immutable: each
 * option returns a changed copy.
 *
 * <pre>{@code
 * Layer<float[]> layer = Layer.ofFloats(Grid.of(new float[] {1, 0, -1}, 1, 1, 3)).padding(1).clamp(0, 6);
 * float[] out = layer.plan(1, 4, 1).apply(new float[] {9, 5, 1, 2});
 * System.out.println(Arrays.toString(out)); // [0.0, 6.0, 3.0, 1.0]
 * }</pre>
 *
 * <p>Data has the shape [batch, space…, channels], with one to three axes of space. An option takes
 * one number for all those axes, or one for each. An output may err by 10⁻⁴ of the largest sum of
 * terms' magnitudes in its channel within eight samples. NaN and infinity reach only the outputs
 * whose windows hold them. Shapes that disagree throw {@link IllegalArgumentException} before any
 * work.
 *
 * @param <A> the array
 */
public final class Layer<A> {
  private final Convolution<A> sums;
  private final Grid<A> weights;
  private final LayerShape shape;
  private final @Nullable A bias;
  private final LayerLeaves.@Nullable Clamp clamp;
  private final int threads;

  /**
   * The plan of the last input gradient, since preparing the weights may take longer than the sums.
   */
  private volatile @Nullable Plan<A> backward;

  private Layer(
      Convolution<A> sums,
      Grid<A> weights,
      LayerShape shape,
      @Nullable A bias,
      LayerLeaves.@Nullable Clamp clamp,
      int threads) {
    this.sums = sums;
    this.weights = weights;
    this.shape = shape;
    this.bias = bias;
    this.clamp = clamp;
    this.threads = threads;
  }

  /** Returns a layer with a copy of weights of shape [outputs, inputs / groups, taps…]. */
  public static Layer<float[]> ofFloats(Grid<float[]> weights) {
    Convolution<float[]> sums = Convolution.ofFloats();
    sums.domain().requireShape("weights", weights.data(), weights.shape());
    return new Layer<>(
        sums,
        Grid.of(weights.data().clone(), weights.shape()),
        LayerShape.of(weights.shape()),
        null,
        null,
        Workers.CORES);
  }

  /** Sets how far apart the windows lie. The default is 1. */
  public Layer<A> stride(int... stride) {
    return with(shape.withStride(stride));
  }

  /**
   * Adds so many zeros at both ends of each axis; or, if the layer is transposed, drops so many
   * outputs.
   */
  public Layer<A> padding(int... padding) {
    return with(shape.withPadding(padding));
  }

  /** Sets how far apart the taps lie. The default is 1. */
  public Layer<A> dilation(int... dilation) {
    return with(shape.withDilation(dilation));
  }

  /** Divides the inputs and the outputs into groups, each of which sees only its own. */
  public Layer<A> groups(int groups) {
    return with(shape.withGroups(groups));
  }

  /**
   * Makes this a transposed convolution. As in PyTorch, its weights then have the shape [inputs,
   * outputs / groups, taps…].
   *
   * @param outputPadding how many outputs to add at the end of each axis, fewer than its stride or
   *     its dilation; none by default
   */
  public Layer<A> transposed(int... outputPadding) {
    return with(shape.transposed(outputPadding));
  }

  /** Adds a copy of one value for each output channel. */
  public Layer<A> bias(A bias) {
    return new Layer<>(
        sums, weights, shape, type().copy(bias, type().length(bias)), clamp, threads);
  }

  /**
   * Keeps each output, with its bias, within a range: 0 to infinity is ReLU, and 0 to 6 is ReLU6.
   * NaN stays NaN.
   */
  public Layer<A> clamp(double low, double high) {
    if (!(low <= high)) {
      throw new IllegalArgumentException("a clamp needs low ≤ high, not " + low + " and " + high);
    }
    return new Layer<>(sums, weights, shape, bias, new LayerLeaves.Clamp(low, high), threads);
  }

  /**
   * Allows at most this many threads, the caller's included. By default large jobs use every core.
   */
  public Layer<A> threads(int threads) {
    return new Layer<>(sums, weights, shape, bias, clamp, Workers.requireThreads(threads));
  }

  /** Prepares for inputs of one shape. */
  public Plan<A> plan(int... shape) {
    int[] output = outputOf(shape);
    return mix(
        shape,
        output,
        this.shape.isTransposed(),
        new Epilogue<>(type(), bias == null ? type().allocate(Shapes.width(output)) : bias, clamp));
  }

  /** Returns a loss's gradient by the input, given that by the sums before the clamp. */
  public Grid<A> inputGradient(Grid<A> outputGradient, int... inputShape) {
    requireGradient(outputGradient, inputShape);
    Plan<A> plan = backward;
    if (plan == null || !Arrays.equals(plan.outputShape(), inputShape)) {
      plan =
          mix(
              outputGradient.shape(),
              inputShape,
              !shape.isTransposed(),
              Epilogue.none(type(), Shapes.width(inputShape)));
      backward = plan;
    }
    return plan.apply(outputGradient);
  }

  /**
   * Returns a loss's gradient by the weights, in their shape, given that by the sums before the
   * clamp.
   */
  public Grid<A> weightGradient(Grid<A> input, Grid<A> outputGradient) {
    sums.domain().requireShape("input", input.data(), input.shape());
    requireGradient(outputGradient, input.shape());
    WeightGradient<A> gradient =
        new WeightGradient<>(
            sums.domain(),
            shape.taps(),
            shape.stride(),
            shape.padding(),
            shape.dilation(),
            shape.groups());
    return shape.isTransposed()
        ? gradient.of(outputGradient, input, threads)
        : gradient.of(input, outputGradient, threads);
  }

  private int[] outputOf(int[] input) {
    int[] output = shape.outputOf(input);
    if (bias != null && type().length(bias) != Shapes.width(output)) {
      throw new IllegalArgumentException(
          "the bias has "
              + type().length(bias)
              + " values, but the layer has "
              + Shapes.width(output)
              + " outputs");
    }
    return output;
  }

  private void requireGradient(Grid<A> gradient, int[] input) {
    int[] output = outputOf(input);
    if (!Arrays.equals(gradient.shape(), output)) {
      throw new IllegalArgumentException(
          "an input of shape "
              + Arrays.toString(input)
              + " gives "
              + Arrays.toString(output)
              + ", but the gradient has shape "
              + Arrays.toString(gradient.shape()));
    }
    sums.domain().requireShape("gradient", gradient.data(), output);
  }

  /**
   * Plans a correlation that gathers each output's window, or its transpose, which spreads each
   * input over one.
   */
  private Plan<A> mix(int[] input, int[] output, boolean spreads, Epilogue<A> epilogue) {
    int[] taps = shape.taps();
    int[] from = new int[taps.length];
    int[] length = new int[taps.length];
    Arrays.setAll(
        from,
        axis ->
            spreads
                ? shape.padding()[axis]
                : Math.toIntExact(shape.reach(axis) - shape.padding()[axis]));
    Arrays.setAll(
        length,
        axis ->
            spreads
                ? output[axis + 1]
                : Shapes.length((output[axis + 1] - 1L) * shape.stride()[axis] + 1));
    Convolution<A> placed =
        sums.threads(threads)
            .axes(IntStream.rangeClosed(1, taps.length).toArray())
            .dilation(shape.dilation())
            .window(from, length);
    return (spreads ? placed.upsample(shape.stride()) : placed.stride(shape.stride()).correlate())
        .mix(kernel(spreads), input, epilogue);
  }

  /**
   * Returns the weights as [taps…, inputs of a group, outputs]. The two kinds of channel change
   * places in a transpose.
   */
  private Grid<A> kernel(boolean spreads) {
    int count = Shapes.size(shape.taps());
    int firsts = weights.shape()[0] / shape.groups();
    int seconds = weights.shape()[1];
    int[] box = {count, spreads ? firsts : seconds, shape.groups(), spreads ? seconds : firsts};
    int[] strides = {
      1,
      spreads ? seconds * count : count,
      firsts * seconds * count,
      spreads ? count : seconds * count
    };
    A kernel = type().allocate(weights.size());
    type().moveBox(box, weights.data(), 0, strides, kernel, 0, Shapes.strides(box));
    return Grid.of(kernel, Shapes.append(Shapes.append(shape.taps(), box[1]), box[2] * box[3]));
  }

  private RealStorage<A> type() {
    return Objects.requireNonNull(sums.domain().reals());
  }

  private Layer<A> with(LayerShape chosen) {
    return new Layer<>(sums, weights, chosen, bias, clamp, threads);
  }
}
