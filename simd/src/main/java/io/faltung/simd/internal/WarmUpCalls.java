package io.faltung.simd.internal;

import io.faltung.core.internal.RealStorage;

/** The tiny calls with which a {@link Handover} has the JIT compile a leaf. */
final class WarmUpCalls {
  /** The vectors in a drill's run of samples. */
  static final int VECTORS = 32;

  private WarmUpCalls() {}

  /** Returns the length of such a run. It ends within a vector, as real runs do. */
  static int length(int lanes) {
    return VECTORS * lanes + 3;
  }

  static <A> Handover.Drill blocks(RealStorage<A> type, RunLeaf<A> leaf, int chain, int steps) {
    int lanes = Providers.lanes(type.bytes());
    int stride = SumProductLeaves.PITCH * lanes;
    A in = type.allocate((BlockLeaf.VECTORS + chain) * stride);
    A out = type.allocate(2 * BlockLeaf.VECTORS * lanes);
    // The listed leaf reads the most: one for each vector of each step of two blocks.
    int[] offsets = new int[2 * BlockLeaf.VECTORS * steps];
    A weights = type.allocate(chain * offsets.length);
    int loads = BlockLeaf.VECTORS + chain;
    return new Handover.Drill(
        3 * (steps * (BlockLeaf.VECTORS * chain + loads) + BlockLeaf.VECTORS),
        () -> {
          // The JIT would leave out a loop over blocks that it had never seen go round.
          leaf.accumulate(
              in, 0, stride, offsets, weights, 0, steps, out, 0, lanes, false, 2, lanes);
          leaf.accumulate(in, 0, stride, offsets, weights, 0, steps, out, 0, lanes, true, 1, 0);
        });
  }

  static <A> Handover.Drill scans(RealStorage<A> type) {
    ScanLeaves<A> leaves = Providers.chosen().scan(type);
    int length = length(leaves.lanes());
    A values = type.allocate(length);
    return new Handover.Drill(
        7 * VECTORS,
        () -> {
          leaves.countBelow(values, 0, length, 1);
          leaves.peak(values, 0, length);
          leaves.touch(values, 0, length - length % leaves.lanes());
        });
  }

  static <A> Handover.Drill transposes(RealStorage<A> type) {
    int lanes = Providers.lanes(type.bytes());
    Transposer<A> transposer = new Transposer<>(Providers.chosen().panel(type));
    int squares = VECTORS / lanes;
    int[] starts = new int[lanes];
    A runs = type.allocate(VECTORS);
    A panel = type.allocate(VECTORS * lanes);
    return new Handover.Drill(
        12 * VECTORS,
        () -> {
          transposer.intoPanel(runs, starts, panel, 0, squares);
          transposer.outOfPanel(panel, 0, runs, starts, squares);
        });
  }

  static <A> Handover.Drill sums(RealStorage<A> type) {
    SumProductLeaves<A> leaves = Providers.chosen().sumProduct(type);
    int length = length(leaves.lanes());
    A values = type.allocate(length);
    return new Handover.Drill(
        8 * VECTORS,
        () -> {
          leaves.addFour(values, 0, 0, 0, 0, values, 0, length);
          leaves.addScaled(values, 0, 1, values, 0, 0, length);
        });
  }

  static <A> Handover.Drill formula(RealStorage<A> type, Formula formula) {
    PointwiseLeaves<A> leaves = Providers.chosen().pointwise(type);
    int length = length(leaves.lanes());
    A samples = type.allocate(length);
    for (int i = 0; i < length; i++) {
      type.set(samples, i, 0.5);
    }
    PointwiseLeaves.Operands<A> runs = new PointwiseLeaves.Operands<>(samples);
    runs.out = type.allocate(length);
    runs.number = 1;
    return new Handover.Drill(
        (1 + formula.operands * formula.operands) * 2 * VECTORS,
        () -> leaves.apply(formula, runs, length));
  }
}
