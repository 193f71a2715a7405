package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Formula;
import io.faltung.simd.internal.PointwiseLeaves;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The variance of each window along one axis, as the mean square of its samples' differences from
 * their mean. Unlike a difference of mean squares, it loses nothing to a large offset.
 *
 * @param <A> doubles or floats
 */
public final class Deviation<A> extends Stage<A> {
  private static final int PIECE = 1024;

  private final RealStorage<A> type;
  private final KernelAxis window;
  private final Edge<A> edge;

  /** Creates the stage, from the samples and the mean of each window. */
  public Deviation(
      RealStorage<A> type, Stage<A> samples, Stage<A> means, KernelAxis window, Edge<A> edge) {
    super(means.shape, List.of(samples, means));
    this.type = type;
    this.window = window;
    this.edge = edge;
  }

  @Override
  protected long first(int input, int axis, long from, long end) {
    return input == 0 && axis == window.axis() ? window.firstSample(from) : from;
  }

  @Override
  protected long end(int input, int axis, long from, long end) {
    return input == 0 && axis == window.axis() ? window.lastSample(end - 1) + 1 : end;
  }

  @Override
  protected @Nullable Edge<A> edge(int input) {
    return input == 0 ? edge : null;
  }

  @Override
  protected double cost() {
    return window.taps();
  }

  @Override
  protected void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker) {
    Patch<A> samples = in.get(0);
    Patch<A> means = in.get(1);
    int outer = Pointwise.outerAxes(in, Math.max(window.axis(), out.outerAxes()));
    int runs = Shapes.count(out.shape, outer);
    int length = out.run(outer);
    ColdStart.count(type, runs, length, 4 * window.taps());
    PointwiseLeaves<A> leaves = ColdStart.pointwise(type, Formula.DEVIATION);
    PointwiseLeaves.Operands<A> operands = worker.operands;
    operands.in.set(0, samples.data);
    operands.in.set(1, means.data);
    operands.out = out.data;
    operands.step = samples.strides[window.axis()];
    operands.number = window.taps();
    for (int run = 0; run < runs; run++) {
      for (int done = 0; done < length; done += PIECE) {
        operands.at[0] = samples.at + Shapes.offset(run, out.shape, samples.strides, outer) + done;
        operands.at[1] = means.start(run, outer) + done;
        operands.to = out.start(run, outer) + done;
        leaves.apply(Formula.DEVIATION, operands, Math.min(PIECE, length - done));
      }
    }
  }
}
