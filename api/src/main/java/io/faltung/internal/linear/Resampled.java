package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.internal.Tiling;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.PassGuard;
import io.faltung.internal.plan.Runner;
import io.faltung.internal.plan.SpacedJob;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A change of rate along a signal's rows, and perhaps down its columns too, as in a pyramid. Each
 * output row is first summed from whole rows of samples, and then goes through a {@link BandedRow}
 * while it is in cache.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record Resampled<A>(RealStorage<A> type)
    implements FactorJob.Algorithm<A>, SpacedJob.Algorithm<A> {
  /** With more taps in a phase, a transform of each phase is sooner done. */
  private static final int MOST_TERMS = 600;

  private static final int MOST_WEIGHTS = 1 << 24;
  private static final int TILE_WIDTH = 4096;
  private static final int TILE_ROWS = 64;

  @Override
  public @Nullable Candidate<A> consider(FactorJob<A> job) {
    Geometry g = trimmed(job.geometry());
    return job.approach() == Approach.FFT || g.stride()[g.rowAxis()] == 1
        ? null
        : offer(g, Shapes.ones(g.rank()), job.factors());
  }

  @Override
  public @Nullable Candidate<A> consider(SpacedJob<A> job) {
    Geometry g = trimmed(job.geometry());
    int[] up = Arrays.copyOf(job.spacing().upsample(), g.rank());
    List<Factor<A>> factors = job.approach() == Approach.FFT ? null : factors(job);
    Candidate<A> offer = factors == null ? null : offer(g, up, factors);
    return offer == null || factors == null || factors.size() == 1
        ? offer
        : PassGuard.around(
            offer,
            type,
            factors,
            others -> {
              Candidate<A> again = offer(g, up, others);
              return again == null ? offer : again;
            });
  }

  /** One channel is the same as none. */
  private static Geometry trimmed(Geometry g) {
    int last = g.rank() - 1;
    boolean single =
        last > 0
            && g.signal()[last] == 1
            && g.kernel()[last] == 1
            && g.output()[last] == 1
            && g.start()[last] == 0;
    return single ? trimmed(g.withoutChannels()) : g;
  }

  private @Nullable List<Factor<A>> factors(SpacedJob<A> job) {
    Geometry g = trimmed(job.geometry());
    if (job.kernel() instanceof KernelForm.Factors<A> given) {
      return given.factors();
    }
    if (!(job.kernel() instanceof KernelForm.Written<A> written)) {
      return null;
    }
    if (g.taps() == g.kernel()[g.rowAxis()]) {
      return List.of(new Factor<>(g.rowAxis(), written.taps()));
    }
    return job.approach() == Approach.AUTO
        ? RankOne.factors(type, written.taps(), g.kernel())
        : null;
  }

  private @Nullable Candidate<A> offer(Geometry g, int[] up, List<Factor<A>> factors) {
    int row = g.rowAxis();
    for (int i = 0; i < factors.size(); i++) {
      if (factors.size() > 2
          || factors.get(i).axis() != row - (factors.size() - 1 - i)
          || !Sizes.isFinite(type, factors.get(i).taps())) {
        return null;
      }
    }
    RateChange<A> along = change(g, up, factors.get(factors.size() - 1));
    RateChange<A> down = factors.size() == 2 ? change(g, up, factors.get(0)) : null;
    int lanes = Providers.lanes(type.bytes());
    double terms = BandedRow.terms(along, g.channels(), lanes);
    long block = BandedRow.block(along, g.channels(), lanes);
    boolean onlyThese = Shapes.volume(up) == (double) along.up() * (down == null ? 1 : down.up());
    if (!onlyThese
        || terms > MOST_TERMS
        || terms * (double) block * g.channels() / LayerLeaves.PERIODS > MOST_WEIGHTS
        || (down != null && Math.max(down.up(), down.length() / down.up()) > MOST_TERMS)) {
      return null;
    }
    double vectors =
        (double) g.outputs()
            / g.output()[row]
            * Math.ceil((double) g.output()[row] / block)
            * block
            / lanes;
    boolean octave = OctaveRow.fits(along, g.channels(), lanes);
    double rowTerms = octave ? 2 * OctaveRow.terms(along) : terms;
    double columnTerms =
        down == null ? 0 : (double) down.length() / down.up() * along.stride() / along.up();
    double nanos =
        Cost.SETUP.nanos()
            + vectors
                * ((rowTerms * Cost.MULTIPLY_ADD.nanos() + columnTerms * Cost.LOAD.nanos())
                    + Cost.STORE_ALONG.nanos())
            + Cost.TRAFFIC.nanos() * Math.max(g.outputs(), Shapes.volume(g.signal()));
    return new Candidate<>(
        Approach.DIRECT,
        () -> "resampled, by " + (octave ? "shuffles" : "a banded matrix") + " along the rows",
        nanos,
        () -> {
          Tiles<A> tiles = new Tiles<>(type, g, along, down, (int) block);
          return Runner.tiled(tiles.tiling, tiles);
        });
  }

  private static <A> RateChange<A> change(Geometry g, int[] up, Factor<A> factor) {
    int axis = factor.axis();
    return new RateChange<>(
        factor.taps(), g.kernel()[axis], up[axis], g.stride()[axis], g.start()[axis]);
  }

  private static final class Tiles<A> implements TileKernel<A> {
    private final RealStorage<A> type;
    private final RateChange<A> along;
    private final @Nullable RateChange<A> down;
    private final BandedRow<A> banded;
    private final RateChange.Row<A> finiteRow;
    private final RunLeaf<A> columns;
    private final ScanLeaves<A> scan;
    private final Tiling tiling;
    private final int block;
    private final int[] strides;
    private final int pitch;
    private final int size;

    /** For each first tap down the columns, the taps that lie on rows. */
    private final List<A> phases = new ArrayList<>();

    /**
     * Rows of samples are kept in a ring, which stays in cache. For each place of an output's last
     * row, where its rows lie.
     */
    private final int[][] offsets;

    Tiles(
        RealStorage<A> type,
        Geometry g,
        RateChange<A> along,
        @Nullable RateChange<A> down,
        int block) {
      this.type = type;
      this.along = along;
      this.down = down;
      this.block = block;
      banded = new BandedRow<>(type, along, g.channels());
      finiteRow =
          OctaveRow.fits(along, g.channels(), Providers.lanes(type.bytes()))
              ? new OctaveRow<>(type, along)
              : banded;
      columns = Providers.chosen().sumProduct(type).block(1, SumProductLeaves.ALONG);
      scan = Providers.chosen().scan(type);
      int row = g.rowAxis();
      int[] limit = Shapes.with(Shapes.ones(g.rank()), g.rank() - 1, g.channels());
      double shrink = Math.max(1, (double) along.stride() / along.up());
      limit[row] = Math.max(1, (int) (TILE_WIDTH / shrink / g.channels() / block)) * block;
      if (down != null) {
        limit[row - 1] = Math.max(TILE_ROWS, 2 * down.length() / down.stride());
      }
      tiling = Tiling.inBlocks(g, limit, Shapes.with(Shapes.ones(g.rank()), row, block));
      int width = Shapes.size(samples(tiling.largest()[row]), g.channels());
      pitch = (Shapes.ceilDiv(width, scan.lanes()) | 1) * scan.lanes();
      strides = Shapes.with(Shapes.ones(g.rank()), row, g.channels());
      int ring = down == null ? 1 : down.tapsFrom(0);
      size = Shapes.size(ring + 1, pitch) + (BlockLeaf.VECTORS + 1) * scan.lanes();
      offsets = new int[ring][];
      Arrays.setAll(
          offsets,
          last ->
              IntStream.range(0, ring).map(q -> Math.floorMod(last - q, ring) * pitch).toArray());
      for (int first = 0; down != null && first < down.up(); first++) {
        strides[row - 1] = pitch;
        phases.add(type.allocate(down.tapsFrom(first)));
        type.move(
            down.taps(),
            Math.min(first, down.length() - 1),
            down.up(),
            phases.get(first),
            0,
            down.tapsFrom(first));
      }
    }

    /**
     * Returns the samples that a row of pixels reads, once it is filled up to whole register
     * blocks.
     */
    private int samples(int pixels) {
      return along.samples(Shapes.ceilDiv(pixels, block) * block);
    }

    @Override
    public void computeTile(Tile<A> tile) {
      Geometry g = tile.geometry;
      int row = g.rowAxis();
      tile.from[row] = along.firstSample(tile.origin[row]);
      tile.extent[row] = samples(tile.shape[row]);
      A patch = tile.scratch.get(Slot.PATCH, type, size);
      if (down == null) {
        tile.read(patch, strides);
        computeRow(tile, patch, 0, tile.outAt);
        return;
      }
      int run = BlockLeaf.VECTORS * scan.lanes();
      int blocks = Shapes.ceilDiv(tile.extent[row] * g.channels(), run);

      int aligned = Alignment.of(tile, scan, patch, size - scan.lanes(), g.outputs());
      int line = aligned + offsets.length * pitch;
      long next = down.firstSample(tile.origin[row - 1]);
      tile.extent[row - 1] = 1;
      for (int y = 0; y < tile.shape[row - 1]; y++) {
        int output = tile.origin[row - 1] + y;
        A taps = phases.get(down.firstTap(output));
        long last = down.lastSample(output);
        for (next = Math.max(next, down.firstSample(output)); next <= last; next++) {
          tile.from[row - 1] = next;
          tile.signal.read(
              g,
              tile.from,
              tile.extent,
              type,
              patch,
              aligned + Math.floorMod(next, offsets.length) * pitch,
              strides);
        }
        columns.accumulate(
            patch,
            aligned,
            scan.lanes(),
            offsets[Math.floorMod(last, offsets.length)],
            taps,
            0,
            type.length(taps),
            patch,
            line,
            scan.lanes(),
            false,
            blocks,
            run);
        computeRow(tile, patch, line, tile.outAt + y * tile.outStrides[row - 1]);
      }
    }

    private void computeRow(Tile<A> tile, A samples, int at, int outAt) {
      int row = tile.geometry.rowAxis();
      int count = tile.extent[row] * tile.geometry.channels();
      if (Double.isFinite(tile.signal.peak())
          || scan.countBelow(samples, at, at + count, Double.POSITIVE_INFINITY) == count) {
        finiteRow.compute(samples, at, tile.shape[row], tile.out, outAt, tile.scratch);
      } else {
        banded.computeTermByTerm(samples, at, tile.shape[row], tile.out, outAt);
      }
    }
  }
}
