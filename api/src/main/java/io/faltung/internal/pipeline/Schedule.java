package io.faltung.internal.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A graph's stages in the order in which they run, and which positions of each a box of the result
 * needs.
 *
 * <p>Axes are counted as in the result. A stage that lacks the first ones has length one there.
 */
final class Schedule<A> {
  /** Ordinary data stays below this, and must not be taken for huge. */
  private static final double LEAST_MOVED_LIMIT = 1e12;

  final List<Node<A>> nodes = new ArrayList<>();
  final int rank;

  /** A stage, and how the others use it. */
  static final class Node<A> {
    final Stage<A> stage;

    /** The place of each input in the order. */
    final int[] inputs;

    /** How many of the result's first axes it lacks. */
    final int lacks;

    /** What its readers see beyond its edges. */
    @Nullable Edge<A> edge;

    int readers;
    int lastReader = -1;
    boolean inPlace = true;
    double limit = Double.POSITIVE_INFINITY;
    boolean watchedForGaps;

    Node(Stage<A> stage, int[] inputs, int rank) {
      this.stage = stage;
      this.inputs = inputs;
      lacks = rank - stage.shape.length;
    }

    long length(int axis) {
      return axis < lacks ? 1 : stage.shape[axis - lacks];
    }

    /** Adds to a set the positions of an input that some of this stage's outputs need. */
    void addNeeds(int input, int axis, Intervals outputs, Intervals needed) {
      for (int i = 0; i < outputs.count(); i++) {
        long from = Math.max(0, outputs.from(i));
        long end = Math.min(length(axis), outputs.end(i));
        if (from < end && axis < lacks) {
          needed.add(from, end);
        } else if (from < end) {
          needed.add(
              stage.first(input, axis - lacks, from, end),
              stage.end(input, axis - lacks, from, end));
        }
      }
    }

    /** Adds to a set the samples that stand at those of its positions that are beyond the edges. */
    void addSources(int axis, Intervals positions, Intervals spare) {
      long length = length(axis);
      if (positions.isWithin(length)) {
        return;
      }
      spare.set(positions);
      for (int i = 0; i < spare.count(); i++) {
        Objects.requireNonNull(edge)
            .addSources(spare.from(i), Math.min(0, spare.end(i)), length, positions);
        edge.addSources(Math.max(length, spare.from(i)), spare.end(i), length, positions);
      }
    }
  }

  Schedule(Recipe<A> recipe, Set<Hazard> expected) {
    Graph<A> graph = new Graph<>(expected);
    Stage<A> root = recipe.build(graph);
    rank = root.shape.length;
    Map<Stage<A>, Integer> places = new HashMap<>();
    Map<List<?>, Integer> copies = new HashMap<>();
    for (Stage<A> stage : Recipe.inputsFirst(root, each -> each.inputs)) {
      int[] inputs = new int[stage.inputs.size()];
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] =
            withEdge(
                Objects.requireNonNull(places.get(stage.inputs.get(i))), stage.edge(i), copies);
      }
      places.put(stage, add(stage, inputs));
      root().limit = graph.limits.getOrDefault(stage, Double.POSITIVE_INFINITY);
      root().watchedForGaps = graph.watchedForGaps.contains(stage);
    }
    moveLimitsUpstream();
  }

  /** One scan of a source then stands for the scans of all that is made from it. */
  private void moveLimitsUpstream() {
    for (int place = nodes.size() - 1; place >= 0; place--) {
      Node<A> node = nodes.get(place);
      double before =
          node.limit == Double.POSITIVE_INFINITY ? Double.NaN : node.stage.inputLimit(node.limit);
      if (before >= LEAST_MOVED_LIMIT) {
        for (int input : node.inputs) {
          nodes.get(input).limit = Math.min(nodes.get(input).limit, before);
        }
        node.limit = Double.POSITIVE_INFINITY;
      }
    }
  }

  Node<A> root() {
    return nodes.get(nodes.size() - 1);
  }

  /**
   * A stage's margins are filled where it lies, so a reader that wants other margins gets a copy.
   */
  private int withEdge(int place, @Nullable Edge<A> edge, Map<List<?>, Integer> copies) {
    Node<A> node = nodes.get(place);
    if (edge == null) {
      return place;
    }
    long[] shape = node.stage.shape;
    int chosen =
        node.edge == null || node.edge.equals(edge)
            ? place
            : copies.computeIfAbsent(
                List.of(place, edge),
                key ->
                    add(
                        new Copy<>(node.stage, new long[shape.length], shape, null),
                        new int[] {place}));
    nodes.get(chosen).edge = edge;
    return chosen;
  }

  private int add(Stage<A> stage, int[] inputs) {
    int place = nodes.size();
    for (int input : inputs) {
      Node<A> read = nodes.get(input);
      read.readers += read.lastReader == place ? 0 : 1;
      read.lastReader = place;
      read.inPlace &= stage.readsInPlace();
    }
    nodes.add(new Node<>(stage, inputs, rank));
    return place;
  }

  /**
   * Finds, on one axis, the positions of each stage that some outputs of the last one need. They
   * include its margins, and the samples that stand there.
   *
   * @param needed a set for each stage, and a spare one
   */
  void findNeeds(int axis, long from, long end, Intervals[] needed) {
    for (Intervals positions : needed) {
      positions.clear();
    }
    needed[nodes.size() - 1].add(from, end);
    for (int place = nodes.size() - 1; place >= 0; place--) {
      Node<A> node = nodes.get(place);
      node.addSources(axis, needed[place], needed[nodes.size()]);
      for (int i = 0; i < node.inputs.length; i++) {
        node.addNeeds(i, axis, needed[place], needed[node.inputs[i]]);
      }
    }
  }

  /** Returns room for {@link #findNeeds}. */
  Intervals[] needs() {
    return Intervals.each(nodes.size() + 1);
  }
}
