package io.faltung.algebra.matrix;

import io.faltung.core.Semirings;
import io.faltung.core.internal.Workers;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Paths in a directed graph, given as a list of edges, or as a matrix in which {@code edges[i][j]}
 * is one from i to j.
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
    if (width(edges) != edges.length) {
      throw new IllegalArgumentException(
          "the edges must be square, not " + edges.length + " × " + width(edges));
    }
    List<Edge> list = new ArrayList<>();
    for (int i = 0; i < edges.length; i++) {
      for (int j = 0; j < edges.length; j++) {
        if (edges[i][j]) {
          list.add(new Edge(i, j));
        }
      }
    }
    return dominators(edges.length, list, root);
  }

  /**
   * As {@link #dominators(boolean[][], int)}, for a list of edges. Each set is made when it is
   * asked for.
   */
  public static List<Set<Integer>> dominators(int nodes, List<Edge> edges, int root) {
    int[] parents = immediateDominators(nodes, edges, root);
    return new AbstractList<>() {
      @Override
      public int size() {
        return nodes;
      }

      @Override
      public Set<Integer> get(int node) {
        Set<Integer> above = new TreeSet<>();
        for (int at = node; parents[at] >= 0 && !above.contains(at); at = parents[at]) {
          above.add(at);
        }
        return Collections.unmodifiableSet(above);
      }
    };
  }

  /**
   * Returns, for each node, the last other one that lies on every path to it from a root: the root
   * for itself, and −1 for a node that cannot be reached. This is Cooper, Harvey and Kennedy's
   * algorithm.
   */
  public static int[] immediateDominators(int nodes, List<Edge> edges, int root) {
    int[] order =
        Adjacency.of(nodes, edges, false)
            .reversePostorder(IntStream.of(Objects.checkIndex(root, nodes)));
    int[][] before = Adjacency.of(nodes, edges, true).next();
    int[] place = new int[nodes];
    IntStream.range(0, order.length).forEach(i -> place[order[i]] = i);
    int[] parents = new int[nodes];
    Arrays.fill(parents, -1);
    parents[root] = root;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = 1; i < order.length; i++) {
        Workers.checkInterrupt();
        int common = -1;
        for (int other : before[order[i]]) {
          for (int at = parents[other] < 0 ? common : other; at != common; ) {
            if (common < 0) {
              common = at;
            } else if (place[at] > place[common]) {
              at = parents[at];
            } else {
              common = parents[common];
            }
          }
        }
        changed |= parents[order[i]] != common;
        parents[order[i]] = common;
      }
    }
    return parents;
  }

  private static int width(boolean[][] edges) {
    return Matrix.width(Arrays.stream(edges).mapToInt(row -> row.length));
  }
}
