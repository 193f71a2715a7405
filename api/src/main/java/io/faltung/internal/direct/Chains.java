package io.faltung.internal.direct;

import io.faltung.core.internal.RealStorage;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the taps whose samples lie one block stride apart, so that a load can serve them all. */
public final class Chains {
  /** A link that no two taps have, so that each is a chain by itself. */
  static final int NO_LINK = -1;

  private Chains() {}

  /** Tells whether each tap lies one link after the one before. */
  static boolean isOne(int[] offsets, int link) {
    for (int tap = 1; tap < offsets.length; tap++) {
      if (offsets[tap] - offsets[tap - 1] != link) {
        return false;
      }
    }
    return true;
  }

  /** Returns, for each length up to the longest, the chains that have it, as indices of taps. */
  static List<List<int[]>> byLength(int[] offsets, int link) {
    return byLength(offsets, link, 0);
  }

  /** The same, with runs cut to one length as far as they go, unless that is 0. */
  public static List<List<int[]>> byLength(int[] offsets, int link, int fixed) {
    long[] sorted = new long[offsets.length];
    boolean rising = true;
    for (int tap = 0; tap < sorted.length; tap++) {
      sorted[tap] = (long) offsets[tap] << 32 | tap;
      rising &= tap == 0 || sorted[tap - 1] < sorted[tap];
    }
    if (!rising) {
      Arrays.sort(sorted);
    }
    // For each tap in that order, the one a link further on, and how many follow on so.
    int[] next = new int[sorted.length];
    int[] run = new int[sorted.length];
    for (int i = sorted.length - 1, j = i; i >= 0; i--) {
      long wanted = (sorted[i] >> 32) + link;
      while (j > i && sorted[j] >> 32 > wanted) {
        j--;
      }
      next[i] = j;
      run[i] = sorted[j] >> 32 == wanted ? run[j] + 1 : 1;
    }
    List<List<int[]>> chains = new ArrayList<>();
    for (int length = 0; length <= Math.max(fixed, SumProductLeaves.LONGEST_CHAIN); length++) {
      chains.add(new ArrayList<>());
    }
    for (int first = 0; first < sorted.length; first++) {
      if (run[first] > 0) {
        int[] chain = new int[fixed > 0 ? Math.min(fixed, run[first]) : nextLength(run[first])];
        for (int q = 0, i = first; q < chain.length; q++, i = next[i]) {
          chain[q] = (int) sorted[i];
          run[i] = 0;
        }
        chains.get(chain.length).add(chain);
      }
    }
    return chains;
  }

  /**
   * Returns how many taps of a run the next chain takes. Each length of chain costs a pass, so runs
   * are cut into few lengths: 6 into 3 + 3, 7 into 4 + 3, 9 into 3 + 3 + 3, and 13 into 5 + 4 + 4.
   */
  private static int nextLength(int run) {
    if (run <= SumProductLeaves.LONGEST_CHAIN) {
      return run;
    }
    if (run == 6 || run == 9) {
      return 3;
    }
    return run % 5 == 0 || (run % 4 != 0 && run > 7 && run != 11) ? 5 : 4;
  }

  /** Removes the chains that have a partner with the same weights, and returns them two by two. */
  static <A> List<int[]> takePairs(List<int[]> chains, RealStorage<A> type, A weights) {
    Map<List<Double>, int[]> waiting = new LinkedHashMap<>();
    List<int[]> pairs = new ArrayList<>();
    for (int[] chain : chains) {
      List<Double> key = new ArrayList<>();
      for (int tap : chain) {
        key.add(type.get(weights, tap));
      }
      int[] partner = waiting.remove(key);
      if (partner == null) {
        waiting.put(key, chain);
      } else {
        pairs.add(partner);
        pairs.add(chain);
      }
    }
    chains.clear();
    chains.addAll(waiting.values());
    return pairs;
  }
}
