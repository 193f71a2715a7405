package io.faltung.internal.stream;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.direct.RunSums;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.plan.Approach;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stream's sums by finite real taps, straight from its history, with no plan. Frames that follow
 * one another are one run of numbers, so vectors are full whether a push is long or its frames are
 * wide.
 */
final class DirectFrames<A> {
  /** Up to this many terms for each sample, no FFT is much quicker. */
  private static final int SHORT = 160;

  /** Up to this many multiply-adds of vectors, a plan costs more than it could save. */
  private static final int FEW_VECTORS = 1 << 16;

  private static final int MOST_TAPS = 1 << 15;

  /** Each output of a period looks through all the taps for its own, once. */
  private static final int MOST_SORTED = 1 << 26;

  /**
   * Under a longer period, each phase has few of a push's outputs, and a plan is quicker for more
   * than this many periods.
   */
  private static final int SHORT_PERIOD = 8;

  /** The numbers of a run, which stay in the first-level cache. */
  private static final int RUN = 512;

  private final RealStorage<A> type;
  private final StreamFilter<A> filter;

  private final List<Phase<A>> phases = new ArrayList<>();

  /** The numbers in a frame. */
  private final int width;

  private final int period;
  private final int advance;
  private final int framesInRun;
  private final int farthest;
  private final int pitch;

  /**
   * The taps that an output meets, and where their samples lie from the farthest: in the history,
   * and in planes.
   */
  private record Phase<A>(A weights, int[] offsets, int[] inPlanes) {}

  /** Returns the sums of a filter, or null if it is unfit. */
  static <A> @Nullable DirectFrames<A> of(StreamFilter<A> filter, int channels) {
    RealStorage<A> type = filter.domain().numbers();
    int parts = filter.domain().storage().parts();
    boolean fit =
        type != null
            && filter.span() / filter.up() <= MOST_TAPS
            && (long) filter.period() * filter.taps() <= MOST_SORTED
            && filter.stride() <= MOST_TAPS
            && (filter.approach() == Approach.AUTO || filter.approach() == Approach.DIRECT)
            && IntStream.range(0, parts * filter.taps())
                .allMatch(
                    i ->
                        i % parts == 0
                            ? Double.isFinite(type.get(filter.kernel(), i))
                            : type.get(filter.kernel(), i) == 0);
    return fit ? new DirectFrames<>(Objects.requireNonNull(type), filter, parts, channels) : null;
  }

  private DirectFrames(RealStorage<A> type, StreamFilter<A> filter, int parts, int channels) {
    this.type = type;
    this.filter = filter;
    width = Shapes.size(parts, channels);
    period = filter.period();
    advance = filter.advance();
    framesInRun = advance > 1 && 2 * width >= slack() ? 1 : Math.max(1, RUN / width);
    farthest = (filter.span() - 1) / filter.up();
    pitch = Shapes.size(framesInRun + farthest / advance, width);
    for (long output = 0; output < period; output++) {
      int phase = (int) (output * filter.stride() % filter.up());
      int[] taps =
          IntStream.range(0, filter.taps())
              .filter(tap -> tap * filter.dilation() % filter.up() == phase)
              .toArray();
      int[] frames =
          Arrays.stream(taps)
              .map(tap -> farthest - tap * filter.dilation() / filter.up())
              .toArray();
      phases.add(
          new Phase<>(
              type.picked(filter.kernel(), Arrays.stream(taps).map(tap -> parts * tap).toArray()),
              Arrays.stream(frames).map(frame -> frame * width).toArray(),
              Arrays.stream(frames)
                  .map(frame -> frame % advance * pitch + frame / advance * width)
                  .toArray()));
    }
  }

  /** Returns how far past its last frame a history may be read. */
  int slack() {
    return RunSums.of(type).slack();
  }

  /**
   * Computes frames of outputs, or tells that a plan would be quicker.
   *
   * @param position the first one's index in the history's full result
   * @param first its number in the stream
   * @param to where it goes, in elements
   */
  boolean sum(A history, long position, long first, int count, A out, int to) {
    int terms = filter.taps() / filter.up();
    boolean isLong =
        terms > (long) SHORT * advance
            && (double) count * width * terms > (double) FEW_VECTORS * Stencil.lanes(type);
    if (isLong || Math.min(period, count / period) > SHORT_PERIOD) {
      return false;
    }
    int at = to * filter.domain().storage().parts();
    try (Scratch scratch = Scratch.take()) {
      for (int start = 0; start < count; start += framesInRun * period) {
        Workers.checkInterrupt();
        for (int output = start; output < Math.min(count, start + period); output++) {
          int frames = Math.min(framesInRun, Shapes.ceilDiv(count - output, period));
          int oldest =
              (int) ((position + (long) output * filter.stride()) / filter.up()) - farthest;
          A sums =
              run(
                  phases.get((int) ((first + output) % period)),
                  history,
                  oldest * width,
                  frames,
                  scratch);
          type.moveRows(sums, 0, width, 1, out, at + output * width, period * width, frames, width);
        }
      }
    }
    return true;
  }

  /**
   * Under a stride, frames are first dealt into planes, in each of which a tap's samples follow one
   * another.
   */
  private A run(Phase<A> phase, A history, int at, int frames, Scratch scratch) {
    A sums = scratch.get(Slot.SWEEP, type, framesInRun * width + slack());
    if (advance == 1 || frames == 1) {
      RunSums.of(type)
          .sum(history, at, phase.offsets, phase.weights, sums, 0, frames * width, scratch);
      return sums;
    }
    int used = Math.min(advance, farthest + 1);
    A planes = scratch.get(Slot.PATCH, type, used * pitch + slack());
    for (int plane = 0; plane < used; plane++) {
      type.moveRows(
          history,
          at + plane * width,
          advance * width,
          1,
          planes,
          plane * pitch,
          width,
          frames + (farthest - plane) / advance,
          width);
    }
    RunSums.of(type)
        .sum(planes, 0, phase.inPlanes, phase.weights, sums, 0, frames * width, scratch);
    return sums;
  }
}
