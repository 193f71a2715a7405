package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Formula;
import io.faltung.simd.internal.PointwiseLeaves;
import java.util.List;

/**
 * The eigenvalues of symmetric 3 × 3 matrices, greatest first, along a new first axis. Their error
 * is a few roundings of the largest entry, even where two are equal.
 *
 * @param <A> doubles or floats
 */
public final class Eigenvalues<A> extends Stage<A> {
  /** The numbers in between stay in the first-level cache for runs this long. */
  private static final int PIECE = 272;

  /** Where those numbers lie: the traceless part, its mean and scale, the angle, and the roots. */
  private static final int MEAN = 6 * PIECE;

  private static final int SCALE = 7 * PIECE;
  private static final int ANGLE = 8 * PIECE;
  private static final int ROOTS = 10 * PIECE;

  private static final int COST = 40;

  private final RealStorage<A> type;

  /** Creates the stage, from the six entries of the upper triangle, row by row. */
  public Eigenvalues(RealStorage<A> type, long[] shape, List<Stage<A>> entries) {
    super(shape, entries);
    this.type = type;
  }

  @Override
  protected long first(int input, int axis, long from, long end) {
    return axis == 0 ? 0 : from;
  }

  @Override
  protected long end(int input, int axis, long from, long end) {
    return axis == 0 ? 1 : end;
  }

  @Override
  protected double cost() {
    return COST / 3.0;
  }

  @Override
  protected void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker) {
    Patch<A> any = in.get(0);
    int outer = Pointwise.outerAxes(in, Math.max(0, out.outerAxes() - 1));
    int runs = Shapes.count(any.shape, outer);
    int length = any.run(outer);
    ColdStart.count(type, runs, length, 4 * COST);
    A between = worker.between(ROOTS + 3 * PIECE);
    int base = worker.alignedBetween();
    PointwiseLeaves.Operands<A> operands = worker.operands;
    for (int run = 0; run < runs; run++) {
      for (int done = 0; done < length; done += PIECE) {
        int count = Math.min(PIECE, length - done);
        for (int entry = 0; entry < in.size(); entry++) {
          operands.in.set(entry, in.get(entry).data);
          operands.at[entry] = in.get(entry).start(run, outer) + done;
        }
        solve(operands, between, base, count);
        type.moveRows(
            between,
            base + ROOTS + (int) out.from[0] * PIECE,
            PIECE,
            1,
            out.data,
            out.start(run, outer + 1) + done,
            out.strides[0],
            out.shape[0],
            count);
      }
    }
  }

  private void solve(PointwiseLeaves.Operands<A> operands, A between, int base, int count) {
    operands.out = between;
    operands.step = PIECE;
    apply(Formula.EIGEN_NORMALIZE, operands, base, count);
    for (int entry = 0; entry < inputs.size(); entry++) {
      operands.in.set(entry, between);
      operands.at[entry] = base + entry * PIECE;
    }
    apply(Formula.EIGEN_ANGLE, operands, base + ANGLE, count);
    operands.at[0] = base + ANGLE;
    operands.at[1] = base + ANGLE + PIECE;
    operands.at[2] = base + MEAN;
    operands.at[3] = base + SCALE;
    apply(Formula.EIGEN_ROOTS, operands, base + ROOTS, count);
  }

  private void apply(Formula formula, PointwiseLeaves.Operands<A> operands, int to, int count) {
    operands.to = to;
    ColdStart.pointwise(type, formula).apply(formula, operands, count);
  }
}
