package io.faltung.simd.internal;

/**
 * Moves runs of numbers into a panel and back. Each run has a lane, and vector k of the panel holds
 * number k of every run. It moves whole squares of as many vectors as there are lanes, which must
 * be four or more. Each worker needs its own.
 *
 * @param <A> doubles or floats
 */
public final class Transposer<A> {
  private final PanelLeaves<A> leaves;
  private final int lanes;
  private final int[] outside = new int[4];
  private final int[] inside = new int[4];

  /** Creates one that works with these leaves. */
  public Transposer(PanelLeaves<A> leaves) {
    this.leaves = leaves;
    lanes = leaves.lanes();
  }

  /** Fills a panel from runs, given where each lane's starts. */
  public void intoPanel(A runs, int[] starts, A panel, int at, int squares) {
    for (int group = 0; group < lanes / 4; group++) {
      locate(starts, at, group);
      leaves.quartersIntoPanel(runs, outside, panel, inside, squares);
    }
    withinQuarters(panel, at, squares);
  }

  /** Undoes {@link #intoPanel}, and spoils the panel. */
  public void outOfPanel(A panel, int at, A runs, int[] starts, int squares) {
    withinQuarters(panel, at, squares);
    for (int group = 0; group < lanes / 4; group++) {
      locate(starts, at, group);
      leaves.quartersOutOfPanel(panel, inside, runs, outside, squares);
    }
  }

  private void locate(int[] starts, int at, int group) {
    for (int quarter = 0; quarter < 4; quarter++) {
      int lane = group + quarter * lanes / 4;
      outside[quarter] = starts[lane];
      inside[quarter] = at + lane * lanes;
    }
  }

  private void withinQuarters(A panel, int at, int squares) {
    if (lanes == 16) {
      leaves.transposeFours(panel, at, 4 * squares);
    } else if (lanes == 8) {
      leaves.transposePairs(panel, at, 2 * lanes, panel, at, 2 * lanes, 4 * squares);
    }
  }
}
