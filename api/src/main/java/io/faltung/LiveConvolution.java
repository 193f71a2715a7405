package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.internal.live.LiveEngine;
import io.faltung.fft.internal.live.LiveWarmUp;
import io.faltung.fft.internal.live.Partitions;
import io.faltung.fft.internal.live.Routing;
import java.util.Arrays;

/**
 * A convolution for real-time audio. It has no delay, and every push takes about the same time,
 * whatever the samples, with no allocation and no lock.
 *
 * <pre>{@code
 * LiveConvolution<float[]> echo = Convolution.ofFloats().live(new float[] {1, 0, 0.5f}, 64);
 * float[] block = {4, 0, 0, 0};
 * echo.push(block, block, 4);
 * System.out.println(Arrays.toString(block)); // [4.0, 0.0, 2.0, 0.0]
 * }</pre>
 *
 * <p>Each error is a few ε of the recent peak times the sum of the taps' magnitudes. A sample that
 * is not finite, or above 2^60 in floats, gives NaN for as long as the response is. One below 2^−80
 * counts as zero. In doubles those limits are 2^±700. One thread at a time pushes and resets; any
 * may prepare and fade.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public final class LiveConvolution<A> {
  private final RealStorage<A> type;
  private final Routing routing;
  private final boolean correlate;
  private final int block;
  private final LiveEngine<A> engine;

  /**
   * A response that is ready for {@link #fadeTo}, as often as is wanted.
   *
   * @param <A> the array
   */
  public static final class Response<A> {
    private final LiveConvolution<A> owner;
    private final Partitions<A> partitions;

    private Response(LiveConvolution<A> owner, Partitions<A> partitions) {
      this.owner = owner;
      this.partitions = partitions;
    }
  }

  LiveConvolution(RealStorage<A> type, Grid<A> kernel, int channels, int block, boolean correlate) {
    if (block < 1 || channels < 1) {
      throw new IllegalArgumentException(
          "the block and the channels must be at least 1, not " + block + " and " + channels);
    }
    this.type = type;
    this.block = block;
    this.correlate = correlate;
    MixShape shape =
        kernel.rank() == 1 ? null : MixShape.of(kernel.shape(), new int[] {block, channels});
    routing =
        shape == null
            ? new Routing(channels, 1, channels)
            : new Routing(channels, shape.inputs(), shape.outputs());
    A weights = weights(kernel);
    LiveWarmUp.run(type);
    engine = new LiveEngine<>(type, routing, weights);
  }

  /**
   * Returns a kernel as [taps, inputs, outputs], in which one of a single axis serves each channel.
   */
  private A weights(Grid<A> kernel) {
    int taps = kernel.shape()[0];
    int paths = routing.inputs() * routing.outputs();
    boolean shared = kernel.rank() == 1 && routing.inputs() == 1;
    if (taps == 0
        || type.length(kernel.data()) != kernel.size()
        || !(shared
            || Arrays.equals(
                kernel.shape(), new int[] {taps, routing.inputs(), routing.outputs()}))) {
      throw new IllegalArgumentException(
          "a response here is real, not empty and of shape [taps, "
              + routing.inputs()
              + ", "
              + routing.outputs()
              + "], not a "
              + kernel);
    }
    A weights = type.allocate(Shapes.size(taps, paths));
    int row = shared ? 1 : paths;
    type.moveRows(
        kernel.data(),
        correlate ? (taps - 1) * row : 0,
        correlate ? -row : row,
        shared ? 0 : 1,
        weights,
        0,
        paths,
        taps,
        paths);
    return weights;
  }

  /**
   * Takes the next frames and gives as many, each with its channels side by side. The arrays may be
   * one, unless there are more outputs than channels.
   *
   * @throws IllegalArgumentException if the count is above the block, or an array is too short
   */
  public void push(A in, A out, int count) {
    if (count < 0
        || count > block
        || type.length(in) < (long) count * routing.channels()
        || type.length(out) < (long) count * routing.outputs()) {
      throw new IllegalArgumentException(
          "cannot push "
              + count
              + " frames from "
              + type.length(in)
              + " samples into "
              + type.length(out)
              + ", with a block of "
              + block
              + " and "
              + routing);
    }
    if (in == out && routing.outputs() > routing.channels()) {
      throw new IllegalArgumentException(
          "with more outputs than channels, the output needs an array of its own");
    }
    engine.push(in, out, count);
  }

  /** Forgets the signal so far, and ends any fade at its new response. */
  public void reset() {
    engine.reset();
  }

  /**
   * Transforms a response of any length for every channel. This takes time, so keep it off the
   * audio thread.
   */
  public Response<A> prepare(A kernel) {
    return prepare(Grid.of(kernel));
  }

  /** As {@link #prepare(Object)}, for a response of shape [taps, inputs, outputs]. */
  public Response<A> prepare(Grid<A> kernel) {
    return new Response<>(this, engine.prepare(weights(kernel)));
  }

  /**
   * Changes to another response within this many frames, from the next push on. The first quarter
   * of them, at most, goes to computing its reverberation of the past, and the rest to a linear
   * crossfade; so a longer fade spreads that work more thinly. It remembers as much of the past as
   * the longest response so far. A fade that is under way ends first.
   *
   * @throws IllegalArgumentException if the frames are negative, or another instance prepared it
   */
  public void fadeTo(Response<A> response, int samples) {
    if (samples < 0 || response.owner != this) {
      throw new IllegalArgumentException(
          samples < 0
              ? "a fade cannot take " + samples + " samples"
              : "another live convolution prepared this response");
    }
    engine.fadeTo(response.partitions, samples);
  }
}
