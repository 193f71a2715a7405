package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Grid;
import io.faltung.signal.Resampler;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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

  /** Throws if its taps do not lie as far apart as the samples do. */
  default void requireSpacing(Spacing data) {}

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
   * @param spacing how far apart they lie; null unless they come from a file
   */
  record Given(Numbers numbers, @Nullable Spacing spacing) implements KernelSpec {
    @Override
    public void requireSpacing(Spacing data) {
      if (spacing != null && spacing.differsFrom(data)) {
        throw new IllegalArgumentException(
            "the kernel's file and this one give different spacings, "
                + (float) spacing.steps()[spacing.steps().length - 1]
                + " and "
                + (float) data.steps()[data.steps().length - 1]
                + (data.angular() ? " degrees" : " m")
                + " across; resample the kernel to this grid, or save it as a .npy to use its taps as they are");
      }
    }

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

    /**
     * Returns how many taps {@link #resampled} adds at each end: a sample rings for that long
     * before and after its time.
     */
    public int margin(double rate) {
      RateRatio ratio = RateRatio.of(sampleRate, rate);
      return (int) ratio.outputsOf(ratio.resampler().reach());
    }

    /**
     * Returns the response that has the same effect on each frequency at another rate, with a
     * margin.
     */
    public Response resampled(double rate, Limits limits) {
      RateRatio ratio = RateRatio.of(sampleRate, rate);
      Resampler<double[]> resampler = ratio.resampler();
      // Whole periods of silence keep the first tap on an output.
      long periods = resampler.reach() / ratio.down() + 1L;
      limits.requireTaps((channels[0].length + 2.0 * periods * ratio.down()) * rate / sampleRate);
      int silence = (int) (periods * ratio.down());
      int from = (int) (periods * ratio.up()) - margin(rate);
      int to = from + (int) ratio.outputsOf(channels[0].length) + 2 * margin(rate);
      double[][] changed = new double[channels.length][];
      for (int i = 0; i < changed.length; i++) {
        double[] padded = new double[channels[i].length + 2 * silence];
        System.arraycopy(channels[i], 0, padded, silence, channels[i].length);
        changed[i] =
            Arrays.stream(resampler.apply(padded), from, to)
                .map(tap -> tap * sampleRate / rate)
                .toArray();
      }
      return new Response(name, rate, changed);
    }

    @Override
    public boolean needsRate() {
      return true;
    }
  }
}
