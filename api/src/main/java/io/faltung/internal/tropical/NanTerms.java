package io.faltung.internal.tropical;

import io.faltung.core.Boundary;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Job;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The terms that are NaN. Where they are few, they are left out of the sweep, which can then skip
 * taps as usual, and are written afterwards. The semiring's zero absorbs NaN.
 */
final class NanTerms<A> {
  /** Writing a term singly takes about as long as this many in a vector. */
  private static final int SINGLE_COST = 16;

  private final TropicalElements<A> type;
  private final Patches<A> patches;
  private final A zero;
  private final int[] offsets;
  private final int[] nanOffsets;

  /** The indices of the taps that are not NaN. */
  final int[] otherTaps;

  /** Prepares for the given taps of the flipped kernel. */
  NanTerms(TropicalElements<A> type, Job<A> job, Patches<A> patches, int[] taps) {
    this.type = type;
    this.patches = patches;
    zero = job.domain().fill(Boundary.ZERO, job.kernel());
    A flipped = job.flipped();
    otherTaps = Arrays.stream(taps).filter(tap -> !isNan(flipped, tap)).toArray();
    offsets = patches.offsets(taps);
    nanOffsets = patches.offsets(Arrays.stream(taps).filter(tap -> isNan(flipped, tap)).toArray());
  }

  boolean isNan(A values, int at) {
    return !type.same(values, at, values, at);
  }

  /**
   * Returns the places of a patch's NaN samples and makes them zeros; or returns null, if there are
   * too many NaN terms.
   */
  int @Nullable [] takeOut(A patch) {
    int[] places = IntStream.range(0, patches.size).filter(at -> isNan(patch, at)).toArray();
    if (otherTaps.length == 0
        || (double) places.length / patches.size + (double) nanOffsets.length / offsets.length
            > 1.0 / SINGLE_COST) {
      return null;
    }
    for (int place : places) {
      type.storage().move(zero, 0, 1, patch, place, 1);
    }
    return places;
  }

  /**
   * Writes NaN to each output that has such a term, in an array that is laid out like the patch.
   */
  void write(A patch, int[] places, A outputs) {
    RealStorage<A> reals = (RealStorage<A>) type.storage();
    for (int place : places) {
      patches.forEachReader(place, offsets, output -> reals.set(outputs, output, Double.NaN));
    }
    for (int offset : nanOffsets) {
      for (int at = offset; at < patches.size; at++) {
        if (!type.isZero(patch, at)) {
          reals.set(outputs, at - offset, Double.NaN);
        }
      }
    }
  }
}
