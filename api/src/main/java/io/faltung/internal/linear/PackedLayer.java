package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A mix with many outputs. Vectors run across the output channels, each sample is broadcast, and
 * the weights are packed beforehand in the order in which they are used.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record PackedLayer<A>(RealStorage<A> type) implements Algorithm<A> {

  /** Some output channels of one group, and where their packed weights start. */
  private record Block(int firstInput, int firstOutput, int outputs, int vectors, int weightsAt) {}

  @Override
  public boolean takes(Job<A> job) {
    return job.isMix() && job.approach() != Approach.FFT;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Mix<A> mix = Mix.of(job);
    Geometry g = mix.geometry();
    double vectors =
        (double) mix.groups()
            * Shapes.ceilDiv(mix.outputs() / mix.groups(), Providers.lanes(type.bytes()));
    double products = vectors * g.taps() * mix.inputs();
    if (products * Providers.lanes(type.bytes()) > 1 << 30 || !LayerTiles.suit(type, mix)) {
      return null;
    }
    double each = vectors > mix.groups() ? Cost.MULTIPLY_ADD.nanos() : Cost.LOAD.nanos();
    double nanos =
        (double) g.outputs() / mix.outputs() * (products * each + vectors * Cost.STORE_DOWN.nanos())
            + LayerTiles.trafficNanos(mix);
    return new Candidate<>(
        Approach.DIRECT,
        () -> "a layer, with packed weights across the output channels",
        nanos,
        () -> prepare(mix));
  }

  private List<Block> blocks(Mix<A> mix, int lanes) {
    List<Block> blocks = new ArrayList<>();
    int each = mix.outputs() / mix.groups();
    for (int output = 0, packed = 0; output < mix.outputs(); ) {
      int left = each - output % each;
      int vectors =
          Math.min(Providers.isWide() ? 4 : 2, Integer.highestOneBit(Shapes.ceilDiv(left, lanes)));
      int outputs = Math.min(left, vectors * lanes);
      blocks.add(new Block(mix.firstInput(output), output, outputs, vectors, packed));
      packed += vectors * lanes * mix.geometry().taps() * mix.inputs();
      output += outputs;
    }
    return blocks;
  }

  private Runner<A> prepare(Mix<A> mix) {
    LayerLeaves<A> leaves = Providers.chosen().layer(type);
    LayerTiles<A> tiles = new LayerTiles<>(type, mix);
    int lanes = leaves.lanes();
    int taps = mix.geometry().taps();
    int terms = taps * mix.inputs();
    List<Block> blocks = blocks(mix, lanes);
    Block last = blocks.get(blocks.size() - 1);
    A packed = type.allocate(last.weightsAt + last.vectors * lanes * terms);
    for (Block block : blocks) {
      for (int term = 0; term < terms; term++) {
        int flipped = (taps - 1 - term / mix.inputs()) * mix.inputs() + term % mix.inputs();
        type.move(
            mix.weights(),
            flipped * mix.outputs() + block.firstOutput,
            1,
            packed,
            block.weightsAt + term * block.vectors * lanes,
            block.outputs);
      }
    }
    // With one group, the channels of a whole row of taps lie one after another.
    int[] kernel = mix.geometry().kernel();
    int rowAxis = kernel.length - 2;
    int[] runs = mix.groups() == 1 ? Shapes.with(kernel, rowAxis, 1) : kernel;
    int[] offsets = Shapes.offsets(runs, tiles.strides);
    int run = terms / offsets.length;
    int[] asidePlaces =
        IntStream.range(0, LayerLeaves.PIXELS).map(pixel -> pixel * 4 * lanes).toArray();
    boolean ragged = blocks.stream().anyMatch(block -> block.outputs < block.vectors * lanes);
    return Runner.tiled(
        tiles.tiling,
        tile -> {
          LayerLeaves.Pixels<A> pixels = tiles.gather(tile, offsets);
          LayerLeaves.Pixels<A> aside =
              !ragged
                  ? pixels
                  : new LayerLeaves.Pixels<>(
                      pixels.in(),
                      tile.scratch.get(Slot.BLOCK_PIXELS, IntStorage.INSTANCE, LayerLeaves.PIXELS),
                      offsets,
                      tile.scratch.get(Slot.LEAF, type, LayerLeaves.PIXELS * 4 * lanes),
                      asidePlaces);
          int count = LayerTiles.pixels(tile);
          for (int b = 0; b < blocks.size(); b++) {
            Block block = blocks.get(b);
            Workers.checkInterrupt();
            int together = LayerLeaves.pixels(block.vectors);
            for (int first = 0; first < count; first += together) {
              if (block.outputs == block.vectors * lanes) {
                leaves.mix(
                    block.vectors,
                    pixels,
                    first,
                    block.firstInput,
                    run,
                    packed,
                    block.weightsAt,
                    block.firstOutput);
                continue;
              }
              // Whole vectors would spill into the next channels.
              System.arraycopy(pixels.corners(), first, aside.corners(), 0, together);
              leaves.mix(
                  block.vectors, aside, 0, block.firstInput, run, packed, block.weightsAt, 0);
              for (int pixel = 0; pixel < together; pixel++) {
                type.move(
                    aside.out(),
                    asidePlaces[pixel],
                    1,
                    pixels.out(),
                    pixels.places()[first + pixel] + block.firstOutput,
                    block.outputs);
              }
            }
          }
        });
  }
}
