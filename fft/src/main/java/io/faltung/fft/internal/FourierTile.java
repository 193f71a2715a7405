package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums of products by FFT, in which every output is accurate beside the sum of its own terms'
 * magnitudes.
 *
 * <p>A transform errs at every output by up to 8ε times the block's scale: its greatest sample
 * times the sum of the taps' magnitudes. {@link BlockLevel} clears even data at once, and data that
 * is even but for a few {@link Outliers}. Otherwise {@link UncertainOutputs} marks the outputs
 * whose terms may be too small beside that scale, and {@code Repair} does those again. Floats have
 * few digits to spare, so a block of them that is not even is done in doubles.
 *
 * <p>A job may have several inputs and outputs. Each output is then the sum of each input's
 * convolution with a kernel.
 *
 * @param <A> doubles or floats
 */
public final class FourierTile<A> {
  private final RealStorage<A> type;
  private final Blocks blocks;
  private final List<List<A>> kernels;
  private final BlockFilter<A, A> own;
  private @Nullable BlockFilter<A, double[]> inDoubles;

  /**
   * Transforms the kernels, once.
   *
   * @param kernels for each output, a kernel for each input
   */
  public FourierTile(RealStorage<A> type, Blocks blocks, List<List<A>> kernels) {
    this.type = type;
    this.blocks = blocks;
    this.kernels = kernels;
    own = new BlockFilter<>(type, type, type, type, blocks, kernels);
  }

  /**
   * Returns what convolves a tile of a signal for each input, and stores it in a sink for each
   * output.
   */
  public TileKernel<A> kernel(List<Signal<A>> inputs, List<Sink<A>> outputs) {
    return tile -> {
      Worker<A> worker = worker(tile, inputs, outputs);
      if (!worker.own.compute()) {
        if (worker.inDoubles == null) {
          worker.inDoubles = inDoubles().new Work(tile, inputs, outputs);
        }
        worker.inDoubles.compute();
      }
    };
  }

  private static final class Worker<A> {
    final BlockFilter<A, A>.Work own;
    BlockFilter<A, double[]>.@Nullable Work inDoubles;

    Worker(BlockFilter<A, A>.Work own) {
      this.own = own;
    }
  }

  @SuppressWarnings("unchecked") // Only this method sets the state.
  private Worker<A> worker(Tile<A> tile, List<Signal<A>> inputs, List<Sink<A>> outputs) {
    if (tile.state == null) {
      tile.state = new Worker<>(own.new Work(tile, inputs, outputs));
    }
    return (Worker<A>) tile.state;
  }

  private synchronized BlockFilter<A, double[]> inDoubles() {
    if (inDoubles == null) {
      inDoubles =
          new BlockFilter<>(
              type,
              DoubleStorage.INSTANCE,
              type::widen,
              type::narrow,
              blocks,
              kernels.stream().map(each -> each.stream().map(type::widened).toList()).toList());
    }
    return inDoubles;
  }
}
