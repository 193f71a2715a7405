package io.faltung.internal.layer;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Mix;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.Pixels;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;
import io.faltung.simd.internal.WinogradLeaves;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes tiles by {@link Winograd}'s method, in blocks of 4² outputs. A block is summed directly
 * if a sum is not finite, or if its error might be more than is allowed.
 *
 * <p>A layer's bound follows the terms of the outputs nearby. In the interior, every sample meets
 * every tap in one of those, so the bound holds. At an edge, a huge sample may meet only small
 * taps; there the sums themselves must be large enough to show that it holds.
 */
final class WinogradTiles<A> implements TileKernel<A> {
  static final int SIDE = 4;
  static final int POINTS = 6;

  /** The transforms magnify a rounding error of a product by at most 94, and each has a few. */
  private static final double GROWTH = 400;

  /** The share of the largest product that an edge's sums must have on average. */
  private static final double FLOOR = 1 / 8.0;

  private final RealStorage<A> type;
  private final Mix<A> mix;
  private final Epilogue<A> epilogue;
  private final boolean isLayer;
  private final WinogradLeaves<A> leaves;
  private final ScanLeaves<A> scan;
  private final SumProductLeaves<A> sums;
  private final WinogradWeights<A> weights;
  private final LayerTiles<A> tiles;
  private final int row;
  private final int inputs;

  /** The outputs of a pixel, in whole vectors. */
  private final int outputs;

  private final int[] corners;
  private final int[] places;
  private final A floors;

  /**
   * The parts of the working array, after the patch: one row of blocks, each point's values and
   * products, and each block's sizes.
   */
  private final int rowsAt;

  private final int valuesAt;
  private final int productsAt;
  private final int sizesAt;
  private final int end;

  private final int valuesApart;
  private final int productsApart;
  private volatile @Nullable PackedWeights<A> direct;

  /**
   * A block: where its samples and outputs start, how many outputs it has, and whether it is at an
   * edge.
   */
  private record Block(int at, int to, int rows, int columns, boolean atEdge) {}

  WinogradTiles(Mix<A> mix, Tiling tiling, Epilogue<A> epilogue, boolean isLayer) {
    this.mix = mix;
    this.epilogue = epilogue;
    this.isLayer = isLayer;
    type = epilogue.type();
    leaves = Providers.chosen().winograd(type);
    scan = Providers.chosen().scan(type);
    sums = Providers.chosen().sumProduct(type);
    weights = new WinogradWeights<>(type, mix);
    row = mix.geometry().rank() - 2;
    inputs = mix.inputs();
    outputs = inVectors(mix.outputs());
    int[] largest = tiling.largest().clone();
    for (int axis = row - 1; axis <= row; axis++) {
      largest[axis] = (int) Shapes.roundedUp(largest[axis], SIDE);
    }
    tiles = new LayerTiles<>(type, mix, tiling, largest);
    int blocks = Shapes.rows(largest) / (SIDE * SIDE) + LayerLeaves.PIXELS;
    corners = IntStream.range(0, blocks).map(block -> block * inputs).toArray();
    places = IntStream.range(0, blocks).map(block -> block * outputs).toArray();
    valuesApart = Shapes.inOddVectors(blocks * inputs, leaves.lanes());
    productsApart = Shapes.inOddVectors(blocks * outputs, leaves.lanes());
    rowsAt = inVectors(tiles.size);
    valuesAt = rowsAt + POINTS * Shapes.inOddVectors(tiles.strides[row - 1], leaves.lanes());
    productsAt = valuesAt + POINTS * POINTS * valuesApart;
    sizesAt = productsAt + POINTS * POINTS * productsApart;
    end = sizesAt + productsApart;
    floors = type.allocate(outputs);
    for (int i = 0, lanes = leaves.lanes(); i < outputs; i++) {
      type.set(
          floors,
          i,
          FLOOR * weights.greatest[i < outputs - lanes ? i : i - outputs + mix.outputs()]);
    }
  }

  private int inVectors(int count) {
    return (int) Shapes.roundedUp(count, leaves.lanes());
  }

