package io.faltung.simd.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides when a JVM has done enough work to be worth the Vector API's warm-up.
 *
 * <p>Until C2 has compiled a vector leaf, which takes some tenths of a second, that leaf is
 * hundreds of times slower than a plain loop. So floating-point sums of products start on a {@link
 * RowLeaf}, which gives the same bits, and change over once that has lost about as much time as the
 * warm-up takes. A short program never pays for vectors, and a long one pays at most twice.
 */
public final class ColdStart {
  /** A row costs as much as this many more outputs. */
  private static final int ROW = 100;

  /** In bytes of terms. */
  private static final AtomicLong LEFT =
      new AtomicLong(budget(System.getProperty("faltung.vector", "")));

  private ColdStart() {}

  private static long budget(String setting) {
    return switch (setting) {
      case "eager" -> 0;
      case "late" -> 100_000_000_000L;
      default -> 12_000_000_000L;
    };
  }

  /** Tells whether the plain loops are still in use. */
  public static boolean lasts() {
    return LEFT.get() > 0 && Providers.bits() > 0;
  }

  /** Changes over now. */
  public static void end() {
    LEFT.set(0);
  }

  /** Returns the side to take a leaf from whose twins give the same bits. */
  public static Provider side() {
    return lasts() ? Providers.scalar() : Providers.chosen();
  }

  /** Counts rows of terms against the budget. */
  public static void count(RealStorage<?> type, int rows, int width, int taps) {
    if (LEFT.get() > 0) {
      LEFT.addAndGet(-(long) rows * (width + ROW) * (taps + 2L) * type.bytes());
    }
  }

  /** As {@link #count}, and returns this worker's leaf for those rows. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  public static <A> RowLeaf<A> spend(
      RealStorage<A> type, Scratch scratch, int rows, int width, int taps) {
    count(type, rows, width, taps);
    Object leaf = scratch.kept.get(type);
    if (leaf == null) {
      leaf = type instanceof DoubleStorage ? new DoubleRow() : new FloatRow();
      scratch.kept.put(type, leaf);
    }
    return (RowLeaf<A>) leaf;
  }
}
