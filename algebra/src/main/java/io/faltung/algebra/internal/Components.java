package io.faltung.algebra.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The strongly connected components of a graph, by Tarjan's algorithm without recursion. */
public final class Components {
  private Components() {}

  /** Returns the components, each after every one that it has an edge to. */
  public static List<int[]> of(int[][] edges) {
    int n = edges.length;
    int[] order = new int[n];
    int[] low = new int[n];
    int[] nextEdge = new int[n];
    int[] path = new int[n];
    int[] open = new int[n];
    int[] place = new int[n];
    int seen = 0;
    int opened = 0;
    List<int[]> components = new ArrayList<>();
    for (int root = 0; root < n; root++) {
      path[0] = root;
      for (int depth = order[root] == 0 ? 0 : -1; depth >= 0; ) {
        int node = path[depth];
        if (order[node] == 0) {
          order[node] = ++seen;
          low[node] = seen;
          place[node] = opened;
          open[opened++] = node;
        }
        if (nextEdge[node] < edges[node].length) {
          int other = edges[node][nextEdge[node]];
          if (order[other] == 0) {
            path[++depth] = other;
          } else {
            low[node] = Math.min(low[node], low[other]);
            nextEdge[node]++;
          }
          continue;
        }
        depth--;
        if (low[node] == order[node]) {
          components.add(Arrays.copyOfRange(open, place[node], opened));
          while (opened > place[node]) {
            low[open[--opened]] = Integer.MAX_VALUE;
          }
        }
      }
    }
    return components;
  }
}
