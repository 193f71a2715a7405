package io.faltung.signal;

import io.faltung.core.internal.Workers;
import java.lang.reflect.Array;
import java.util.Arrays;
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

  private final Precision<A> type;
  private final Ratio ratio;
  private final double @Nullable [] taps;
  private final int threads;
  private @Nullable BlockResampler<A> filter;

  private Resampler(Precision<A> type, Ratio ratio, double @Nullable [] taps, int threads) {
    this.type = type;
    this.ratio = ratio;
    this.taps = taps;
    this.threads = threads;
  }

  /** Returns a resampler of floats between two rates above zero. */
  public static Resampler<float[]> ofFloats(int fromRate, int toRate) {
    return new Resampler<>(Precision.FLOATS, Ratio.of(fromRate, toRate), null, Workers.CORES);
  }

  /** Returns a resampler of doubles between two rates above zero. */
  public static Resampler<double[]> ofDoubles(int fromRate, int toRate) {
    return new Resampler<>(Precision.DOUBLES, Ratio.of(fromRate, toRate), null, Workers.CORES);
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
    int length = Array.getLength(signal);
    return compute(signal, 0, length, 0, ratio.outputsOf(length));
  }

  /** Starts resampling a signal that arrives in pieces. */
  public Stream<A> stream() {
    return new Stream<>(this);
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

  /** Returns the outputs from the start of a block on, given the samples from {@code first} on. */
  private A compute(A samples, long first, int held, long firstBlock, long count) {
    A result = type.array(count);
    BlockResampler<A> blocks = filter();
    int all = (int) ((count + blocks.outputs() - 1) / blocks.outputs());
    Workers.share(
        all,
        Math.max(1, Math.min(threads, all / THREAD_SHARE)),
        scratch -> {
          A window = type.array(blocks.span());
          A out = type.array(blocks.outputs());
          return block -> {
            long from = blocks.firstSample(firstBlock + block) - first;
            int start = (int) Math.max(0, from);
            int inside = (int) Math.min(held, from + blocks.span()) - start;
            A padded = inside == blocks.span() ? window : type.array(blocks.span());
            System.arraycopy(
                samples, Math.min(start, held), padded, (int) (start - from), Math.max(0, inside));
            blocks.compute(firstBlock + block, padded, out);
            int to = block * blocks.outputs();
            System.arraycopy(out, 0, result, to, (int) Math.min(blocks.outputs(), count - to));
          };
        });
    return result;
  }

  /**
   * Resamples a signal that arrives in pieces, in bounded memory. Its outputs together are those of
   * {@link #apply}, bit for bit. They come in blocks of a few thousand. One thread uses it at a
   * time.
   *
   * @param <A> the array
   */
  public static final class Stream<A> {
    private final Resampler<A> resampler;
    private final BlockResampler<A> blocks;
    private A samples;
    private long first;
    private int held;
    private long nextBlock;
    private boolean finished;

    private Stream(Resampler<A> resampler) {
      this.resampler = resampler;
      blocks = resampler.filter();
      samples = resampler.type.array(0);
    }

    /**
     * Takes the next samples, and returns the outputs that are ready, which may be none.
     *
     * @throws IllegalStateException after {@link #finish}, or after a push that failed
     */
    public A push(A chunk) {
      close();
      append(chunk);
      long end = nextBlock;
      while (blocks.firstSample(end) + blocks.span() <= first + held
          && (end + 1) * blocks.outputs() <= resampler.ratio.outputsOf(first + held)) {
        end++;
      }
      A out =
          resampler.compute(samples, first, held, nextBlock, (end - nextBlock) * blocks.outputs());
      nextBlock = end;
      finished = false;
      return out;
    }

    /** Ends the signal, and returns the remaining outputs. */
    public A finish() {
      close();
      return resampler.compute(
          samples,
          first,
          held,
          nextBlock,
          resampler.ratio.outputsOf(first + held) - nextBlock * blocks.outputs());
    }

    private void close() {
      if (finished) {
        throw new IllegalStateException("this stream has finished or failed");
      }
      finished = true;
    }

    private void append(A chunk) {
      int count = Array.getLength(chunk);
      if (count > Array.getLength(samples) - held) {
        int dropped = (int) Math.max(0, Math.min(held, blocks.firstSample(nextBlock) - first));
        held -= dropped;
        first += dropped;
        A larger = resampler.type.array(2L * held + count);
        System.arraycopy(samples, dropped, larger, 0, held);
        samples = larger;
      }
      System.arraycopy(chunk, 0, samples, held, count);
      held += count;
    }
  }
}
