package io.faltung.fft.internal.transform;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.Butterflies;
import io.faltung.simd.internal.SpectrumLeaves;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * The twiddle tables of {@link Butterflies}, two entries a node. A longer table serves every
 * shorter transform, so one of each kind is kept, softly.
 */
public final class Twiddles {
  private static final SoftCache<Object> TABLES = new SoftCache<>();

  private Twiddles() {}

  /** Returns the table for a tree whose root is modulo xⁿ − exp(2πi × turn). */
  public static <A> A complex(int nodes, double turn, RealStorage<A> type) {
    return cached(
        List.of(type, turn),
        type,
        nodes,
        () -> type.narrowed(phases(nodes, node -> turns(node, turn))));
  }

  /** Returns the twists of {@link SpectrumLeaves} for all remainders of a real transform. */
  public static double[] twists(Transform<double[]> transform) {
    return TABLES.get(transform.size, table -> true, () -> makeTwists(transform));
  }

  private static double[] makeTwists(Transform<double[]> transform) {
    int lanes = transform.lanes();
    double[] twists = new double[transform.size];
    for (RemainderTree<double[]> tree : transform.trees()) {
      for (int k = 0; k < tree.n(); k += lanes) {
        int node = (tree.n() + k) / lanes;
        double sign = 1 - 2 * (node & 1);
        double angle =
            Math.atan2(sign * tree.twiddles()[node | 1], sign * tree.twiddles()[node & ~1]) / lanes;
        for (int lane = 0, at = tree.offset() + 2 * k; lane < lanes; lane++) {
          twists[at + lane] = Math.cos(angle * lane);
          twists[at + lanes + lane] = Math.sin(angle * lane);
        }
      }
    }
    return twists;
  }

  /** Returns exp(2πi × turns(j)) for j below count, with the parts interleaved. */
  public static double[] phases(int count, IntToDoubleFunction turns) {
    double[] phases = new double[2 * count];
    for (int j = 0; j < count; j++) {
      double turn = turns.applyAsDouble(j);
      // Whole quarters are taken out first, so that 1, i, −1 and −i are exact.
      long quarters = Math.round(4 * turn);
      double angle = 2 * Math.PI * (turn - quarters / 4.0);
      double sign = (quarters & 2) == 0 ? 1 : -1;
      boolean odd = (quarters & 1) != 0;
      phases[2 * j] = sign * (odd ? -Math.sin(angle) : Math.cos(angle));
      phases[2 * j + 1] = sign * (odd ? Math.cos(angle) : Math.sin(angle));
    }
    return phases;
  }

  /** A left child halves its parent's angle; a right child adds a quarter turn to that. */
  private static double turns(int node, double rootTurn) {
    int depth = 31 - Integer.numberOfLeadingZeros(Math.max(1, node));
    long path = Integer.toUnsignedLong(Integer.reverse(node)) >>> (32 - depth);
    return Math.scalb((rootTurn + path) / 2, -depth);
  }

  /** Returns the table for a tree whose root is modulo xⁿ − 1; {@code nodes} divides p − 1. */
  public static double[] modular(int nodes, long p) {
    return cached(
        p,
        DoubleStorage.INSTANCE,
        nodes,
        () -> {
          long nonResidue = 2;
          while (Residues.power(nonResidue, (p - 1) / 2, p) == 1) {
            nonResidue++;
          }
          double[] table = new double[2 * nodes];
          table[0] = (double) p;
          table[1] = 1.0 / p;
          table[2] = 1;
          table[3] = 1;
          for (int first = 2; first < nodes; first *= 2) {
            long root = Residues.power(nonResidue, (p - 1) / (2L * first), p);
            long[] factors = {root, Residues.power(root, p - 2, p)};
            // A level starts with the level above, and goes on with the same times a new root of
            // unity.
            for (int i = 0; i < first; i++) {
              table[2 * first + i] = table[first + i];
              long above = Math.floorMod((long) table[first + i], p);
              table[3 * first + i] =
                  Primes.balanced(Residues.multiply(above, factors[i & 1], p), p);
            }
          }
          return table;
        });
  }

  private static <A> A cached(Object kind, Storage<A> storage, int nodes, Supplier<A> make) {
    return TABLES.get(kind, table -> storage.length(table) >= 2 * nodes, make);
  }
}
