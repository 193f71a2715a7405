package io.faltung;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.stream.FrameStream;
import io.faltung.internal.stream.StreamFilter;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A full convolution whose signal arrives in pieces of any size.
 *
 * <pre>{@code
 * ConvolutionStream<int[]> sums = Convolution.ofInts().stream(new int[] {1, 1});
 * System.out.println(Arrays.toString(sums.push(new int[] {1, 2}))); // [1, 3]
 * System.out.println(Arrays.toString(sums.finish())); // [2]
 * }</pre>
 *
 * <p>A push returns every output that its samples settle, with no delay: as many as it was given,
 * unless there is a stride or upsampling. {@link #finish} returns the tail. Channels are
 * interleaved. Memory depends on the kernel and the pieces alone. One thread uses a stream at a
 * time. A push may take far longer than the mean; {@link LiveConvolution} is for real time.
 *
 * @param <A> the array
 */
public final class ConvolutionStream<A> {
  private final StreamFilter<A> filter;
  private final Storage<A> storage;
  private final int channels;

  /** Null if the kernel is empty, so that there is no output. */
  private final @Nullable FrameStream<A> frames;

  private A like;
  private long time;
  private boolean finished;

  ConvolutionStream(StreamFilter<A> filter, int channels) {
    this.filter = filter;
    this.channels = channels;
    storage = filter.domain().storage();
    like = filter.kernel();
    frames = filter.taps() == 0 ? null : FrameStream.of(filter, channels);
  }

  /**
   * Takes the next samples and returns their outputs, or none if the kernel is empty.
   *
   * @throws IllegalStateException after {@link #finish}, or after a push that failed
   */
  public A push(A chunk) {
    int length = storage.length(chunk);
    return push(
        chunk,
        chunk instanceof BitSet
            ? Shapes.ceilDiv(length, channels)
            : Shapes.frames(length, channels));
  }

  /** As {@link #push(Object)}, for the first frames of an array, or a bitset that ends in zeros. */
  public A push(A chunk, int count) {
    requireFrames(chunk, count);
    A out = storage.allocateLike(chunk, Shapes.size(outputsOf(count), channels));
    push(chunk, count, out);
    return out;
  }

  /**
   * As {@link #push(Object, int)}, into the start of an array. On primitive arrays it allocates
   * nothing, once the stream has met a push of that size. A few small objects are still made by a
   * push that is long enough to share between threads, by an exact transform or an FFT's repair,
   * and for spaced or sparse taps that are long or not real.
   *
   * @return the number of frames that were written, which is {@link #outputsOf}
   * @throws IllegalArgumentException if they would not fit, or the two arrays are one; the stream
   *     is then as it was
   */
  public int push(A in, int count, A out) {
    requireFrames(in, count);
    int due = outputsOf(count);
    if (in == out || !holds(out, due)) {
      throw new IllegalArgumentException(
          in == out
              ? "a stream's output cannot be its input"
              : "this push gives "
                  + (long) due * channels
                  + " outputs, but their array holds "
                  + storage.length(out));
    }
    // This stays so if the push throws: its outputs are lost, so later ones would not join up.
    finished = true;
    if (frames != null) {
      frames.push(in, count, out);
    }
    like = storage.isPrimitive() ? like : storage.allocateLike(in, 0);
    time += count;
    finished = false;
    return due;
  }

  /** Returns how many frames the next push will give, if it has this many. */
  public int outputsOf(int count) {
    return filter.due(time, count);
  }

  /** Ends the signal and returns the last outputs, or none if it was empty. */
  public A finish() {
    requireOpen();
    finished = true;
    int due = filter.tail(time);
    A out = storage.allocateLike(like, Shapes.size(due, channels));
    if (frames != null && due > 0) {
      frames.finish(out);
    }
    return out;
  }

  private void requireOpen() {
    if (finished) {
      throw new IllegalStateException("this stream has finished or failed");
    }
  }

  private void requireFrames(A chunk, int count) {
    requireOpen();
    if (count < 0 || !holds(chunk, count)) {
      throw new IllegalArgumentException(
          "cannot push " + (long) count * channels + " of " + storage.length(chunk) + " samples");
    }
  }

  private boolean holds(A array, int count) {
    return array instanceof BitSet || (long) count * channels <= storage.length(array);
  }
}
