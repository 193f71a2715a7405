package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.Pixels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A mix with too few outputs to fill a vector. Vectors run across the inputs, and their lanes are
 * added at the end.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record FewOutputs<A>(RealStorage<A> type) implements LayerAlgorithm<A> {
  /**
   * Vectors of each pixel, from one of its inputs on, of which so many lanes belong to the group.
   */
  private record Part<A>(Lanewise<A> weights, int firstInput, int lanes) {}

  @Override
  public @Nullable Candidate<A> offer(Job<A> job, Mix<A> mix, Epilogue<A> epilogue) {
    Geometry g = mix.geometry();
    if (mix.outputs() / mix.groups() > lanes()) {
      return null;
    }
    double each =
        (double) g.taps() * Shapes.ceilDiv(mix.inputs(), lanes()) * Lanewise.nanos(g)
            + Cost.STORE_DOWN.nanos()
            + Cost.SCALAR_TERM.nanos()
                / 3
                * Math.min(mix.inputs(), lanes() + mix.inputs() % lanes());
    return new Candidate<>(
        Approach.DIRECT,
        () -> "a layer of few outputs, with vectors across the inputs",
        g.outputs() * each + LayerTiles.trafficNanos(mix),
        () -> {
          LayerTiles<A> tiles = LayerTiles.of(type, mix);
          int rest = mix.inputs() % lanes();
          List<Part<A>> parts =
              Stream.of(
                      part(mix, tiles, 0, mix.inputs() / lanes(), lanes()),
                      part(mix, tiles, mix.inputs() - rest, Math.min(1, rest), rest))
                  .filter(part -> part.weights.offsets.length > 0)
                  .toList();
          return Runner.tiled(tiles.tiling, tile -> compute(tile, mix, tiles, parts, epilogue));
        });
  }

  private Part<A> part(Mix<A> mix, LayerTiles<A> tiles, int first, int vectors, int lanes) {
    return new Part<>(
        new Lanewise<>(
            type,
            mix.geometry(),
            tiles.strides,
            vectors,
            mix.outputs(),
            (output, tap, vector, packed, to) ->
                type.move(
                    mix.weights(),
                    (tap * mix.inputs() + first + vector * lanes) * mix.outputs() + output,
                    mix.outputs(),
                    packed,
                    to,
                    lanes)),
        first,
        lanes);
  }

  private void compute(
      Tile<A> tile, Mix<A> mix, LayerTiles<A> tiles, List<Part<A>> parts, Epilogue<A> epilogue) {
    A patch = tiles.read(tile, 0);
    Pixels<A> pixels = tiles.locate(tile, patch, tile.aligned, tiles.strides, new int[0]);
    Pixels<A> room = LayerTiles.aside(pixels, type, tile.scratch);
    List<Pixels<A>> asides =
        parts.stream()
            .map(
                part ->
                    new Pixels<>(
                        patch, room.corners(), part.weights.offsets, room.out(), room.places()))
            .toList();
    double[] sums = new double[LayerLeaves.PIXELS];
    for (int first = 0, count = LayerTiles.pixels(tile); first < count; first += sums.length) {
      System.arraycopy(pixels.corners(), first, room.corners(), 0, sums.length);
      for (int output = 0; output < mix.outputs(); output++) {
        Arrays.fill(sums, 0);
        for (int p = 0; p < parts.size(); p++) {
          Part<A> part = parts.get(p);
          part.weights.sum(
              output, asides.get(p), 0, mix.firstInput(output) + part.firstInput, 0, null);
          addLanes(room, part.lanes, sums);
        }
        for (int pixel = 0; pixel < sums.length; pixel++) {
          type.set(
              tile.out,
              pixels.places()[first + pixel] + output,
              epilogue.apply(output, sums[pixel]));
        }
      }
    }
  }

  private void addLanes(Pixels<A> vectors, int lanes, double[] sums) {
    for (int pixel = 0; pixel < sums.length; pixel++) {
      double sum = sums[pixel];
      for (int lane = 0, at = vectors.places()[pixel]; lane < lanes; lane++) {
        sum += type.get(vectors.out(), at + lane);
      }
      sums[pixel] = sum;
    }
  }
}
