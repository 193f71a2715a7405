package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.simd.internal.Providers;

/** How large floating-point values are. */
public final class Magnitudes {
  private Magnitudes() {}

  /**
   * Returns the greatest magnitude in a run, or NaN if it holds one; {@code range} is room for two.
   */
  static <A> double peak(RealStorage<A> type, A values, int from, int count, A range) {
    Providers.forScanOf(count).scan(type).range(values, from, from + count, range);
    return Math.max(-type.get(range, 0), type.get(range, 1));
  }

  /** Tells whether zeros can stand for absent samples: no tap would turn them into NaN. */
  public static <A> boolean mayPad(RealStorage<A> type, Geometry geometry, A kernel) {
    return !geometry.clipped() || isFinite(type, kernel);
  }

  /** Tells whether no value is NaN or infinite. */
  public static <A> boolean isFinite(RealStorage<A> type, A values) {
    int count = type.length(values);
    return Double.isFinite(Providers.forScanOf(count).scan(type).peak(values, 0, count));
  }
}
