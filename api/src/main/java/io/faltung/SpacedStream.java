package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.plan.Spacing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A stream with a stride, upsampling or dilation. Each push is a window on the convolution of the
 * samples that are still within the kernel's reach.
 *
 * @param <A> the array
 */
final class SpacedStream<A> implements ChannelStream<A> {
  private static final int MOST_PLANS = 64;

  private final Convolution<A> convolution;
  private final Storage<A> storage;
  private final Grid<A> kernel;
  private final int up;
  private final int stride;
  private final int span;
  private final Map<List<Integer>, Plan<A>> plans = new HashMap<>();
  private A history;
  private int held;
  private long samples;

  /** The next output's index in the full result. */
  private long next;

  SpacedStream(Convolution<A> convolution, Grid<A> kernel, Spacing spacing, int stride) {
    this.convolution = convolution;
    this.kernel = kernel;
    this.stride = stride;
    storage = convolution.domain().storage();
    up = spacing.upsample()[0];
    span = Shapes.length(Spacing.span(kernel.shape(), spacing.dilation())[0]);
    history = storage.allocateLike(kernel.data(), 0);
  }

  @Override
  public Grid<A> push(A chunk, int count) {
    // One more sample than the taps reach, so that no window starts before the history.
    int kept = Math.min(held, span / up + 2);
    A joined = storage.allocateLike(chunk, Shapes.length((long) kept + count));
    storage.move(history, held - kept, 1, joined, 0, kept);
    storage.move(chunk, 0, 1, joined, kept, count);
    history = joined;
    held = kept + count;
    samples += count;
    return upTo(Math.min(up, span));
  }

  @Override
  public Grid<A> finish() {
    return upTo(span);
  }

  /** Returns the outputs that lie less than this far past the last sample. */
  private Grid<A> upTo(int beyond) {
    long length = (samples - 1) * up + beyond - next;
    if (samples == 0 || span == 0 || length <= 0) {
      return Grid.of(storage.allocateLike(history, 0), 0);
    }
    int start = Shapes.length(next - (samples - held) * up);
    if (plans.size() == MOST_PLANS) {
      plans.clear();
    }
    Plan<A> plan =
        plans.computeIfAbsent(
            List.of(held, start, Shapes.length(length)),
            key ->
                convolution.window(new int[] {start}, new int[] {(int) length}).plan(kernel, held));
    next += (long) plan.outputShape()[0] * stride;
    return Grid.of(plan.apply(history), plan.outputShape());
  }
}
