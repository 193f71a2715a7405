package io.faltung.fft.internal.repair;

import io.faltung.core.internal.RealStorage;

/** Reads a range: an array that starts with the least and the greatest of some values. */
public final class Ranges {
  private Ranges() {}

  /** Returns the greatest magnitude within a range; it is not finite if an end is not. */
  public static <A> double peak(RealStorage<A> type, A range) {
    return Math.max(-type.get(range, 0), type.get(range, 1));
  }

  /** Tells whether a range reaches both sides of zero. */
  public static <A> boolean hasBothSigns(RealStorage<A> type, A range) {
    return type.get(range, 0) < 0 && type.get(range, 1) > 0;
  }
}
