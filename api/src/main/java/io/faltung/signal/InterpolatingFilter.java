package io.faltung.signal;

import io.faltung.core.internal.RealStorage;
import java.util.function.LongConsumer;

/**
 * For rates with no small ratio, whose exact filter would have millions of taps. The signal is
 * filtered onto a grid at least eight times as fine as the lower rate, and Lagrange's polynomial
 * through eight points of that gives each output, to −130 dB.
 *
 * @param <A> the array
 */
final class InterpolatingFilter<A> implements BlockResampler<A> {
  private static final int OVERSAMPLING = 8;
  private static final int POINTS = 8;

  /** The reciprocals of the products of each point's distances to the others. */
  private static final double[] WEIGHTS = {
    -1 / 5040.0, 1 / 720.0, -1 / 240.0, 1 / 144.0, -1 / 144.0, 1 / 240.0, -1 / 720.0, 1 / 5040.0
  };

  private final RealStorage<A> type;
  private final Ratio ratio;
  private final int outputs;

  /** The fine grid has {@code up} points for each {@code down} samples; one of the two is 1. */
  private final int up;

  private final int down;
  private final PolyphaseFilter<A> fine;

  InterpolatingFilter(RealStorage<A> type, Ratio ratio) {
    this.type = type;
    this.ratio = ratio;
    double wanted = OVERSAMPLING * Math.min(1, ratio.value());
    up = (int) Math.ceil(wanted);
    down = (int) Math.max(1, 1 / wanted);
    outputs = BlockResampler.wantedOutputs(1 / ratio.value());
    int points = (int) (outputs / ratio.value() * up / down) + (POINTS + 2) * (up + 1);
    fine = new PolyphaseFilter<>(type, up, down, ratio.lowPass(up), points);
  }

  @Override
  public int outputs() {
    return outputs;
  }

  @Override
  public int span() {
    return fine.span();
  }

  @Override
  public long firstSample(long block) {
    return gridStart(block) - fine.lead;
  }

  /** Returns the sample on which a block's fine grid starts. */
  private long gridStart(long block) {
    return ratio.sampleOf(block * outputs) - (long) POINTS / 2 * down;
  }

  @Override
  public LongConsumer bind(A samples, A out) {
    A grid = type.allocate(fine.outputs());
    return fine.bind(samples, grid).andThen(block -> interpolate(block, grid, out));
  }

  private void interpolate(long block, A grid, A out) {

    double first =
        (double) (ratio.sampleOf(block * outputs) - gridStart(block))
            + (double) ratio.phaseOf(block * outputs) / ratio.up();
    for (int i = 0; i < outputs; i++) {
      double place = (first + i / ratio.value()) * up / down;
      int corner = (int) place - POINTS / 2 + 1;
      double sum = 0;
      double distances = 1;
      for (int point = 0; point < POINTS; point++) {
        double distance = place - (corner + point);
        sum = sum * distance + distances * WEIGHTS[point] * type.get(grid, corner + point);
        distances *= distance;
      }
      type.set(out, i, sum);
    }
  }

  @Override
  public long lastSample(long output) {
    return fine.isDirect
        ? ratio.sampleOf(output) + 2 + (long) POINTS / 2 * down / up + fine.lead
        : lastOfBlock(output);
  }
}
