package io.faltung.internal.pipeline;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The stages of one pipeline while they are being built.
 *
 * @param <A> the array
 */
public final class Graph<A> {
  private final Set<Hazard> expected;
  private final Map<List<?>, Stage<A>> built = new HashMap<>();

  /** For each stage that is watched for huge values, the least magnitude that counts as one. */
  final Map<Stage<A>, Double> limits = new HashMap<>();

  final Set<Stage<A>> watchedForGaps = new HashSet<>();

  final Set<Stage<A>> readOnce = new HashSet<>();

  Graph(Set<Hazard> expected) {
    this.expected = expected;
  }

  /** Tells whether the stages must be right for data that holds a hazard. */
  public boolean expects(Hazard hazard) {
    return expected.contains(hazard);
  }

  /** Tells whether only one step reads a stage, so that this step may as well do its work. */
  public boolean hasOneReader(Stage<A> stage) {
    return readOnce.contains(stage);
  }

  /** Has a stage's output watched for finite values of this magnitude or more. */
  public void watchForHuge(Stage<A> stage, double limit) {
    limits.merge(stage, limit, Math::min);
  }

  /** Has a stage's output watched for NaN. */
  public void watchForGaps(Stage<A> stage) {
    watchedForGaps.add(stage);
  }

  /**
   * Returns the one stage that there is for a key, so that results share the passes that they have
   * in common.
   *
   * @param key the stage's inputs, and all else that its values depend on
   */
  public Stage<A> shared(List<?> key, Supplier<Stage<A>> build) {
    Stage<A> stage = built.get(key);
    if (stage == null) {
      stage = build.get();
      built.put(key, stage);
    }
    return stage;
  }
}
