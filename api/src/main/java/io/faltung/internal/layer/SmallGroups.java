package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.TileKernel;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.Pixels;
import io.faltung.simd.internal.LayerLeaves.Shuffler;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A mix whose groups are narrower than a vector, as in a depthwise layer. A vector of outputs spans
 * several groups, and its samples are shuffled so that each lane meets its own group's inputs.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record SmallGroups<A>(RealStorage<A> type) implements LayerAlgorithm<A> {
  @Override
  public @Nullable Candidate<A> offer(Job<A> job, Mix<A> mix, Epilogue<A> epilogue) {
    Geometry g = mix.geometry();
    if (mix.outputs() < lanes() || Math.max(mix.inputs(), mix.outputs() / mix.groups()) > lanes()) {
      return null;
    }
    // The last vector overlaps the one before it.
    int[] firsts =
        IntStream.range(0, Shapes.ceilDiv(mix.outputs(), lanes()))
            .map(vector -> Math.min(vector * lanes(), mix.outputs() - lanes()))
            .toArray();
    if (Arrays.stream(firsts)
        .anyMatch(
            first -> mix.firstInput(first + lanes() - 1) - mix.firstInput(first) >= lanes())) {
      return null;
    }
    boolean depthwise = mix.inputs() == 1 && mix.outputs() == mix.channels();
    double shuffles =
        depthwise
            ? 0
            : Shapes.volume(g.signal()) / mix.channels() * mix.inputs() * Cost.STORE_ALONG.nanos();
    double sums =
        (double) g.outputs()
            / mix.outputs()
            * ((double) g.taps() * mix.inputs() * Lanewise.nanos(g) + Cost.STORE_ALONG.nanos());
    return new Candidate<>(
        Approach.DIRECT,
        () ->
            depthwise
                ? "a depthwise layer, across the channels"
                : "a layer of small groups, several in each vector",
        firsts.length * (shuffles + sums) + LayerTiles.trafficNanos(mix),
        () -> {
          LayerTiles<A> tiles = LayerTiles.of(type, mix);
          return Runner.tiled(
              tiles.tiling,
              depthwise
                  ? depthwise(mix, tiles, firsts, epilogue)
                  : shuffled(mix, tiles, firsts, epilogue));
        });
  }

  private Lanewise<A> weights(Mix<A> mix, int[] strides, int[] firsts, Epilogue<A> epilogue) {
    Lanewise<A> weights =
        new Lanewise<>(
            type,
            mix.geometry(),
            strides,
            mix.inputs(),
            firsts.length,
            (set, tap, input, packed, to) ->
                type.move(
                    mix.weights(),
                    (tap * mix.inputs() + input) * mix.outputs() + firsts[set],
                    1,
                    packed,
                    to,
                    lanes()));
    for (int set = 0; set < firsts.length; set++) {
      weights.setBias(set, epilogue, firsts[set]);
    }
    return weights;
  }

  private TileKernel<A> depthwise(
      Mix<A> mix, LayerTiles<A> tiles, int[] firsts, Epilogue<A> epilogue) {
    Lanewise<A> weights = weights(mix, tiles.strides, firsts, epilogue);
    return tile -> {
      Pixels<A> pixels = tiles.gather(tile, weights.offsets);
      for (int first = 0, count = LayerTiles.pixels(tile);
          first < count;
          first += LayerLeaves.PIXELS) {
        for (int set = 0; set < firsts.length; set++) {
          weights.sum(set, pixels, first, firsts[set], firsts[set], epilogue.clamp());
        }
      }
    };
  }

  /** For one vector of outputs at a time, each pixel becomes a vector for each input of a group. */
  private TileKernel<A> shuffled(
      Mix<A> mix, LayerTiles<A> tiles, int[] firsts, Epilogue<A> epilogue) {
    int lanes = lanes();
    int width = mix.inputs() * lanes;
    int channels = mix.channels();
    int[] strides = tiles.strides(width);
    Lanewise<A> weights = weights(mix, strides, firsts, epilogue);
    List<Shuffler<A>> shufflers =
        Arrays.stream(firsts)
            .mapToObj(
                first ->
                    Providers.chosen()
                        .layer(type)
                        .shuffler(
                            IntStream.range(first, first + lanes)
                                .map(output -> mix.firstInput(output) - mix.firstInput(first))
                                .toArray()))
            .toList();
    int spread = (int) Shapes.roundedUp(tiles.size + lanes, lanes);
    return tile -> {
      A patch = tiles.read(tile, Shapes.size(tiles.size / channels + 1, width));
      int at = tile.aligned;
      int samples = Shapes.span(tile.extent, tiles.strides) / channels;
      Pixels<A> pixels = tiles.locate(tile, patch, at + spread, strides, weights.offsets);
      for (int set = 0; set < firsts.length; set++) {
        for (int input = 0; input < mix.inputs(); input++) {
          shufflers
              .get(set)
              .copy(
                  patch,
                  at + mix.firstInput(firsts[set]) + input,
                  channels,
                  patch,
                  at + spread + input * lanes,
                  width,
                  samples);
        }
        for (int first = 0, count = LayerTiles.pixels(tile);
            first < count;
            first += LayerLeaves.PIXELS) {
          weights.sum(set, pixels, first, 0, firsts[set], epilogue.clamp());
        }
      }
    };
  }
}
