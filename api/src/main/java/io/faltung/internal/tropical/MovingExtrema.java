package io.faltung.internal.tropical;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.direct.TileShapes;
import io.faltung.internal.plan.Cost;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ExtremumLeaves;
import io.faltung.simd.internal.KeyLeaves;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The greatest or least sample under a flat element, in time that does not grow with its area.
 * Samples become integer keys, so that one signed maximum serves every type and both directions.
 *
 * <p>A box is done one axis at a time. Any other shape is cut into chords along its rows, and each
 * chord is two overlapping runs from a table of maxima over powers of two. The common small
 * elements go by {@link NestedColumns} where they can.
 *
 * @param <A> the samples
 * @param <K> their keys
 */
public final class MovingExtrema<A, K> implements TileKernel<A> {
  /**
   * The most runs that one pass joins. Two passes then reach 36, past which van Herk's method wins.
   */
  private static final int RADIX = 6;

  private final Geometry geometry;
  private final Storage<K> keys;
  private final Mover<A, K> encoder;
  private final Mover<K, A> decoder;
  private final ExtremumLeaves<K> leaves;
  private final BlockLeaf<K> leaf;
  private final int block;
  private final Tiling tiling;
  private final int[] strides;
  private final int plane;
  private final boolean box;
  private final List<Step> steps = new ArrayList<>();
  private final @Nullable NestedColumns<A> small;
  private final int[] taps;

  /** 0 until the steps have been planned, which a small element seldom needs. */
  private int planes;

  /**
   * A pass over the flat patch, which ends {@code reach} elements short of the one before.
   *
   * @param offsets what a leaf joins, or null for van Herk's method over {@code window} slabs
   */
  private record Step(int @Nullable [] offsets, int target, int reach, int window) {}

  /**
   * Prepares a job.
   *
   * @param taps the members of the flipped element, in order; at least one
   * @param least whether to take minima
   */
  public MovingExtrema(
      Geometry geometry, int[] taps, Storage<A> storage, Storage<K> keys, boolean least) {
    this.geometry = geometry;
    this.keys = keys;
    KeyLeaves<A, K> coding = Providers.chosen().keys(storage, keys);
    encoder = coding.encoder(least);
    decoder = coding.decoder(least);
    leaves = Providers.chosen().extremum(keys);
    leaf = leaves.block();
    block = BlockLeaf.VECTORS * leaves.lanes();
    box = taps.length == geometry.taps();
    int scale = Math.max(1, leaves.lanes() / 16);
    small = NestedColumns.of(geometry, taps, storage, least);
    this.taps = taps;
    tiling =
        Tiling.even(
            geometry,
            small != null
                ? small.limit
                : TileShapes.limit(
                    geometry,
                    (geometry.rowAxis() == 0 ? 4096 : 1 << 16) * scale,
                    512 * scale * geometry.channels(),
                    geometry.rowAxis() > 1 ? 1 : 2));
    int[] patch = geometry.patch(tiling.largest());
    strides = Shapes.strides(patch);
    plane = Shapes.length((long) Shapes.size(patch) + block);
  }

  private synchronized void planSteps() {
    if (planes > 0) {
      return;
    }
    if (box) {
      planBox();
      planes = 2;
    } else {
      planChords(taps);
    }
  }

  /**
   * Plans the passes of a box. Each takes the extremum of a few runs, and so multiplies the length
   * that a value covers; the passes share that growth about equally.
   */
  private void planBox() {
    for (int axis = 0; axis < strides.length; axis++) {
      int window = geometry.kernel()[axis];
      int stride = strides[axis];
      if (window > RADIX * RADIX && stride >= 4 * leaves.lanes()) {
        steps.add(new Step(null, 0, (window - 1) * stride, window));
        continue;
      }
      for (int reached = 1; reached < window; ) {
        int run = reached;
        double ratio = (double) window / run;
        int radix =
            (int)
                Math.ceil(
                    Math.pow(ratio, 1 / Math.ceil(Math.log(ratio) / Math.log(RADIX + 0.01)))
                        - 1e-9);
        reached = (int) Math.min(window, (long) run * Math.max(2, radix));
        int last = reached - run;
        steps.add(
            new Step(
                IntStream.range(0, Math.max(2, radix))
                    .map(j -> Math.min(j * run, last) * stride)
                    .toArray(),
                0,
                last * stride,
                0));
      }
    }
  }