  @Override
  public void computeTile(Tile<A> tile) {
    for (int axis = row - 1; axis <= row; axis++) {
      tile.extent[axis] = (int) Shapes.roundedUp(tile.shape[axis], SIDE) + 2;
    }
    A work = tiles.read(tile, end - tiles.size);
    int base = tile.aligned;
    List<Block> blocks = blocks(tile);
    BitSet unsound = new BitSet();
    type.clear(work, base + sizesAt, blocks.size() * outputs);
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      if (!isLayer) {
        unsound.set(
            b, !(GROWTH * type.epsilon() * weights.gain * peak(work, block) <= tile.tolerance));
      } else if (block.atEdge) {
        int at = base + sizesAt + b * outputs;
        sums.addScaled(
            floors, 0, -peak(work, block) * block.rows * block.columns, work, at, at, outputs);
      }
    }
    if (2 * unsound.cardinality() > blocks.size()) {
      unsound.set(0, blocks.size());
    } else {
      evaluate(work, base, blocks, Shapes.ceilDiv(tile.shape[row], SIDE));
      multiply(work, base, blocks.size(), tile.scratch);
      interpolate(work, base, blocks, tile);
      A range = tile.scratch.get(Slot.RANGE, type, 2);
      boolean allSound = areSound(work, base + sizesAt, blocks.size(), range);
      for (int b = 0; !allSound && b < blocks.size(); b++) {
        if (!areSound(work, base + sizesAt + b * outputs, 1, range)) {
          unsound.set(b);
        }
      }
    }
    if (!unsound.isEmpty()) {
      sumDirectly(work, unsound.stream().mapToObj(blocks::get).toList(), tile);
    }
  }

  private List<Block> blocks(Tile<A> tile) {
    List<Block> blocks = new ArrayList<>();
    for (int picture = 0; picture < Shapes.count(tile.shape, row - 1); picture++) {
      int at = tile.aligned + Shapes.offset(picture, tile.shape, tiles.strides, row - 1);
      int to = tile.outAt + Shapes.offset(picture, tile.shape, tile.outStrides, row - 1);
      for (int y = 0; y < tile.shape[row - 1]; y += SIDE) {
        for (int x = 0; x < tile.shape[row]; x += SIDE) {
          blocks.add(
              new Block(
                  at + y * tiles.strides[row - 1] + x * inputs,
                  to + y * tile.outStrides[row - 1] + x * tile.outStrides[row],
                  Math.min(SIDE, tile.shape[row - 1] - y),
                  Math.min(SIDE, tile.shape[row] - x),
                  isEdge(tile, row - 1, y) || isEdge(tile, row, x)));
        }
      }
    }
    return blocks;
  }

  /** Tells whether a block's samples have terms in outputs that the job does not have. */
  private static boolean isEdge(Tile<?> tile, int axis, int first) {
    return tile.origin[axis] + first < 2
        || tile.origin[axis] + first + POINTS > tile.geometry.output()[axis];
  }

  private double peak(A work, Block block) {
    double peak = 0;
    for (int y = 0, at = block.at; y < POINTS; y++, at += tiles.strides[row - 1]) {
      peak = Math.max(peak, scan.peak(work, at, at + POINTS * inputs));
    }
    return peak;
  }

  /**
   * Goes down the columns of a whole row of blocks, which share some, and then along each block's
   * rows.
   */
  private void evaluate(A work, int base, List<Block> blocks, int across) {
    int pitch = (valuesAt - rowsAt) / POINTS;
    for (int first = 0; first < blocks.size(); first += across) {
      leaves.evaluate(
          work,
          blocks.get(first).at,
          tiles.strides[row - 1],
          work,
          base + rowsAt,
          pitch,
          (SIDE * across + 2) * inputs);
      for (int y = 0; y < POINTS; y++) {
        for (int x = 0; x < across; x++) {
          leaves.evaluate(
              work,
              base + rowsAt + y * pitch + SIDE * x * inputs,
              inputs,
              work,
              base + valuesAt + y * POINTS * valuesApart + corners[first + x],
              valuesApart,
              inputs);
        }
      }
    }
  }

  /**
   * Multiplies at each point, and turns each column of points into outputs while it is in cache.
   */
  private void multiply(A work, int base, int blocks, Scratch scratch) {
    Pixels<A> values = new Pixels<>(work, corners, new int[1], work, places);
    for (int x = 0; x < POINTS; x++) {
      for (int point = x; point < POINTS * POINTS; point += POINTS) {
        weights
            .matrices
            .get(point)
            .sum(
                values,
                blocks,
                base + valuesAt + point * valuesApart,
                base + productsAt + point * productsApart,
                scratch);
      }
      leaves.interpolate(
          work, base + productsAt + x * productsApart, POINTS * productsApart, blocks * outputs);
    }
  }

  private void interpolate(A work, int base, List<Block> blocks, Tile<A> tile) {
    for (int y = 0; y < SIDE; y++) {
      for (int b = 0; b < blocks.size(); b++) {
        Block block = blocks.get(b);
        if (y < block.rows) {
          leaves.finish(
              work,
              base + productsAt + y * POINTS * productsApart + places[b],
              productsApart,
              epilogue.bias(),
              epilogue.clamp(),
              tile.out,
              block.to + y * tile.outStrides[row - 1],
              tile.outStrides[row],
              block.columns,
              work,
              base + sizesAt + places[b]);
        }
      }
    }
  }

  /**
   * Each size started as its floor, negated, and has gained the magnitudes of its channel's sums.
   */
  private boolean areSound(A work, int at, int blocks, A range) {
    scan.range(work, at, at + blocks * outputs, range);
    return type.get(range, 0) >= 0 && Double.isFinite(type.get(range, 1));
  }

  private void sumDirectly(A work, List<Block> blocks, Tile<A> tile) {
    PackedWeights<A> packed = direct;
    if (packed == null) {
      packed = new PackedWeights<>(mix.weights(), 9, inputs, 1, epilogue);
      direct = packed;
    }
    Pixels<A> pixels =
        tiles.locate(tile, work, tile.aligned, tiles.strides, PackedLayer.runs(mix, tiles.strides));
    int count = 0;
    for (Block block : blocks) {
      for (int y = 0; y < block.rows; y++) {
        for (int x = 0; x < block.columns; x++, count++) {
          pixels.corners()[count] = block.at + y * tiles.strides[row - 1] + x * inputs;
          pixels.places()[count] =
              block.to + y * tile.outStrides[row - 1] + x * tile.outStrides[row];
        }
      }
    }
    packed.sum(LayerTiles.filledUp(pixels, count), count, 0, 0, tile.scratch);
  }
}
