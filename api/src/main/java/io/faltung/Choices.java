package io.faltung;

import io.faltung.internal.tropical.TakenEntries;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/**
 * A tropical product that remembers which entry of each factor every optimum took.
 *
 * <pre>{@code
 * int none = Integer.MIN_VALUE;
 * List<int[]> items = List.of(new int[] {0, none, 3}, new int[] {0, none, none, 4}, new int[] {0, 2});
 * Choices<int[]> knapsack = Convolution.ofInts(Arithmetic.MAX_PLUS).choices(items);
 * System.out.println(knapsack.values()[4] + " " + Arrays.toString(knapsack.at(4))); // 6 [0, 3, 1]
 * }</pre>
 *
 * <p>A factor with k entries that are not zero takes ⌈log₂ k⌉ bits for each entry of the product so
 * far.
 *
 * @param <A> the array
 */
public final class Choices<A> {
  private final A values;
  private final int length;
  private final BitSet reached;
  private final int first;
  private final List<TakenEntries> taken;

  Choices(A values, int length, BitSet reached, int first, List<TakenEntries> taken) {
    this.values = values;
    this.length = length;
    this.reached = reached;
    this.first = first;
    this.taken = taken;
  }

  /** Returns the product itself, not a copy. */
  public A values() {
    return values;
  }

  /**
   * Returns the index taken from each factor for an entry of {@link #values}; all are −1 if that is
   * the semiring's zero. On ties, later factors take the lower index.
   */
  public int[] at(int entry) {
    int[] indices = new int[taken.size()];
    boolean exists = reached.get(Objects.checkIndex(entry, length));
    for (int factor = indices.length - 1, rest = first + entry;
        factor >= 0;
        rest -= indices[factor--]) {
      indices[factor] = exists ? taken.get(factor).at(rest) : -1;
    }
    return indices;
  }
}
