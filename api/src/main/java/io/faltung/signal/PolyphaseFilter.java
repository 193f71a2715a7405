package io.faltung.signal;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.registry.Domains;
import io.faltung.internal.stream.StreamFilter;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Upsampling, a filter and a stride, as one plan of the library.
 *
 * @param <A> the array
 */
final class PolyphaseFilter<A> implements BlockResampler<A> {
  /**
   * Up to this many taps at the lower rate, sums are direct, so that later samples of a block
   * cannot change an output's bits.
   */
  private static final int MOST_DIRECT = 1000;

  private final PreparedJob<A> plan;
  private final int outputs;
  private final int span;
  private final long advance;
  private final Ratio ratio;
  private final int centre;

  /** Whether outputs can be had before their block is complete. */
  final boolean isDirect;

  /** The samples that a block reads before its first output's own. */
  final int lead;

  /**
   * Plans for at least this many outputs a block. The taps have unit gain at the upsampled rate.
   */
  PolyphaseFilter(RealStorage<A> type, int up, int down, double[] taps, int wanted) {
    // Whole register blocks are eight periods long.
    int grain = up * (up <= wanted ? 8 : 1);
    outputs = (wanted + grain - 1) / grain * grain;
    ratio = new Ratio(up, down);
    isDirect = taps.length / Math.max(up, down) <= MOST_DIRECT;
    centre = (taps.length - 1) / 2;
    advance = (long) outputs / up * down;
    lead = (taps.length / 2 + up - 1) / up;
    int start = centre + lead * up;
    int length = Math.toIntExact((outputs - 1L) * down + 1);
    span = Math.addExact(start, length) / up + 2;
    A scaled = type.narrowed(Arrays.stream(taps).map(tap -> tap * up).toArray());
    Domain<A> sums = Domains.reals(type, Arithmetic.SUM_PRODUCT);
    plan =
        new StreamFilter<>(
                sums,
                scaled,
                taps.length,
                1,
                up,
                down,
                isDirect ? Approach.DIRECT : Approach.AUTO,
                1,
                0)
            .plan(span, 1, start, outputs);
  }

  @Override
  public int outputs() {
    return outputs;
  }

  @Override
  public int span() {
    return span;
  }

  @Override
  public long firstSample(long block) {
    return block * advance - lead;
  }

  @Override
  public LongConsumer bind(A samples, A out) {
    Runnable job = plan.bind(samples, out);
    return block -> job.run();
  }

  @Override
  public long lastSample(long output) {
    return isDirect ? ratio.lastSample(output, centre) : lastOfBlock(output);
  }
}
