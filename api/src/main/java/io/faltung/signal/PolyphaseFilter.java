package io.faltung.signal;

import io.faltung.Method;
import io.faltung.Plan;
import io.faltung.core.Grid;
import java.util.Arrays;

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

  private final Plan<A> plan;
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
  PolyphaseFilter(Precision<A> type, int up, int down, double[] taps, int wanted) {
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
    plan =
        type.convolution()
            .threads(1)
            .method(isDirect ? Method.DIRECT : Method.AUTO)
            .upsample(up)
            .stride(down)
            .window(new int[] {start}, new int[] {length})
            .plan(
                Grid.of(
                    type.storage().narrowed(Arrays.stream(taps).map(tap -> tap * up).toArray())),
                span);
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
  public void compute(long block, A samples, A room, A out) {
    plan.apply(samples, out);
  }

  @Override
  public long lastSample(long output) {
    return isDirect ? ratio.lastSample(output, centre) : lastOfBlock(output);
  }
}
