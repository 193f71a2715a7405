package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Grid;
import java.io.Serializable;
import java.util.List;

/** A kernel as a user gives it, before the data's rank and sample rate are known. */
public sealed interface KernelSpec extends Serializable {
  /** Returns the kernels to apply, one after another, to a channel. */
  List<Grid<double[]>> at(Chain.Context context, int channel, Limits limits);

  /**
   * A kernel from {@link NamedKernel}.
   *
   * @param kind which
   * @param arguments the numbers after its colon
   */
  record Named(NamedKernel kind, double[] arguments) implements KernelSpec {
    @Override
    public List<Grid<double[]>> at(Chain.Context context, int channel, Limits limits) {
      return kind.at(arguments, context, limits);
    }
  }

  /**
   * Numbers from the command line or a file.
   *
   * @param numbers the taps
   */
  record Given(Numbers numbers) implements KernelSpec {
    @Override
    public List<Grid<double[]>> at(Chain.Context context, int channel, Limits limits) {
      return List.of(Grid.of(numbers.reals(), numbers.shapeAt(context.rank())));
    }
  }

  /**
   * An impulse response from an audio file.
   *
   * @param name the file
   * @param rate its sample rate
   * @param channels the taps of each of its channels
   */
  record Response(String name, double rate, double[][] channels) implements KernelSpec {
    @Override
    public List<Grid<double[]>> at(Chain.Context context, int channel, Limits limits) {
      if (context.rank() != 1) {
        throw new IllegalArgumentException(
            "the impulse response " + name + " applies to audio and to columns only");
      }
      if (context.sampleRate() != 0 && context.sampleRate() != rate) {
        throw new IllegalArgumentException(
            "the sample rate is "
                + Decimals.format(context.sampleRate())
                + " Hz, but that of "
                + name
                + " is "
                + Decimals.format(rate)
                + " Hz; resample one of them");
      }
      if (channels.length != 1 && channels.length != context.channels()) {
        throw new IllegalArgumentException(
            name
                + " has "
                + channels.length
                + " channels; it needs one, or the input's "
                + context.channels());
      }
      return List.of(Grid.of(channels[channel % channels.length]));
    }
  }
}