  /**
   * Plans the table, whose level k covers runs of 2^k, and one pass that joins every chord's runs.
   */
  private void planChords(int[] taps) {
    int width = geometry.kernel()[geometry.rowAxis()];
    int step = geometry.channels();
    IntStream.Builder runs = IntStream.builder();
    int levels = 0;
    for (int first = 0, end; first < taps.length; first = end) {
      end = first + 1;
      while (end < taps.length && taps[end] == taps[end - 1] + 1 && taps[end] % width != 0) {
        end++;
      }
      int level = 31 - Integer.numberOfLeadingZeros(end - first);
      int at =
          Shapes.length((long) level * plane)
              + Shapes.offset(taps[first], geometry.kernel(), strides);
      runs.add(at).add(at + (end - first - (1 << level)) * step);
      levels = Math.max(levels, level);
    }
    planes = levels + 1;
    for (int level = 0; level < levels; level++) {
      steps.add(
          new Step(
              new int[] {level * plane, level * plane + (step << level)},
              (level + 1) * plane,
              step << level,
              0));
    }
    steps.add(
        new Step(
            runs.build().distinct().sorted().toArray(),
            0,
            Shapes.span(geometry.kernel(), strides) - 1 - ((1 << levels) - 1) * step,
            0));
  }

  /** Returns the tiles. */
  public Tiling tiling() {
    return tiling;
  }

  double nanos() {
    if (small != null) {
      return (Cost.EXTREMUM_LOAD.nanos() * small.loads() / leaves.lanes() + Cost.TRAFFIC.nanos())
          * geometry.outputs();
    }
    planSteps();
    double loads =
        4
            + steps.stream()
                .mapToInt(step -> step.offsets == null ? 12 : step.offsets.length + 2)
                .sum();
    return Cost.EXTREMUM_LOAD.nanos() * loads * tiling.count() * plane / leaves.lanes()
        + Cost.TRAFFIC.nanos() * geometry.outputs();
  }

  @Override
  public void computeTile(Tile<A> tile) {
    if (small != null && small.compute(tile)) {
      return;
    }
    planSteps();
    K patch = tile.scratch.get(Scratch.Slot.PATCH, keys, Shapes.length((long) planes * plane));
    tile.read(encoder, patch, strides);
    int length = Shapes.span(tile.extent, strides);
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      if (step.offsets == null) {
        vanHerk(patch, length, step.reach / (step.window - 1), step.window);
      }
      length -= step.reach;
      // A block reads nothing before its own start, so a pass may overwrite its input as it goes.
      for (int x = 0; step.offsets != null && x < length; x += block) {
        leaf.accumulate(
            patch,
            x,
            0,
            step.offsets,
            patch,
            0,
            step.offsets.length,
            patch,
            step.target + x,
            0,
            false);
      }
    }
    tile.pick(decoder, patch, 0, strides);
  }

  /** Any window is the end of one fixed group of slabs and the start of the next. */
  private void vanHerk(K patch, int length, int stride, int window) {
    int slabs = Shapes.ceilDiv(length, stride);
    for (int slab = slabs - 1; slab >= 0; slab--) {
      int at = slab * stride;
      boolean endsGroup = slab == slabs - 1 || slab % window == window - 1;
      leaves.greater(
          patch, at, patch, endsGroup ? at : plane + at + stride, patch, plane + at, stride);
    }
    for (int slab = 0; slab < slabs; slab++) {
      int at = slab * stride;
      if (slab % window != 0) {
        leaves.greater(patch, at, patch, at - stride, patch, at, stride);
      }
      int first = at - (window - 1) * stride;
      if (first >= 0) {
        leaves.greater(patch, plane + first, patch, at, patch, first, stride);
      }
    }
  }

  @Override
  public String toString() {
    return small != null
        ? "nested columns, where the samples lie"
        : box ? "running extrema along each axis" : "chords from a table of extrema";
  }
}
