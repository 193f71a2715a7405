package io.faltung.internal.stages;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A caller's function of each value.
 *
 * @param <A> doubles or floats
 */
public final class Mapped<A> extends Stage<A> {
  private static final int PIECE = 1024;

  private final RealStorage<A> type;
  private final DoubleUnaryOperator function;

  /** Creates the stage. */
  public Mapped(RealStorage<A> type, Stage<A> input, DoubleUnaryOperator function) {
    super(input.shape, List.of(input));
    this.type = type;
    this.function = function;
  }

  @Override
  protected double cost() {
    return 16;
  }

  @Override
  protected void compute(List<Patch<A>> inputs, Patch<A> out, Worker<A> worker) {
    Patch<A> in = inputs.get(0);
    int outer = Math.max(in.outerAxes(), out.outerAxes());
    double[] values = worker.scratch.get(Slot.LEAF, DoubleStorage.INSTANCE, PIECE);
    for (int run = 0, runs = Shapes.count(out.shape, outer), length = out.run(outer);
        run < runs;
        run++) {
      for (int done = 0; done < length; done += PIECE) {
        int count = Math.min(PIECE, length - done);
        type.widen(in.data, in.start(run, outer) + done, 1, values, 0, count);
        for (int i = 0; i < count; i++) {
          values[i] = function.applyAsDouble(values[i]);
        }
        type.narrow(values, 0, 1, out.data, out.start(run, outer) + done, count);
      }
    }
  }
}
