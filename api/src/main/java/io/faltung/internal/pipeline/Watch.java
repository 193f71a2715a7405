package io.faltung.internal.pipeline;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import org.jspecify.annotations.Nullable;

/** Looks for {@link Hazard hazards} in what a stage has just computed, while that is in cache. */
final class Watch {
  private static final int FEWEST_FOR_VECTORS = 32;

  private Watch() {}

  /**
   * Returns a hazard that a stage is watched for and a box of it holds, or null.
   *
   * @param parts the numbers that make an element
   */
  static <A> @Nullable Hazard find(
      Schedule.Node<A> node, Patch<A> box, RealStorage<A> type, int parts) {
    int outer = box.outerAxes();
    int count = box.run(outer) * parts;
    ScanLeaves<A> scan =
        count < FEWEST_FOR_VECTORS ? Providers.scalar().scan(type) : ColdStart.scan(type);
    for (int run = 0, runs = Shapes.count(box.shape, outer); run < runs; run++) {
      int from = box.start(run, outer) * parts;
      double peak = scan.peak(box.data, from, from + count);
      if (node.watchedForGaps && Double.isNaN(peak)) {
        return Hazard.GAP;
      }
      // The peak is quickest to find, but a NaN or an infinity hides the finite values' own.
      if (!(peak < node.limit)
          && scan.countBelow(box.data, from, from + count, node.limit)
              < scan.countBelow(box.data, from, from + count, Double.POSITIVE_INFINITY)) {
        return Hazard.HUGE;
      }
    }
    return null;
  }
}
