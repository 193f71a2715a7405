package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.internal.direct.LeafKind;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Every tap, in register blocks. A tile reads the signal where it lies, or a copy that stays in
 * cache.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record DenseTaps<A>(RealStorage<A> type) implements Algorithm<A> {
  /**
   * With more taps, a copy costs less than checking bounds at a pitch that is not a constant. With
   * the widest vectors it always does.
   */
  private static final int MOST_IN_PLACE = Providers.isWide() ? 0 : 25;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, 0)) {
      return null;
    }
    boolean pads = Magnitudes.mayPad(type, g, job.kernel());
    Sweep<A> sweep = Stencil.sweep(type, g);
    double nanos =
        Stencil.nanos(sweep, g)
            + Patches.trafficNanos(g)
            + Cost.PREPARE_TAP.nanos() * g.taps()
            + Cost.LAYOUT.nanos()
            + (pads ? 0 : borderShare(g) * new DotProducts<>(type).consider(job).nanos());
    return new Candidate<>(
        Approach.DIRECT, () -> "dense, in register blocks", nanos, () -> prepare(job, sweep, pads));
  }

  private static double borderShare(Geometry g) {
    double inner = 1;
    for (int axis = 0; axis < g.rank(); axis++) {
      inner *= Math.max(0, 1 - 2.0 * (g.kernel()[axis] - 1) / g.output()[axis]);
    }
    return 1 - inner;
  }

  /**
   * Returns how many outputs, from an index in a tile along the last axis, have their windows
   * within the signal.
   */
  private static int inside(Tile<?> tile, int[] index) {
    Geometry g = tile.geometry;
    long room = 0;
    for (int axis = 0; axis < index.length; axis++) {
      long first = tile.from[axis] + (long) index[axis] * g.stride()[axis];
      room = g.signal()[axis] - first - g.kernel()[axis];
      if (first < 0 || room < 0) {
        return 0;
      }
    }
    return (int) (room / Shapes.width(g.stride()) + 1);
  }

  /**
   * Where zeros may not pad the signal, the outputs on its border are done again with just the
   * terms that they have.
   */
  private Runner<A> prepare(Job<A> job, Sweep<A> sweep, boolean pads) {
    Geometry g = job.geometry();
    boolean copies = !readsInPlace(g, sweep, Layout.of(g.signal()));
    Patches<A> patches = new Patches<>(g, type, sweep, 0, !copies);
    OutputByOutput<A> border = pads ? null : new DotProducts<>(type).tiles(job);
    A flipped = job.flipped();
    Stencil<A> gathered = patches.stencil(flipped, tap -> true, false);
    AtomicReference<@Nullable InPlace<A>> last = new AtomicReference<>();
    Function<int[], Stencil<A>> stencils =
        strides ->
            g.rowAxis() == 0
                ? gathered
                : new Stencil<>(
                    sweep, strides, Shapes.offsets(g.kernel(), strides), flipped, false);
    return Runner.delegating(
        (signal, sink) -> {
          Layout layout = copies ? null : signal.inPlace(g.signal());
          InPlace<A> inPlace =
              layout == null || !readsInPlace(g, sweep, layout)
                  ? null
                  : last.updateAndGet(
                      kept ->
                          kept != null && Arrays.equals(kept.strides, layout.strides())
                              ? kept
                              : new InPlace<>(layout.strides(), stencils.apply(layout.strides())));
          TileKernel<A> kernel =
              tile -> {
                int at = inPlace == null || !sweep.fits(tile.shape) ? -1 : tile.inPlace();
                if (inPlace == null || at < 0) {
                  patches.sweep(gathered, tile, patches.gather(tile));
                } else {
                  sweep.cover(
                      inPlace.stencil,
                      tile.shape,
                      tile.signal.data(),
                      at,
                      inPlace.strides,
                      tile.out,
                      tile.outAt,
                      tile.outStrides,
                      tile.scratch);
                }
                if (border != null) {
                  border.computeSome(tile, index -> inside(tile, index));
                }
              };
          return new Runner.Call<>(Runner.tiled(patches.tiling, kernel), signal, sink);
        });
  }

  /** The taps, for a signal that is read where it lies. */
  private record InPlace<A>(int[] strides, Stencil<A> stencil) {}

  private boolean readsInPlace(Geometry g, Sweep<A> sweep, Layout layout) {
    int[] strides = layout.strides();
    // Blocks of eight rows are faster on a copy if those fall into the same cache sets, or if there
    // are many taps.
    boolean wantsCopy =
        sweep.layout == Sweep.Layout.ROWS
            && LeafKind.of(sweep, g) == LeafKind.BLOCKS
            && (sweep.vectorStride(strides) * type.bytes() % 1024 == 0 || g.taps() > MOST_IN_PLACE);
    // Taps must keep the order that they have in a copy, and no two may share an offset.
    boolean ordered = layout.hasWholeRows(g);
    for (int axis = 0; axis < g.rank(); axis++) {
      ordered &=
          g.kernel()[axis] <= g.signal()[axis]
              && (axis == 0 || strides[axis - 1] >= (long) strides[axis] * g.signal()[axis]);
    }
    return ordered && !wantsCopy && sweep.layout != Sweep.Layout.FLAT && !g.strided();
  }
}
