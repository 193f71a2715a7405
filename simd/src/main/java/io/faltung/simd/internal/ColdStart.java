package io.faltung.simd.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * Decides when a JVM has done enough work to be worth the Vector API's warm-up.
 *
 * <p>Until C2 has compiled a vector leaf, which takes some tenths of a second, that leaf is
 * hundreds of times slower than a plain loop. So floating-point sums of products start on a {@link
 * RowLeaf}, which gives the same bits, and a short program never pays for vectors. Once a budget of
 * work is spent, each leaf takes over through a {@link Handover}. In a JVM without vectors, the
 * cold start never ends.
 */
public final class ColdStart {
  /** A row costs as much as this many more outputs. */
  private static final int ROW = 100;

  /** Whether the program has said that it will be over in seconds, as the command line does. */
  static final boolean IS_BRIEF = isSetTo("late");

  /** In bytes of terms. */
  private static final AtomicLong LEFT =
      new AtomicLong(IS_BRIEF ? 100_000_000_000L : 4_000_000_000L);

  private static final Map<RunLeaf<?>, Handover> BLOCKS = new ConcurrentHashMap<>();
  private static final Map<RealStorage<?>, Handover> SCANS = new ConcurrentHashMap<>();
  private static final Map<RealStorage<?>, Handover> SUMS = new ConcurrentHashMap<>();
  private static final Map<RealStorage<?>, Handover> TRANSPOSES = new ConcurrentHashMap<>();
  private static final List<Map<RealStorage<?>, Handover>> FORMULAS = new ArrayList<>();

  static {
    for (int i = 0; i < Formula.values().length; i++) {
      FORMULAS.add(new ConcurrentHashMap<>());
    }
  }

  private static volatile boolean skipped = isSetTo("eager");

  private ColdStart() {}

  private static boolean isSetTo(String setting) {
    return setting.equals(System.getProperty("faltung.vector"));
  }

  /** Tells whether the budget lasts, so that no vector leaf should be touched. */
  public static boolean lasts() {
    return Providers.bits() == 0 || (LEFT.get() > 0 && !skipped);
  }

  /** Tells whether the chosen leaves are used whether they are compiled or not. */
  public static boolean isSkipped() {
    return skipped && Providers.bits() > 0;
  }

  /** Ends the cold start, so that the vector leaves are used from now on. */
  public static void end() {
    skipped = true;
  }

  /** Tells whether a leaf, whose steps are chains of this many taps, should be used. */
  public static <A> boolean isReady(RealStorage<A> type, RunLeaf<A> leaf, int chain, int steps) {
    Handover handover = BLOCKS.get(leaf);
    if (handover == null) {
      int fewSteps = Math.max(2, Math.min(16, steps));
      handover =
          BLOCKS.computeIfAbsent(
              leaf, key -> new Handover(() -> WarmUpCalls.blocks(type, leaf, chain, fewSteps)));
    }
    return handover.isReady();
  }

  /**
   * Returns the leaves for {@code countBelow}, {@code peak} and {@code touch} that are quicker just
   * now.
   */
  public static <A> ScanLeaves<A> scan(RealStorage<A> type) {
    return side(SCANS, type, key -> new Handover(() -> WarmUpCalls.scans(key))).scan(type);
  }

  /** Returns the leaves for {@code addFour} and {@code addScaled} that are quicker just now. */
  public static <A> SumProductLeaves<A> sums(RealStorage<A> type) {
    return side(SUMS, type, key -> new Handover(() -> WarmUpCalls.sums(key))).sumProduct(type);
  }

  /** Returns the leaves for a formula that are quicker just now. */
  public static <A> PointwiseLeaves<A> pointwise(RealStorage<A> type, Formula formula) {
    return side(
            FORMULAS.get(formula.ordinal()),
            type,
            key -> new Handover(() -> WarmUpCalls.formula(key, formula)))
        .pointwise(type);
  }

  /** Tells whether a {@link Transposer} should be used. */
  public static boolean transposes(RealStorage<?> type) {
    return Providers.lanes(type.bytes()) >= 4
        && tookOver(TRANSPOSES, type, key -> new Handover(() -> WarmUpCalls.transposes(key)));
  }

  private static Provider side(
      Map<RealStorage<?>, Handover> handovers,
      RealStorage<?> type,
      Function<RealStorage<?>, Handover> make) {
    return tookOver(handovers, type, make) ? Providers.chosen() : Providers.scalar();
  }

  private static boolean tookOver(
      Map<RealStorage<?>, Handover> handovers,
      RealStorage<?> type,
      Function<RealStorage<?>, Handover> make) {
    return isSkipped() || (!lasts() && handovers.computeIfAbsent(type, make).isReady());
  }

  /** Counts rows of terms against the budget. */
  public static void count(RealStorage<?> type, int rows, int width, int taps) {
    if (Providers.bits() > 0 && lasts()) {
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
