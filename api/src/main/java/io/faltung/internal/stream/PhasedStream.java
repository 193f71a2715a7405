package io.faltung.internal.stream;

import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import java.util.ArrayList;
import java.util.List;

/**
 * One channel through a long kernel, with a stride or upsampling. Each output of a period meets
 * taps of its own. Those make a {@link PartitionedStream} at the rate of the samples, of whose
 * outputs some are kept.
 */
final class PhasedStream<A> implements FrameStream<A> {
  /** A partitioned FFT takes about as long for each sample as this many terms. */
  private static final int TERMS = 1024;

  private final StreamFilter<A> filter;
  private final List<PartitionedStream<A>> phases = new ArrayList<>();
  private final Growing<A> sums;
  private long time;

  /** Tells whether a filter is long enough for partitions, and its semiring has them. */
  static boolean pays(StreamFilter<?> filter) {
    return filter.domain().adder() != null
        && filter.dilation() == 1
        && (filter.approach() == Approach.AUTO || filter.approach() == Approach.FFT)
        && filter.taps() / filter.up()
            >= Math.max(PartitionedStream.FEWEST_TAPS, (long) TERMS * filter.advance());
  }

  PhasedStream(StreamFilter<A> filter) {
    this.filter = filter;

    sums = new Growing<>(filter);
    for (long output = 0; output < filter.period(); output++) {
      int first = (int) (output * filter.stride() % filter.up());
      int taps = Shapes.ceilDiv(filter.taps() - first, filter.up());
      phases.add(
          new PartitionedStream<>(filter.part(first, filter.up(), taps, filter.tolerance())));
    }
  }

  @Override
  public void push(A in, int count, A out) {
    for (int phase = 0; phase < phases.size(); phase++) {
      phases.get(phase).push(in, count, sums.atLeast(count));
      keep(phase, filter.settled(time + count), out);
    }
    time += count;
  }

  @Override
  public void finish(A out) {
    for (int phase = 0; phase < phases.size(); phase++) {
      phases.get(phase).finish(sums.atLeast(filter.taps() / filter.up()));
      keep(phase, filter.outputs(time), out);
    }
  }

  /** Moves a phase's share of the outputs that are due to their places. */
  private void keep(int phase, long end, A out) {
    long next = filter.settled(time);
    long first = next + Math.floorMod(phase - next, phases.size());
    if (first < end) {
      filter
          .domain()
          .storage()
          .moveRows(
              sums.atLeast(0),
              (int) (first * filter.stride() / filter.up() - time),
              filter.advance(),
              1,
              out,
              (int) (first - next),
              phases.size(),
              Shapes.ceilDiv((int) (end - first), phases.size()),
              1);
    }
  }
}
