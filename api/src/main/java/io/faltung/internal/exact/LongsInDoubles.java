package io.faltung.internal.exact;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.simd.internal.Providers;
import java.util.Arrays;

/**
 * Register blocks of doubles for a patch of longs, which are exact while no sum exceeds {@link
 * #GREATEST}. Only 512-bit vectors multiply longs in one instruction; narrower ones take about
 * eight.
 */
final class LongsInDoubles {
  static final long GREATEST = 1L << 53;

  /** With fewer taps, converting costs more than it saves. */
  private static final int FEWEST_TAPS = 4;

  private static final DoubleStorage DOUBLES = DoubleStorage.INSTANCE;

  private final Patches<double[]> patches;
  private final Stencil<double[]> stencil;

  /** Lays a job out as its patches of longs are, under a sweep of this layout. */
  LongsInDoubles(Geometry g, Sweep.Layout layout, long[] flipped) {
    patches =
        new Patches<>(
            g, DOUBLES, new Sweep<>(DOUBLES, Stencil.lanes(DOUBLES), layout, g), 0, false);
    stencil =
        patches.stencil(Arrays.stream(flipped).asDoubleStream().toArray(), tap -> true, false);
  }

  /** Tells whether this is the faster way for a job on longs. */
  static boolean pays(Geometry g) {
    return Providers.bits() > 0 && !Providers.isWide() && g.taps() >= FEWEST_TAPS;
  }

  /** Replaces a gathered patch by its sums. */
  void sweep(Tile<?> tile, long[] patch) {
    double[] samples = tile.scratch.get(Slot.PATCH, DOUBLES, patches.capacity());
    for (int i = 0; i < patches.size; i++) {
      samples[i] = (double) patch[i];
    }
    double[] sums = patches.sweepAside(stencil, tile, samples);
    for (int i = 0; i < patches.size; i++) {
      patch[i] = (long) sums[i];
    }
  }
}
