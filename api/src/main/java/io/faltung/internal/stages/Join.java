package io.faltung.internal.stages;

import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import java.util.List;

/**
 * Stages one after another along an axis. One that lacks the first axis is a single slice on it.
 *
 * @param <A> the array
 */
public final class Join<A> extends Stage<A> {
  private final int axis;

  /** Where each input starts on the axis, and where the last one ends. */
  private final long[] starts;

  /** Creates the stage, for a result of a shape that the inputs fill. */
  public Join(long[] shape, int axis, List<Stage<A>> inputs) {
    super(shape, inputs);
    this.axis = axis;
    starts = new long[inputs.size() + 1];
    for (int i = 0; i < inputs.size(); i++) {
      long[] own = inputs.get(i).shape;
      starts[i + 1] = starts[i] + (own.length < shape.length ? 1 : own[axis]);
    }
  }

  @Override
  protected long first(int input, int along, long from, long end) {
    return along == axis ? within(input, from) : from;
  }

  @Override
  protected long end(int input, int along, long from, long end) {
    return along == axis ? within(input, end) : end;
  }

  private long within(int input, long position) {
    return Math.max(0, Math.min(position, starts[input + 1]) - starts[input]);
  }

  @Override
  protected void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker) {
    int to = out.at;
    for (int i = 0; i < in.size(); i++) {
      Patch<A> part = in.get(i);
      if (!part.isEmpty()) {
        int lacks = out.rank() - part.rank();
        int[] strides = worker.spare(part.rank())[1];
        System.arraycopy(out.strides, lacks, strides, 0, strides.length);
        worker.storage.moveBox(part.shape, part.data, part.at, part.strides, out.data, to, strides);
        to += (lacks > 0 ? 1 : part.shape[axis]) * out.strides[axis];
      }
    }
  }
}
