package io.faltung.internal.stream;

import java.util.List;
import java.util.stream.Stream;

/**
 * Convolves frames of interleaved channels as they arrive. The caller knows from the {@link
 * StreamFilter} how many outputs are due.
 *
 * @param <A> the array
 */
public interface FrameStream<A> {
  /**
   * Takes the first frames of an array, and writes the outputs that they settle to the start of
   * another.
   */
  void push(A in, int count, A out);

  /** Writes the remaining outputs, of which there is at least one. */
  void finish(A out);

  /** Returns the way that suits a filter, which has at least one tap. */
  static <A> FrameStream<A> of(StreamFilter<A> filter, int channels) {
    if (!PhasedStream.pays(filter)) {
      return new WindowStream<>(filter, channels);
    }
    boolean adjacent = filter.up() == 1 && filter.stride() == 1;
    List<FrameStream<A>> each =
        Stream.<FrameStream<A>>generate(
                () -> adjacent ? new PartitionedStream<>(filter) : new PhasedStream<>(filter))
            .limit(channels)
            .toList();
    return channels == 1 ? each.get(0) : new EachChannel<>(filter, each);
  }
}
