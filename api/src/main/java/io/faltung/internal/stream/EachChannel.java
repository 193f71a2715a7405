package io.faltung.internal.stream;

import io.faltung.core.internal.Storage;
import java.util.List;

/** Frames of several channels, through a stream for each. */
final class EachChannel<A> implements FrameStream<A> {
  private final StreamFilter<A> filter;
  private final List<FrameStream<A>> channels;
  private final Storage<A> storage;
  private final Growing<A> samples;
  private final Growing<A> outputs;
  private long time;

  EachChannel(StreamFilter<A> filter, List<FrameStream<A>> channels) {
    this.filter = filter;
    this.channels = channels;
    storage = filter.domain().storage();
    samples = new Growing<>(filter);
    outputs = new Growing<>(filter);
  }

  @Override
  public void push(A in, int count, A out) {
    int due = filter.due(time, count);
    for (int channel = 0; channel < channels.size(); channel++) {
      storage.move(in, channel, channels.size(), samples.atLeast(count), 0, count);
      channels.get(channel).push(samples.atLeast(count), count, outputs.atLeast(due));
      interleave(channel, due, out);
    }
    time += count;
  }

  @Override
  public void finish(A out) {
    int due = filter.tail(time);
    for (int channel = 0; channel < channels.size(); channel++) {
      channels.get(channel).finish(outputs.atLeast(due));
      interleave(channel, due, out);
    }
  }

  private void interleave(int channel, int count, A out) {
    storage.moveRows(outputs.atLeast(count), 0, 1, 1, out, channel, channels.size(), count, 1);
  }
}
