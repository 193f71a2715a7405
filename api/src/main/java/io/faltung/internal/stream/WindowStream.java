package io.faltung.internal.stream;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A stream in any semiring. Each push is a window on the convolution of the frames that are still
 * within the kernel's reach.
 */
final class WindowStream<A> implements FrameStream<A> {

  /** A longer push goes in pieces of this many samples, or of many times the kernel's reach. */
  private static final int PIECE = 1 << 16;

  private final StreamFilter<A> filter;
  private final Storage<A> storage;
  private final int channels;
  private final @Nullable DirectFrames<A> direct;
  private final PlannedWindows<A> plans;

  /** One frame more than the taps reach, so that no window starts before the history. */
  private final int reach;

  private A history;
  private int capacity;
  private int held;
  private long time;

  WindowStream(StreamFilter<A> filter, int channels) {
    this.filter = filter;
    this.channels = channels;
    storage = filter.domain().storage();
    reach = filter.span() / filter.up() + 2;
    direct = DirectFrames.of(filter, channels);
    plans = new PlannedWindows<>(filter, channels);
    // Direct sums read zeros before the signal.
    held = direct == null ? 0 : reach;
    capacity = held;
    history = storage.allocate(Shapes.size(held, channels));
  }

  @Override
  public void push(A in, int count, A out) {
    int longest = (int) Math.min(Shapes.MAX_SIZE, Math.max(PIECE / channels, 8L * reach));
    long first = filter.settled(time);
    for (int done = 0, piece; done < count; done += piece) {
      piece = Math.min(longest, count - done);
      long next = filter.settled(time);
      append(in, done, piece);
      int due = (int) (filter.settled(time) - next);
      int to = (int) (next - first) * channels;
      if (due > 0
          && (direct == null || !direct.sum(history, position(next, held), next, due, out, to))) {
        byPlan(Math.min(held, reach + piece), next, due, out, to);
      }
    }
  }

  @Override
  public void finish(A out) {
    byPlan(Math.min(held, reach), filter.settled(time), filter.tail(time), out, 0);
  }

  /** Returns an output's index in the full result of the last so many frames. */
  private long position(long output, int frames) {
    return output * filter.stride() - (time - frames) * filter.up();
  }

  private void append(A in, int from, int count) {
    if (count > capacity - held) {
      int kept = Math.min(held, reach);
      int needed = Shapes.length(2L * kept + count);
      A moved =
          needed > capacity
              ? storage.allocateLike(
                  in,
                  Shapes.length((long) needed * channels + (direct == null ? 0 : direct.slack())))
              : history;
      storage.move(history, (held - kept) * channels, 1, moved, 0, kept * channels);
      history = moved;
      capacity = Math.max(capacity, needed);
      held = kept;
    }
    storage.move(in, from * channels, 1, history, held * channels, count * channels);
    held += count;
    time += count;
  }

  private void byPlan(int frames, long first, int count, A out, int to) {
    A outputs =
        plans.compute(
            history, held - frames, frames, Shapes.length(position(first, frames)), count);
    storage.move(outputs, 0, 1, out, to, count * channels);
  }
}
