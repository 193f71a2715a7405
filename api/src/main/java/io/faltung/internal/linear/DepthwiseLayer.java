package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.Providers;
import org.jspecify.annotations.Nullable;

/**
 * A mix in which each channel has a kernel of its own. Vectors run across the channels.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record DepthwiseLayer<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public boolean takes(Job<A> job) {
    return job.isMix() && job.approach() != Approach.FFT;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Mix<A> mix = Mix.of(job);
    Geometry g = mix.geometry();
    int lanes = Providers.lanes(type.bytes());
    int channels = mix.channels();
    if (mix.inputs() > 1
        || mix.outputs() != channels
        || channels < lanes
        || !LayerTiles.suit(type, mix)) {
      return null;
    }
    double vectors = (double) g.outputs() / channels * Shapes.ceilDiv(channels, lanes);
    double nanos =
        vectors * (g.taps() * Cost.LOAD.nanos() + Cost.STORE_ALONG.nanos())
            + LayerTiles.trafficNanos(mix);
    return new Candidate<>(
        Approach.DIRECT,
        () -> "a depthwise layer, across the channels",
        nanos,
        () -> {
          LayerLeaves<A> leaves = Providers.chosen().layer(type);
          LayerTiles<A> tiles = new LayerTiles<>(type, mix);
          int[] offsets = Shapes.offsets(g.kernel(), tiles.strides);
          A flipped = type.allocate(g.taps() * channels);
          type.moveRows(
              mix.weights(),
              (g.taps() - 1) * channels,
              -channels,
              1,
              flipped,
              0,
              channels,
              g.taps(),
              channels);
          int width = g.kernel()[g.rank() - 2];
          int chain = width == 3 || width == 5 ? width : 1;
          return Runner.tiled(
              tiles.tiling,
              tile -> {
                LayerLeaves.Pixels<A> pixels = tiles.gather(tile, offsets);
                for (int first = 0, count = LayerTiles.pixels(tile);
                    first < count;
                    first += LayerLeaves.PIXELS) {
                  leaves.depthwise(
                      pixels,
                      first,
                      flipped,
                      channels,
                      areNeighbours(pixels, first, channels) ? chain : 1);
                }
              });
        });
  }

  /** Tells whether each window of a register block starts one pixel after the one before. */
  private static boolean areNeighbours(LayerLeaves.Pixels<?> pixels, int first, int channels) {
    boolean all = true;
    for (int pixel = first + 1; pixel < first + LayerLeaves.PIXELS; pixel++) {
      all &= pixels.corners()[pixel] - pixels.corners()[pixel - 1] == channels;
    }
    return all;
  }
}
