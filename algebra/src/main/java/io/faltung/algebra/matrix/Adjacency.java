package io.faltung.algebra.matrix;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A directed graph as each node's successors. */
record Adjacency(int[][] next) {
  static Adjacency of(int nodes, List<Edge> edges, boolean reversed) {
    int[] counts = new int[nodes];
    for (Edge edge : edges) {
      Objects.checkIndex(edge.from(), nodes);
      Objects.checkIndex(edge.to(), nodes);
      counts[reversed ? edge.to() : edge.from()]++;
    }
    int[][] next = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (Edge edge : edges) {
      int from = reversed ? edge.to() : edge.from();
      next[from][next[from].length - counts[from]--] = reversed ? edge.from() : edge.to();
    }
    return new Adjacency(next);
  }

  /**
   * Returns the nodes that some roots reach, each before its successors but along edges that close
   * a cycle.
   */
  int[] reversePostorder(IntStream roots) {
    int[] order = new int[next.length];
    int[] path = new int[next.length];
    int[] taken = new int[next.length];
    BitSet seen = new BitSet();
    int first = next.length;
    for (int root : roots.toArray()) {
      path[0] = root;
      for (int depth = seen.get(root) ? -1 : 0; depth >= 0; ) {
        int node = path[depth];
        seen.set(node);
        if (taken[node] == next[node].length) {
          order[--first] = node;
          depth--;
        } else if (!seen.get(next[node][taken[node]++])) {
          path[++depth] = next[node][taken[node] - 1];
        }
      }
    }
    return Arrays.copyOfRange(order, first, order.length);
  }
}
