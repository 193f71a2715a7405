package io.faltung.signal;

/**
 * A caller's own taps, at a ratio whose period is too long for a plan.
 *
 * @param <A> the array
 */
record TapByTapFilter<A>(Precision<A> type, Ratio ratio, double[] taps)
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
  public void compute(long block, A samples, A out) {
    double[] wide = type.widen().apply(samples);
    double[] values = new double[outputs()];
    int up = ratio.up();
    long place = (long) lead() * up + ratio.phaseOf(block * values.length) + (taps.length - 1) / 2;
    for (int i = 0; i < values.length; i++, place += ratio.down()) {
      int sample = (int) (place / up);
      for (long tap = place % up; tap < taps.length; tap += up) {
        values[i] += wide[sample--] * taps[(int) tap] * up;
      }
    }
    System.arraycopy(type.narrow().apply(values), 0, out, 0, values.length);
  }
}
