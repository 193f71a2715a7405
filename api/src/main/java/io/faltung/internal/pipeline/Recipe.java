package io.faltung.internal.pipeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A step as a user gave it, and the steps before it. Each graph turns it into stages anew, since
 * those depend on the hazards that the graph expects. Recipes are compared by identity.
 *
 * @param <A> the array
 */
public final class Recipe<A> {
  private final List<Recipe<A>> inputs;
  private final BiFunction<Graph<A>, List<Stage<A>>, Stage<A>> build;

  /** Creates a step, from what builds its stages on those of its inputs. */
  public Recipe(List<Recipe<A>> inputs, BiFunction<Graph<A>, List<Stage<A>>, Stage<A>> build) {
    this.inputs = inputs;
    this.build = build;
  }

  /** Builds each step once, and returns the last stage. */
  Stage<A> build(Graph<A> graph) {
    Map<Recipe<A>, Stage<A>> stages = new HashMap<>();
    List<Recipe<A>> steps = inputsFirst(this, each -> each.inputs);
    Map<Recipe<A>, Recipe<A>> readers = new HashMap<>();
    Set<Recipe<A>> shared = new HashSet<>();
    for (Recipe<A> step : steps) {
      for (Recipe<A> input : step.inputs) {
        if (!step.equals(readers.computeIfAbsent(input, key -> step))) {
          shared.add(input);
        }
      }
    }
    for (Recipe<A> step : steps) {
      List<Stage<A>> before = new ArrayList<>();
      for (Recipe<A> input : step.inputs) {
        before.add(Objects.requireNonNull(stages.get(input)));
      }
      Stage<A> stage = step.build.apply(graph, before);
      stages.put(step, stage);
      if (!shared.contains(step)) {
        graph.readOnce.add(stage);
      }
    }
    return Objects.requireNonNull(stages.get(this));
  }

  /**
   * Returns all that a root depends on, each after its own inputs. A chain may be too long for
   * recursion.
   */
  static <T> List<T> inputsFirst(T root, Function<T, List<T>> inputs) {
    List<T> order = new ArrayList<>();
    Set<T> seen = new HashSet<>();
    Deque<T> path = new ArrayDeque<>();
    Deque<Iterator<T>> left = new ArrayDeque<>();
    path.push(root);
    left.push(inputs.apply(root).iterator());
    while (!path.isEmpty()) {
      if (!left.element().hasNext()) {
        left.pop();
        order.add(path.pop());
        continue;
      }
      T next = left.element().next();
      if (seen.add(next)) {
        path.push(next);
        left.push(inputs.apply(next).iterator());
      }
    }
    return order;
  }
}
