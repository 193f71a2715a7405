package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;

/**
 * A mix with many outputs. Vectors run across the output channels, and each sample is broadcast.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record PackedLayer<A>(RealStorage<A> type) implements LayerAlgorithm<A> {
  @Override
  public Candidate<A> offer(Job<A> job, Mix<A> mix, Epilogue<A> epilogue) {
    Geometry g = mix.geometry();
    double vectors = (double) mix.groups() * Shapes.ceilDiv(mix.outputs() / mix.groups(), lanes());
    double each =
        vectors > mix.groups()
            ? Cost.MULTIPLY_ADD.nanos()
            : Math.max(1.5 * Cost.MULTIPLY_ADD.nanos(), Cost.LOAD.nanos() / 2);
    double nanos =
        (double) g.outputs()
                / mix.outputs()
                * vectors
                * ((double) g.taps() * mix.inputs() * each + Cost.STORE_DOWN.nanos())
            + LayerTiles.trafficNanos(mix);
    return new Candidate<>(
        Approach.DIRECT,
        () -> "a layer, with packed weights across the output channels",
        nanos,
        () -> {
          LayerTiles<A> tiles = LayerTiles.of(type, mix);
          PackedWeights<A> weights =
              new PackedWeights<>(mix.weights(), g.taps(), mix.inputs(), mix.groups(), epilogue);
          int[] offsets = runs(mix, tiles.strides);
          return Runner.tiled(
              tiles.tiling,
              tile ->
                  weights.sum(
                      tiles.gather(tile, offsets), LayerTiles.pixels(tile), 0, 0, tile.scratch));
        });
  }

  /**
   * Returns where each run of a window starts. With one group, the channels of a whole row of taps
   * are one run.
   */
  static int[] runs(Mix<?> mix, int[] strides) {
    int[] kernel = mix.geometry().kernel();
    return Shapes.offsets(
        mix.groups() == 1 ? Shapes.with(kernel, kernel.length - 2, 1) : kernel, strides);
  }
}
