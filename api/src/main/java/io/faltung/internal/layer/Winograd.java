package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.linear.Magnitudes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.LayerLeaves;
import org.jspecify.annotations.Nullable;

/**
 * Winograd's F(4², 3²), which makes 16 outputs from 36 products in place of 144. Its error follows
 * the largest samples nearby, and not an output's own terms, so a plain mix takes it only under a
 * tolerance.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record Winograd<A>(RealStorage<A> type) implements LayerAlgorithm<A> {
  /**
   * The most blocks in a tile. Each tile fetches all the weights, and fewer blocks would not repay
   * that.
   */
  private static final int BLOCKS = 56;

  /** Loads and stores to transform one vector of a block's channels, either way. */
  private static final int TRANSFORM = 110;

  @Override
  public @Nullable Candidate<A> offer(Job<A> job, Mix<A> mix, Epilogue<A> epilogue) {
    Geometry g = mix.geometry();
    int row = g.rank() - 2;
    boolean suits =
        row > 0
            && g.taps() == 9
            && g.kernel()[row] == 3
            && g.kernel()[row - 1] == 3
            && !g.strided()
            && mix.groups() == 1
            && Math.min(mix.inputs(), mix.outputs()) >= Math.max(4, lanes());
    if (!suits
        || job.approach() != Approach.AUTO
        || (job.epilogue() == null && job.tolerance() == 0)
        || !Magnitudes.isFinite(type, mix.weights())) {
      return null;
    }
    int[] block = Shapes.ones(g.rank());
    int[] limit = g.output().clone();
    double blocks = 1;
    for (int axis = row, room = BLOCKS; axis >= 0; axis--) {
      block[axis] = axis >= row - 1 ? WinogradTiles.SIDE : 1;
      int along = Shapes.ceilDiv(g.output()[axis], block[axis]);
      limit[axis] = Math.min(along, room) * block[axis];
      room /= Math.min(along, room);
      blocks *= along;
    }
    Tiling tiling = Tiling.inBlocks(g, limit, block);
    double products = 36.0 * mix.inputs() * Shapes.ceilDiv(mix.outputs(), lanes());
    double nanos =
        (blocks + LayerLeaves.PIXELS * tiling.count()) * products * Cost.MULTIPLY_ADD.nanos()
            + blocks * TRANSFORM * Cost.LOAD.nanos() * (mix.inputs() + mix.outputs()) / lanes()
            + LayerTiles.trafficNanos(mix);
    return new Candidate<>(
        Approach.AUTO,
        () -> "a layer by Winograd's F(4², 3²)",
        nanos,
        () ->
            Runner.tiled(
                tiling, new WinogradTiles<>(mix, tiling, epilogue, job.epilogue() != null)));
  }
}
