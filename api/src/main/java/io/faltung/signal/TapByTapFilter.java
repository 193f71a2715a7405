package io.faltung.signal;

import io.faltung.core.internal.RealStorage;
import java.util.function.LongConsumer;

/**
 * A caller's own taps, at a ratio whose period is too long for a plan.
 *
 * @param <A> the array
 */
record TapByTapFilter<A>(RealStorage<A> type, Ratio ratio, double[] taps)
    implements BlockResampler<A> {
  @Override
  public int outputs() {
    return BlockResampler.wantedOutputs(1 / ratio.value());
  }

  private int lead() {
    return taps.length / 2 / ratio.up() + 1;
  }

  @Override
  public int span() {
    return Math.toIntExact(ratio.sampleOf(outputs() - 1) + 2L * lead() + 3);
  }

  @Override
  public long firstSample(long block) {
    return ratio.sampleOf(block * outputs()) - lead();
  }

  @Override
  public LongConsumer bind(A samples, A out) {
    return block -> compute(block, samples, out);
  }

  private void compute(long block, A samples, A out) {
    int up = ratio.up();
    long place = (long) lead() * up + ratio.phaseOf(block * outputs()) + (taps.length - 1) / 2;
    for (int i = 0, count = outputs(); i < count; i++, place += ratio.down()) {
      int sample = (int) (place / up);
      double sum = 0;
      for (long tap = place % up; tap < taps.length; tap += up) {
        sum += type.get(samples, sample--) * taps[(int) tap] * up;
      }
      type.set(out, i, sum);
    }
  }

  @Override
  public long lastSample(long output) {
    return ratio.lastSample(output, (taps.length - 1) / 2);
  }
}
