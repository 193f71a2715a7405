package io.faltung.signal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Changes a signal's sample rate.
 *
 * <pre>{@code
 * float[] second = new float[44_100];
 * System.out.println(Resampler.ofFloats(44_100, 48_000).apply(second).length); // 48000
 * }</pre>
 *
 * <p>Length and alignment are those of SciPy's {@code resample_poly}: n samples give ⌈n × to /
 * from⌉ outputs, the first lies on the first sample, and the signal is zero beyond its ends. By
 * default the response is flat to 0.001 dB up to 90% of the lower Nyquist frequency, and 120 dB
 * down from that frequency on. Equal rates give a copy. An instance is immutable and safe to share.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public final class Resampler<A> {
  /** With a longer period, the default filter is interpolated. */
  private static final int LONGEST_PERIOD = 2048;

  /** The default filter spans 166 samples of the lower rate, and those of the higher are held. */
  private static final int STEEPEST = 100_000;

  /** The blocks that make one more thread worth waking. */
  private static final int THREAD_SHARE = 32;

  private final RealStorage<A> type;
  private final Ratio ratio;
  private final double @Nullable [] taps;
  private final int threads;
  private @Nullable BlockResampler<A> filter;

  private Resampler(RealStorage<A> type, Ratio ratio, double @Nullable [] taps, int threads) {
    this.type = type;
    this.ratio = ratio;
    this.taps = taps;
    this.threads = threads;
  }

  /** Returns a resampler of floats between two rates above zero. */
  public static Resampler<float[]> ofFloats(int fromRate, int toRate) {
    return new Resampler<>(FloatStorage.INSTANCE, Ratio.of(fromRate, toRate), null, Workers.CORES);
  }

  /** Returns a resampler of doubles between two rates above zero. */
  public static Resampler<double[]> ofDoubles(int fromRate, int toRate) {
    return new Resampler<>(DoubleStorage.INSTANCE, Ratio.of(fromRate, toRate), null, Workers.CORES);
  }

  /**
   * Uses a copy of another low-pass filter, as the {@code window} array of {@code resample_poly}.
   * It has unit gain, is centred, and runs at the least common multiple of the rates.
   *
   * @throws IllegalArgumentException if it is empty or not finite
   */
  public Resampler<A> taps(double[] taps) {
    if (taps.length == 0 || !Arrays.stream(taps).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a resampler's taps must be finite, and at least one");
    }
    return new Resampler<>(type, ratio, taps.clone(), threads);
  }

  /**
   * Allows at most this many threads. By default long signals use every core. The bits do not vary.
   */
  public Resampler<A> threads(int threads) {
    return new Resampler<>(type, ratio, taps, Workers.requireThreads(threads));
  }

  /** Returns how many samples, at most, an output reads on either side of its place. */
  public int reach() {
    return (int)
            Math.ceil(
                taps != null
                    ? taps.length / 2.0 / ratio.up()
                    : (Ratio.TAPS / 2.0 + 1) / Math.min(1, ratio.value()))
        + 1;
  }

  /**
   * Returns a signal at the new rate.
   *
   * @throws IllegalArgumentException if the default filter is to lower the rate over 100,000 times
   */
  public A apply(A signal) {
    int length = type.length(signal);
    long count = ratio.outputsOf(length);
    A result = array(type, count);
    BlockResampler<A> blocks = filter();
    int all = (int) ((count + blocks.outputs() - 1) / blocks.outputs());
    Workers.share(
        all,
        Math.max(1, Math.min(threads, all / THREAD_SHARE)),
        scratch -> {
          Block<A> worker = new Block<>(type, blocks);
          return block -> {
            int to = block * blocks.outputs();
            System.arraycopy(
                worker.compute(block, signal, 0, 1, 0, length),
                0,
                result,
                to,
                (int) Math.min(blocks.outputs(), count - to));
          };
        });
    return result;
  }

  /** Starts resampling a signal that arrives in pieces. */
  public Stream<A> stream() {
    return stream(1);
  }

  /** As {@link #stream()}, for frames of interleaved channels. */
  public Stream<A> stream(int channels) {
    Shapes.requireChannels(channels);
    return new Stream<>(this, channels);
  }

  private static <A> A array(RealStorage<A> type, long length) {
    if (length > Shapes.MAX_SIZE) {
      throw new IllegalArgumentException(
          length + " samples are beyond Java's largest array; use a stream, in smaller pieces");
    }
    return type.allocate((int) length);
  }

  private synchronized BlockResampler<A> filter() {
    if (filter == null) {
      filter = chooseFilter();
    }
    return filter;
  }

  private BlockResampler<A> chooseFilter() {
    int wanted = BlockResampler.wantedOutputs(1 / ratio.value());
    if (ratio.up() == ratio.down()) {
      return new PolyphaseFilter<>(type, 1, 1, new double[] {1}, wanted);
    }
    boolean plans = Math.max(ratio.up(), ratio.down()) <= LONGEST_PERIOD;
    if (taps != null) {
      return plans
          ? new PolyphaseFilter<>(type, ratio.up(), ratio.down(), taps, wanted)
          : new TapByTapFilter<>(type, ratio, taps);
    }
    if (ratio.value() * STEEPEST < 1) {
      throw new IllegalArgumentException(
          "lowering a rate "
              + Math.round(1 / ratio.value())
              + " times takes too long a filter; do it in two steps");
    }
    return plans
        ? new PolyphaseFilter<>(type, ratio.up(), ratio.down(), ratio.lowPass(ratio.up()), wanted)
        : new InterpolatingFilter<>(type, ratio);
  }

  /** One worker's arrays for a block. */
  private static final class Block<A> {
    private final RealStorage<A> type;
    private final BlockResampler<A> blocks;
    private final A window;
    private final A out;
    private final LongConsumer filter;

    Block(RealStorage<A> type, BlockResampler<A> blocks) {
      this.type = type;
      this.blocks = blocks;
      window = type.allocate(blocks.span());
      out = type.allocate(blocks.outputs());
      filter = blocks.bind(window, out);
    }

    /**
     * Returns a block's outputs. The samples from {@code first} on lie a step apart, and all others
     * are zero.
     */
    A compute(long block, A samples, int at, int step, long first, int held) {
      type.movePadded(
          samples, at, step, held, blocks.firstSample(block) - first, window, 0, blocks.span());
      filter.accept(block);
      return out;
    }
  }

  /**
   * Resamples a signal that arrives in pieces, in bounded memory. It gives each output as soon as
   * its samples are there. Together they are those of {@link #apply}, bit for bit; so a filter that
   * is long enough for an FFT gives them in blocks. A short push costs as much as one of a few
   * thousand samples. One thread uses it at a time.
   *
   * @param <A> the array
   */
  public static final class Stream<A> {
    private final RealStorage<A> type;
    private final Ratio ratio;
    private final BlockResampler<A> blocks;
    private final Block<A> worker;
    private final int channels;
    private A frames;
    private long first;
    private int held;
    private long next;
    private boolean finished;

    private Stream(Resampler<A> resampler, int channels) {
      this.channels = channels;
      type = resampler.type;
      ratio = resampler.ratio;
      blocks = resampler.filter();
      worker = new Block<>(type, blocks);
      frames = array(type, 0);
    }

    /**
     * Takes the next frames, and returns the outputs that are ready, which may be none.
     *
     * @throws IllegalStateException after {@link #finish}, or after a push that failed
     */
    public A push(A chunk) {
      int count = Shapes.frames(type.length(chunk), channels);
      A out = array(type, (long) outputsOf(count) * channels);
      push(chunk, count, out);
      return out;
    }

    /**
     * As {@link #push(Object)}, from the first frames of one array into the start of another. Once
     * the pushes stop growing, it allocates nothing.
     *
     * @return the number of frames that were written, which is {@link #outputsOf}
     * @throws IllegalArgumentException if an array is too short; the stream is then as it was
     */
    public int push(A in, int count, A out) {
      int due = outputsOf(Math.max(0, count));
      if (count < 0
          || (long) count * channels > type.length(in)
          || (long) due * channels > type.length(out)) {
        throw new IllegalArgumentException(
            count
                + " frames of "
                + channels
                + " channels give "
                + due
                + ", but the arrays hold "
                + type.length(in)
                + " and "
                + type.length(out)
                + " samples");
      }
      close();
      append(in, count);
      write(due, out);
      finished = false;
      return due;
    }

    /** Returns how many frames the next push will give, if it has this many. */
    public int outputsOf(int count) {
      long samples = first + held + count;
      long ready = next;
      for (long most = ratio.outputsOf(samples); ready < most; ) {
        long middle = (ready + most) / 2;
        if (blocks.lastSample(middle) < samples) {
          ready = middle + 1;
        } else {
          most = middle;
        }
      }
      return Shapes.length(ready - next);
    }

    /** Ends the signal, and returns the remaining outputs. */
    public A finish() {
      close();
      int due = Shapes.length(ratio.outputsOf(first + held) - next);
      A out = array(type, (long) due * channels);
      write(due, out);
      return out;
    }

    private void close() {
      if (finished) {
        throw new IllegalStateException("this stream has finished or failed");
      }
      finished = true;
    }

    private void write(int count, A out) {
      for (int done = 0, run; done < count; done += run, next += run) {
        int within = (int) (next % blocks.outputs());
        run = Math.min(count - done, blocks.outputs() - within);
        for (int channel = 0; channel < channels; channel++) {
          A block = worker.compute(next / blocks.outputs(), frames, channel, channels, first, held);
          type.moveRows(block, within, 1, 1, out, done * channels + channel, channels, run, 1);
        }
      }
    }

    private void append(A in, int count) {
      int capacity = type.length(frames) / channels;
      if (count > capacity - held) {
        int dropped =
            (int) Math.max(0, Math.min(held, blocks.firstSample(next / blocks.outputs()) - first));
        held -= dropped;
        first += dropped;
        long needed = 2L * Math.max(held, blocks.span()) + count;
        A moved = needed > capacity ? array(type, needed * channels) : frames;
        System.arraycopy(frames, dropped * channels, moved, 0, held * channels);
        frames = moved;
      }
      System.arraycopy(in, 0, frames, held * channels, count * channels);
      held += count;
    }
  }
}
