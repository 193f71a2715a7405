package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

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
  private final Storage<A> storage;
  private final List<ChannelStream<A>> channels;
  private boolean finished;

  ConvolutionStream(Storage<A> storage, List<ChannelStream<A>> channels) {
    this.storage = storage;
    this.channels = channels;
  }

  /**
   * Takes the next samples and returns their outputs, or none if the kernel is empty.
   *
   * @throws IllegalStateException after {@link #finish}, or after a push that failed
   */
  public A push(A chunk) {
    int length = storage.length(chunk);
    if (length % channels.size() != 0 && !(chunk instanceof BitSet)) {
      throw new IllegalArgumentException(
          length + " samples are no whole frames of " + channels.size() + " channels");
    }
    return push(chunk, Shapes.ceilDiv(length, channels.size()));
  }

  /** As {@link #push(Object)}, for the first frames of an array, or a bitset that ends in zeros. */
  public A push(A chunk, int count) {
    requireOpen();
    if (count < 0
        || ((long) count * channels.size() > storage.length(chunk) && !(chunk instanceof BitSet))) {
      throw new IllegalArgumentException(
          "cannot push "
              + (long) count * channels.size()
              + " of "
              + storage.length(chunk)
              + " samples");
    }
    // This stays so if the push throws: its outputs are lost, so later ones would not join up.
    finished = true;
    A out =
        interleaved(channel -> channels.get(channel).push(samplesOf(channel, chunk, count), count));
    finished = false;
    return out;
  }

  /** Ends the signal and returns the last outputs, or none if it was empty. */
  public A finish() {
    requireOpen();
    finished = true;
    return interleaved(channel -> channels.get(channel).finish());
  }

  private void requireOpen() {
    if (finished) {
      throw new IllegalStateException("this stream has finished or failed");
    }
  }

  private A samplesOf(int channel, A frames, int count) {
    if (channels.size() == 1) {
      return frames;
    }
    A samples = storage.allocateLike(frames, count);
    storage.move(frames, channel, channels.size(), samples, 0, count);
    return samples;
  }

  private A interleaved(IntFunction<Grid<A>> outputsOf) {
    Grid<A> first = outputsOf.apply(0);
    if (channels.size() == 1) {
      return first.data();
    }
    A frames = storage.allocateLike(first.data(), Shapes.size(first.size(), channels.size()));
    for (int channel = 0; channel < channels.size(); channel++) {
      storage.moveRows(
          (channel == 0 ? first : outputsOf.apply(channel)).data(),
          0,
          1,
          1,
          frames,
          channel,
          channels.size(),
          first.size(),
          1);
    }
    return frames;
  }
}
