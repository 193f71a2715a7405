package io.faltung.algebra.series;

import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A series each of whose coefficients needs its sources only up to a fixed distance from its own
 * index.
 */
final class Pointwise<T> extends Node<T> {
  private final List<? extends Node<?>> sources;
  private final int ahead;
  private final boolean sourcesClosed;
  private final IntFunction<T> rule;

  Pointwise(
      Semiring<T> s, long length, List<? extends Node<?>> sources, int ahead, IntFunction<T> rule) {
    this(
        s,
        length,
        sources.stream().mapToLong(source -> source.oldestUnknown).min().orElse(CLOSED),
        sources,
        ahead,
        rule);
  }

  Pointwise(
      Semiring<T> s,
      long length,
      long oldestUnknown,
      List<? extends Node<?>> sources,
      int ahead,
      IntFunction<T> rule) {
    super(s, length, oldestUnknown);
    this.sources = sources;
    this.ahead = ahead;
    this.rule = rule;
    sourcesClosed = sources.stream().allMatch(source -> source.oldestUnknown == CLOSED);
  }

  @Override
  @Nullable Need step(int target) {
    for (Node<?> source : sources) {
      Need need =
          source.need((long) (source.oldestUnknown == CLOSED ? target : known.size() + 1) + ahead);
      if (need != null) {
        return need;
      }
    }
    do {
      Workers.checkInterrupt();
      known.add(Objects.requireNonNull(rule.apply(known.size()), "a coefficient"));
    } while (sourcesClosed && known.size() < target);
    return null;
  }
}
