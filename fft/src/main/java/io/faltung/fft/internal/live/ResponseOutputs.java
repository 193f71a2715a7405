package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The outputs of one response. A fade has two of these, which share the signal's spectra.
 *
 * @param <A> doubles or floats
 */
final class ResponseOutputs<A> {
  private final Routing routing;
  private final SumProductLeaves<A> leaves;
  private final RunLeaf<A> head;
  private final int[] offsets = IntStream.range(0, LiveEngine.HEAD).map(tap -> -tap).toArray();
  final List<LevelOutput<A>> levels = new ArrayList<>();

  /** The outputs of the last {@link #play}, before the response's gain. */
  final A outputs;

  Partitions<A> response;

  ResponseOutputs(
      RealStorage<A> type, List<Level<A>> signal, Routing routing, Partitions<A> response) {
    this.routing = routing;
    this.response = response;
    leaves = Providers.chosen().sumProduct(type);
    head = leaves.block(1, SumProductLeaves.ALONG);
    outputs = type.allocate(LiveEngine.SHORTEST + BlockLeaf.VECTORS * leaves.lanes());
    signal.forEach(level -> levels.add(new LevelOutput<>(type, level, routing)));
  }

  void restart(Partitions<A> other, long firstPlayed) {
    response = other;
    for (int i = 0; i < levels.size(); i++) {
      levels.get(i).restart(other.levels.get(i), firstPlayed);
    }
  }

  /** Computes one channel of some outputs, whose own samples start at a place of each history. */
  void play(int output, List<A> history, int at, long time, int count) {
    int block = BlockLeaf.VECTORS * leaves.lanes();
    for (int input = 0; input < routing.inputs(); input++) {
      head.accumulate(
          history.get(routing.channel(output, input)),
          at,
          leaves.lanes(),
          offsets,
          response.heads.get(output * routing.inputs() + input),
          0,
          Math.min(response.taps, LiveEngine.HEAD),
          outputs,
          0,
          leaves.lanes(),
          input > 0,
          Shapes.ceilDiv(count, block),
          block);
    }
    for (int i = 0; i < levels.size(); i++) {
      levels.get(i).play(output, time, outputs, count, leaves);
    }
  }
}
