package io.faltung.signal;

import io.faltung.core.Grid;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A recursive filter in second-order sections, which stay stable in narrow bands. Immutable.
 *
 * <pre>{@code
 * Iir smooth = Iir.butterworth(4).lowPass(10, 1000);
 * double[] level = new double[500];
 * Arrays.fill(level, 3);
 * System.out.println((float) smooth.zeroPhase(Grid.of(level), 0).data()[0]); // 3.0
 * }</pre>
 *
 * <p>It takes {@code float[]} and {@code double[]}, and computes in doubles. As in SciPy, a NaN
 * reaches all that follows it on its line. A wrong shape, type or frequency throws {@link
 * IllegalArgumentException}.
 */
public final class Iir {
  private final double[] sos;

  private final int threads;

  private Iir(double[] sos) {
    this(sos, Workers.CORES);
  }

  private Iir(double[] sos, int threads) {
    this.sos = sos;
    this.threads = threads;
  }

  /**
   * Returns the filters of an order from 1 to 40 whose pass band is flattest. A cutoff is where
   * they are 3 dB down.
   */
  public static Design butterworth(int order) {
    return new Design(Prototype.butterworth(order));
  }

  /**
   * Returns the filters of an order from 1 to 40 whose pass band ripples by so many decibels. A
   * cutoff is where they leave that range.
   */
  public static Design chebyshev1(int order, double rippleDb) {
    return new Design(Prototype.chebyshev(order, rippleDb));
  }

  /**
   * Returns SciPy's {@code iirnotch}: it removes one frequency, and is 3 dB down across a band of
   * frequency / q.
   */
  public static Iir notch(double frequency, double q, double rate) {
    Prototype.warped(frequency, rate);
    if (!(q > 0 && frequency / q < rate / 2 && Double.isFinite(q))) {
      throw new IllegalArgumentException(
          "a notch at "
              + frequency
              + " Hz with q = "
              + q
              + " needs a width between 0 and the Nyquist frequency, "
              + rate / 2
              + " Hz");
    }
    double gain = 1 / (1 + Math.tan(Math.PI * frequency / q / rate));
    double middle = -2 * gain * Math.cos(2 * Math.PI * frequency / rate);
    return new Iir(new double[] {gain, middle, gain, 1, middle, 2 * gain - 1});
  }

