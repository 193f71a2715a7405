package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.List;

/** The leaves that a {@link Stencil} calls: a kernel of few taps keeps its weights in registers. */
public enum LeafKind {
  /** {@link SumProductLeaves#block} and {@link SumProductLeaves#mirrored}, for any kernel. */
  BLOCKS,
  /** {@link SumProductLeaves#fewAlong}. */
  FEW_ALONG,
  /** {@link SumProductLeaves#fewDown}. */
  FEW_DOWN;

  /** In rows of fewer vectors, loading the weights costs more than keeping them saves. */
  private static final int SHORTEST_BAND = 32;

  /** Returns the kind for a dense kernel, before its taps have been laid out. */
  public static LeafKind of(Sweep<?> sweep, Geometry geometry) {
    double chain = geometry.strided() ? 0 : sweep.chain(geometry);
    return of(sweep, geometry.taps(), chain == geometry.taps(), chain == 3);
  }

  /** Returns the kind for taps that read at these offsets, and form chains where a link apart. */
  static LeafKind of(Sweep<?> sweep, int[] offsets, int link) {
    return isFew(sweep.storage, offsets.length)
        ? of(
            sweep,
            offsets.length,
            Chains.isOne(offsets, link),
            offsets.length == 3 * 3 && Chains.byLength(offsets, link).get(3).size() == 3)
        : BLOCKS;
  }

  private static LeafKind of(Sweep<?> sweep, int taps, boolean oneChain, boolean inThrees) {
    if (!isFew(sweep.storage, taps)) {
      return BLOCKS;
    }
    if (sweep.isGapless()) {
      return FEW_ALONG;
    }
    boolean band =
        sweep.layout == Sweep.Layout.ROWS && sweep.rowLength >= SHORTEST_BAND * sweep.lanes;
    return band && (oneChain || (inThrees && taps == 3 * 3)) ? FEW_DOWN : BLOCKS;
  }

  /** Tells whether there are leaves that hold this many weights. */
  public static boolean isFew(Storage<?> storage, int taps) {
    return storage instanceof RealStorage
        && Stencil.lanes(storage) > 1
        && taps > 0
        && taps <= SumProductLeaves.FEW;
  }

  /** Returns the chains that these leaves take, as {@link Chains#byLength} does. */
  List<List<int[]>> chains(int[] offsets, int link) {
    if (this == FEW_DOWN && Chains.isOne(offsets, link)) {
      return Chains.byLength(offsets, link, offsets.length);
    }
    return Chains.byLength(offsets, this == FEW_ALONG ? Chains.NO_LINK : link);
  }
}
