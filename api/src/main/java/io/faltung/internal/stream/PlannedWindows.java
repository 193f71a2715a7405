package io.faltung.internal.stream;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A stream's plans, one for each size of push that it has met lately. Each is bound to arrays of
 * its own.
 */
final class PlannedWindows<A> {
  private static final int MOST_PLANS = 64;

  /** Older plans are dropped once all hold more elements than this, and over twice the newest's. */
  private static final int MOST_ELEMENTS = 1 << 18;

  private final StreamFilter<A> filter;
  private final Storage<A> storage;
  private final int channels;
  private final List<Window<A>> windows = new ArrayList<>();
  private long elements;

  private record Window<A>(int frames, int start, int count, A samples, A out, Runnable job) {}

  PlannedWindows(StreamFilter<A> filter, int channels) {
    this.filter = filter;
    this.channels = channels;
    storage = filter.domain().storage();
  }

  /**
   * Returns some outputs, in an array that is good until the next call.
   *
   * @param first the first of the history's frames that they read
   * @param start the first output's index in the full result of those frames
   */
  A compute(A history, int first, int frames, int start, int count) {
    Window<A> window = window(history, frames, start, count);
    storage.move(history, first * channels, 1, window.samples, 0, frames * channels);
    if (window.out instanceof BitSet bits) {
      bits.clear();
    }
    window.job.run();
    return window.out;
  }

  private Window<A> window(A like, int frames, int start, int count) {
    for (int i = windows.size() - 1; i >= 0; i--) {
      Window<A> window = windows.get(i);
      if (window.frames == frames && window.start == start && window.count == count) {
        return window;
      }
    }
    long own = ((long) frames + count) * channels;
    if (windows.size() == MOST_PLANS || elements > Math.max(MOST_ELEMENTS, 2 * own)) {
      windows.clear();
      elements = 0;
    }
    A samples = storage.allocateLike(like, Shapes.size(frames, channels));
    A out = storage.allocateLike(like, Shapes.size(count, channels));
    Window<A> window =
        new Window<>(
            frames,
            start,
            count,
            samples,
            out,
            filter.plan(frames, channels, start, count).bind(samples, out));
    windows.add(window);
    elements += own;
    return window;
  }
}