  /**
   * Returns the filter with a copy of these sections, in SciPy's {@code sos} layout: b0, b1, b2,
   * a0, a1, a2 for each.
   */
  public static Iir ofSections(double[] sections) {
    if (sections.length == 0 || sections.length % 6 != 0) {
      throw new IllegalArgumentException(
          "each section has six coefficients, but there are " + sections.length);
    }
    double[] sos = new double[sections.length];
    Arrays.setAll(sos, i -> sections[i] / sections[i - i % 6 + 3]);
    if (!Arrays.stream(sos).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "a section's coefficients must be finite, and its a0 not zero");
    }
    return new Iir(sos);
  }

  /**
   * Allows at most this many threads. By default large grids use every core. The bits do not vary.
   */
  public Iir threads(int threads) {
    return new Iir(sos, Workers.requireThreads(threads));
  }

  /** Returns a copy of the sections, as {@link #ofSections} takes them. */
  public double[] sections() {
    return sos.clone();
  }

  /** Filters along an axis, from rest, into a new grid: SciPy's {@code sosfilt}. */
  public <A> Grid<A> apply(Grid<A> signal, int axis) {
    return filter(signal, axis, -1);
  }

  /**
   * Filters forwards and then backwards, so that nothing is delayed and the gain is squared:
   * SciPy's {@code sosfiltfilt}.
   *
   * @throws IllegalArgumentException unless the axis is longer than {@link #padding}
   */
  public <A> Grid<A> zeroPhase(Grid<A> signal, int axis) {
    return filter(signal, axis, padding());
  }

  /**
   * Returns by how many samples {@link #zeroPhase} extends each end, turned about the sample there.
   */
  public int padding() {
    long shortAbove =
        IntStream.range(0, sos.length / 6).filter(section -> sos[6 * section + 2] == 0).count();
    long shortBelow =
        IntStream.range(0, sos.length / 6).filter(section -> sos[6 * section + 5] == 0).count();
    return 3 * (sos.length / 3 + 1 - (int) Math.min(shortAbove, shortBelow));
  }

  /** Starts filtering frames of interleaved channels, from rest. */
  public Stream stream(int channels) {
    Shapes.requireChannels(channels);
    return new Stream(new Biquads(sos, channels, Integer.MAX_VALUE), channels);
  }

  private <A> Grid<A> filter(Grid<A> signal, int axis, int padding) {
    RealStorage<A> type = typeOf(signal.data());
    int[] shape = signal.shape();
    if (axis < 0 || axis >= shape.length || type.length(signal.data()) != signal.size()) {
      throw new IllegalArgumentException(
          "a filter needs real samples and one of their axes, not axis "
              + axis
              + " of a "
              + signal);
    }
    A out = type.allocate(signal.size());
    if (signal.size() > 0) {
      if (shape[axis] <= padding) {
        throw new IllegalArgumentException(
            "zero phase needs more than " + padding + " samples on the axis, not " + shape[axis]);
      }
      new LineFilter<>(type, sos, shape[axis], Shapes.strides(shape)[axis], padding, threads)
          .run(signal.data(), out);
    }
    return Grid.of(out, shape);
  }

  @SuppressWarnings("unchecked") // The array's class says what A is.
  private static <A> RealStorage<A> typeOf(A array) {
    if (!(Objects.requireNonNull(array, "samples") instanceof float[]
        || array instanceof double[])) {
      throw new IllegalArgumentException(
          "a recursive filter takes float[] or double[], not " + array.getClass().getSimpleName());
    }
    return (RealStorage<A>)
        (array instanceof float[] ? FloatStorage.INSTANCE : DoubleStorage.INSTANCE);
  }

  /**
   * A family of filters of one order, as SciPy designs them. Frequencies lie strictly between 0 and
   * half the rate.
   */
  public static final class Design {
    private final Prototype prototype;

    private Design(Prototype prototype) {
      this.prototype = prototype;
    }

    /** Returns the filter that keeps what is below a cutoff. */
    public Iir lowPass(double cutoff, double rate) {
      return new Iir(prototype.oneEdge(Prototype.warped(cutoff, rate), false));
    }

    /** Returns the filter that keeps what is above a cutoff. */
    public Iir highPass(double cutoff, double rate) {
      return new Iir(prototype.oneEdge(Prototype.warped(cutoff, rate), true));
    }

    /** Returns the filter that keeps a band. It has twice the poles. */
    public Iir bandPass(double low, double high, double rate) {
      return band(low, high, rate, false);
    }

    /** Returns the filter that removes a band. It has twice the poles. */
    public Iir bandStop(double low, double high, double rate) {
      return band(low, high, rate, true);
    }

    private Iir band(double low, double high, double rate, boolean stop) {
      if (!(low < high)) {
        throw new IllegalArgumentException(
            "a band goes from a lower frequency to a higher, not from " + low + " to " + high);
      }
      return new Iir(
          prototype.band(Prototype.warped(low, rate), Prototype.warped(high, rate), stop));
    }
  }

  /**
   * Filters a signal that arrives in pieces, with the bits of {@link #apply}. One thread uses it at
   * a time.
   */
  public static final class Stream {
    private final Biquads biquads;
    private final int channels;

    private Stream(Biquads biquads, int channels) {
      this.biquads = biquads;
      this.channels = channels;
    }

    /** Takes whole frames, and returns as many. */
    public <A> A push(A chunk) {
      RealStorage<A> type = typeOf(chunk);
      int length = type.length(chunk);
      int count = Shapes.frames(length, channels);
      A out = type.allocate(length);
      push(chunk, count, out);
      return out;
    }

    /**
     * Filters the first frames of an array into another, or into itself, and returns their number.
     * It allocates nothing.
     */
    public <A> int push(A in, int count, A out) {
      RealStorage<A> type = typeOf(in);
      if (count < 0
          || in.getClass() != out.getClass()
          || (long) count * channels > Math.min(type.length(in), type.length(out))) {
        throw new IllegalArgumentException(
            count
                + " frames of "
                + channels
                + " channels need two arrays of one type that hold them");
      }
      int lanes = biquads.lanes;
      try (Scratch scratch = Scratch.take()) {
        double[] panel = scratch.get(Slot.PATCH, DoubleStorage.INSTANCE, Biquads.BLOCK * lanes);
        for (int done = 0; done < count; done += Biquads.BLOCK) {
          int frames = Math.min(Biquads.BLOCK, count - done);
          for (int first = 0; first < channels; first += lanes) {
            int used = Math.min(lanes, channels - first);
            Biquads.load(
                type, in, done * channels + first, channels, 1, used, frames, panel, 0, lanes);
            biquads.run(first / lanes, panel, 0, lanes, frames);
            Biquads.store(
                type, panel, 0, lanes, out, done * channels + first, channels, 1, used, frames);
          }
        }
      }
      return count;
    }

    /**
     * Sets the state to that after one frame has come for ever, so that a signal which starts there
     * has no transient: SciPy's {@code sosfilt_zi}.
     */
    public void settle(double[] frame) {
      if (frame.length != channels) {
        throw new IllegalArgumentException(
            "a frame has " + channels + " samples, not " + frame.length);
      }
      for (int channel = 0; channel < channels; channel++) {
        biquads.settle(channel, frame[channel]);
      }
    }

    /** Returns another stream that goes on from this one's state. */
    public Stream copy() {
      return new Stream(biquads.copy(), channels);
    }
  }
}
