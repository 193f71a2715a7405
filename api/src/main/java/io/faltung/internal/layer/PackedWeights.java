package io.faltung.internal.layer;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Epilogue;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.Pixels;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A layer's bias and weights, in the order in which its register blocks use them. */
final class PackedWeights<A> {
  private final RealStorage<A> type;
  private final LayerLeaves<A> leaves;
  private final LayerLeaves.@Nullable Clamp clamp;
  private final int terms;
  private final List<Block> blocks = new ArrayList<>();
  private final A packed;

  /** The outputs of each group. */
  private final int each;

  /** Some vectors of one group's outputs, of which the last starts {@code last} after the first. */
  private record Block(int firstInput, int firstOutput, int vectors, int last, int weightsAt) {}

  /**
   * Packs weights of shape [taps, inputs, outputs], whose last tap meets a window's first sample.
   */
  PackedWeights(A weights, int taps, int inputs, int groups, Epilogue<A> epilogue) {
    type = epilogue.type();
    clamp = epilogue.clamp();
    leaves = Providers.chosen().layer(type);
    terms = taps * inputs;
    int outputs = type.length(epilogue.bias());
    int lanes = leaves.lanes();
    each = outputs / groups;
    int size = 0;
    for (int group = 0; group < groups; group++) {
      for (int done = 0; done < each; ) {
        int left = Shapes.ceilDiv(each - done, lanes);
        int vectors = Shapes.ceilDiv(left, Shapes.ceilDiv(left, Providers.isWide() ? 4 : 2));
        int last = Math.min(done + (vectors - 1) * lanes, Math.max(0, each - lanes)) - done;
        blocks.add(new Block(group * inputs, group * each + done, vectors, last, size));
        size += vectors * lanes * (terms + 1);
        done += vectors * lanes;
      }
    }
    packed = type.allocate(size);
    for (Block block : blocks) {
      int width = block.vectors * lanes;
      pack(block, epilogue.bias(), 0, block.weightsAt, 1, outputs);
      for (int tap = 0; tap < taps; tap++) {
        pack(
            block,
            weights,
            (taps - 1 - tap) * inputs * outputs,
            block.weightsAt + (1 + tap * inputs) * width,
            inputs,
            outputs);
      }
    }
  }

  private void pack(Block block, A rows, int from, int to, int count, int outputs) {
    int lanes = leaves.lanes();
    int width = block.vectors * lanes;
    int whole = block.last == width - lanes ? Math.min(each, width) : width - lanes;
    type.moveRows(rows, from + block.firstOutput, outputs, 1, packed, to, width, count, whole);
    if (block.last != width - lanes) {
      type.moveRows(
          rows,
          from + block.firstOutput + block.last,
          outputs,
          1,
          packed,
          to + whole,
          width,
          count,
          lanes);
    }
  }

  /** Computes every output of so many pixels. */
  void sum(Pixels<A> pixels, int count, int inShift, int outShift, Scratch scratch) {
    int run = terms / pixels.offsets().length;
    // A whole vector would spill into the next channels.
    Pixels<A> aside = each < leaves.lanes() ? LayerTiles.aside(pixels, type, scratch) : null;
    for (int b = 0; b < blocks.size(); b++) {
      Workers.checkInterrupt();
      Block block = blocks.get(b);
      int together = LayerLeaves.pixels(block.vectors);
      int from = inShift + block.firstInput;
      int to = outShift + block.firstOutput;
      for (int first = 0; first < count; first += together) {
        if (aside == null) {
          leaves.mix(
              block.vectors,
              block.last,
              pixels,
              first,
              from,
              run,
              packed,
              block.weightsAt,
              to,
              clamp);
          continue;
        }
        System.arraycopy(pixels.corners(), first, aside.corners(), 0, together);
        leaves.mix(1, 0, aside, 0, from, run, packed, block.weightsAt, 0, clamp);
        for (int pixel = 0; pixel < together; pixel++) {
          type.move(
              aside.out(),
              aside.places()[pixel],
              1,
              pixels.out(),
              pixels.places()[first + pixel] + to,
              each);
        }
      }
    }
  }
}
