package io.faltung.internal.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A box of another stage's output.
 *
 * @param <A> the array
 */
public final class Copy<A> extends Stage<A> {
  private final long[] corner;
  private final @Nullable Edge<A> edge;

  /** Creates the box that starts at a corner. With an edge, it may reach outside the input. */
  public Copy(Stage<A> input, long[] corner, long[] shape, @Nullable Edge<A> edge) {
    super(shape, List.of(input));
    this.corner = corner;
    this.edge = edge;
  }

  @Override
  protected long first(int input, int axis, long from, long end) {
    return from + corner[axis];
  }

  @Override
  protected long end(int input, int axis, long from, long end) {
    return end + corner[axis];
  }

  @Override
  protected @Nullable Edge<A> edge(int input) {
    return edge;
  }

  @Override
  protected void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker) {
    Patch<A> samples = in.get(0);
    worker.storage.moveBox(
        out.shape, samples.data, samples.at, samples.strides, out.data, out.at, out.strides);
  }
}
