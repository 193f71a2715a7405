package io.faltung.signal;

import io.faltung.Plan;
import io.faltung.core.Grid;
import java.util.Arrays;

/**
 * Upsampling, a filter and a stride, as one plan of the library.
 *
 * @param <A> the array
 */
final class PolyphaseFilter<A> implements BlockResampler<A> {
  private final Plan<A> plan;
  private final int outputs;
  private final int span;
  private final long advance;

  /** The samples that a block reads before its first output's own. */
  final int lead;

  /**
   * Plans for at least this many outputs a block. The taps have unit gain at the upsampled rate.
   */
  PolyphaseFilter(Precision<A> type, int up, int down, double[] taps, int wanted) {
    // Whole register blocks are eight periods long.
    int grain = up * (up <= wanted ? 8 : 1);
    outputs = (wanted + grain - 1) / grain * grain;
    advance = (long) outputs / up * down;
    lead = (taps.length / 2 + up - 1) / up;
    int start = (taps.length - 1) / 2 + lead * up;
    int length = Math.toIntExact((outputs - 1L) * down + 1);
    span = Math.addExact(start, length) / up + 2;
    plan =
        type.convolution()
            .threads(1)
            .upsample(up)
            .stride(down)
            .window(new int[] {start}, new int[] {length})
            .plan(
                Grid.of(type.narrow().apply(Arrays.stream(taps).map(tap -> tap * up).toArray())),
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
  public void compute(long block, A samples, A out) {
    plan.apply(samples, out);
  }
}
