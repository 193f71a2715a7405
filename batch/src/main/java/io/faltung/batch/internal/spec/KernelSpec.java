package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Grid;
import io.faltung.signal.Resampler;
import java.io.Serializable;
import java.util.Arrays;

/** A kernel as a user gives it, before the data's rank and sample rate are known. */
public sealed interface KernelSpec extends Serializable {
  /**
   * Returns the kernel for data of a rank.
   *
   * @param rate the sample rate in Hz, or 0 if it is not known
   */
  Taps at(int rank, double rate, Limits limits);

  /**
   * Tells whether it is defined in time, so that its taps depend on the sample rate or must match
   * it.
   */
  boolean needsRate();

  /**
   * A kernel from {@link NamedKernel}.
   *
   * @param kind the kernel that the name stands for
   * @param arguments the numbers after its colon
   */
  record Named(NamedKernel kind, double[] arguments) implements KernelSpec {
    @Override
    public Taps at(int rank, double rate, Limits limits) {
      return kind.at(arguments, rank, rate, limits);
    }

    @Override
    public boolean needsRate() {
      return kind.isInHertz();
    }
  }

  /**
   * Numbers from the command line, a file or an array.
   *
   * @param numbers the taps
   */
  record Given(Numbers numbers) implements KernelSpec {
    @Override
    public Taps at(int rank, double rate, Limits limits) {
      return Taps.of(Grid.of(numbers.reals(), numbers.shapeAt(rank)));
    }

    @Override
    public boolean needsRate() {
      return false;
    }
  }

  /**
   * An impulse response from an audio file.
   *
   * @param name the file
   * @param sampleRate its sample rate
   * @param channels the taps of each of its channels
   */
  record Response(String name, double sampleRate, double[][] channels) implements KernelSpec {
    /** Returns the first channel. */
    @Override
    public Taps at(int rank, double rate, Limits limits) {
      if (rank != 1) {
        throw new IllegalArgumentException(
            "the impulse response " + name + " applies to audio and to columns only");
      }
      return Taps.of(channels[0]);
    }

    /** Returns the response that has the same effect on each frequency at another rate. */
    public Response resampled(double rate, Limits limits) {
      limits.requireTaps(channels[0].length * rate / sampleRate);
      Resampler<double[]> resampler = RateRatio.of(sampleRate, rate).resampler();
      return new Response(
          name,
          rate,
          Arrays.stream(channels)
              .map(
                  taps ->
                      Arrays.stream(resampler.apply(taps))
                          .map(tap -> tap * sampleRate / rate)
                          .toArray())
              .toArray(double[][]::new));
    }

    @Override
    public boolean needsRate() {
      return true;
    }
  }
}
