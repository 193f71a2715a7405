package io.faltung.internal.tropical;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.TropicalElements;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.TropicalLeaves;

/** Finds the lowest split that gives each output of a tropical convolution. */
public final class WitnessSearch {
  private static final int RUN = 256;

  private WitnessSearch() {}

  /** Returns the signal index for each value, or −1 where the value is zero. */
  public static <A> int[] find(
      TropicalElements<A> type, Geometry g, A signal, A kernel, A values, int threads) {
    int[] splits = new int[g.outputs()];
    if (splits.length == 0
        || (type.arithmetic() != Arithmetic.MAX_MIN
            && !g.strided()
            && g.start()[0] >= 0
            && g.after(0) < g.taps()
            && byConvexity(Monge.of(type), g, signal, kernel, splits))) {
      return splits;
    }
    int m = g.taps();
    A flipped = type.storage().reversed(kernel, m);
    TropicalLeaves<A> leaves = Providers.chosen().tropical(type.storage());
    Workers.share(
        Shapes.ceilDiv(splits.length, RUN),
        g.terms() > 1e6 ? threads : 1,
        scratch ->
            run -> {
              for (int i = run * RUN; i < splits.length && i - run * RUN < RUN; i++) {
                long first = g.start()[0] + (long) i * g.stride()[0] - (m - 1);
                int window = (int) Math.max(-m, Math.min(g.signal()[0], first));
                int end = (int) Math.min(g.signal()[0], (long) window + m);
                boolean comparable = type.same(values, i, values, i);
                splits[i] = -1;
                for (int u = Math.max(0, window), checked = u;
                    u < end && splits[i] < 0 && !type.isZero(values, i);
                    u++) {
                  // Whole vectors are skipped, and then the one that stopped the leaf is tried
                  // singly.
                  if (comparable && u >= checked) {
                    u +=
                        leaves.mismatches(
                            type.arithmetic(), signal, u, flipped, u - window, end - u, values, i);
                    checked = u + leaves.lanes();
                  }
                  splits[i] =
                      u < end && type.gives(signal, u, flipped, u - window, values, i) ? u : -1;
                }
              }
            });
    return splits;
  }

  private static <A, W> boolean byConvexity(
      Monge<A, W> monge, Geometry g, A signal, A kernel, int[] splits) {
    return monge.isExact()
        && monge.splits(
            g, monge.widened(signal, g.signal()[0]), monge.widened(kernel, g.taps()), splits);
  }
}
