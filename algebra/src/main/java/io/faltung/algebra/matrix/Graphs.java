package io.faltung.algebra.matrix;

import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the closure says of a directed graph, in which {@code edges[i][j]} is an edge from i to j.
 */
public final class Graphs {
  private Graphs() {}

  /** Returns whether each node can be reached from each; every node reaches itself. */
  public static Matrix<Boolean> reachability(boolean[][] edges) {
    return Matrix.of(Semirings.booleans(), edges.length, width(edges), (i, j) -> edges[i][j])
        .closure();
  }

  /**
   * Returns, for each node, those that lie on every path to it from a root; none if it cannot be
   * reached.
   */
  public static List<Set<Integer>> dominators(boolean[][] edges, int root) {
    int n = edges.length;
    Objects.checkIndex(root, n);
    // A path weighs the nodes that it avoids, with one more bit to show that it exists.
    BigInteger all = BigInteger.ONE.shiftLeft(n + 1).subtract(BigInteger.ONE);
    Matrix<BigInteger> avoided =
        Matrix.of(
                Sets.within(all),
                n,
                width(edges),
                (i, j) -> edges[i][j] ? all.clearBit(i) : BigInteger.ZERO)
            .closure();
    return IntStream.range(0, n)
        .mapToObj(
            node -> {
              BigInteger free = avoided.get(root, node).clearBit(node);
              return Sets.members(
                  free.testBit(n) ? all.andNot(free) : BigInteger.ZERO, Integer::valueOf);
            })
        .toList();
  }

  private static int width(boolean[][] edges) {
    return Matrix.width(Arrays.stream(edges).mapToInt(row -> row.length));
  }
}
