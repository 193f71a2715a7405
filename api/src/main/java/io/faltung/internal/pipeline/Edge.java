package io.faltung.internal.pipeline;

import io.faltung.core.Boundary;
import io.faltung.core.internal.BoundaryRuns;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What lies beyond the edges of a stage's input.
 *
 * @param <A> the array
 * @param boundary which sample stands at each position, if any does
 * @param fill one element, which stands where none does
 */
public record Edge<A>(Boundary boundary, A fill) {
  /** Returns the same boundary with another fill. */
  public Edge<A> filledWith(A other) {
    return new Edge<>(boundary, other);
  }

  /** Tells whether the fill is a constant of the caller's, and not the semiring's zero. */
  public boolean isConstant() {
    return boundary.value() != null;
  }

  /** Adds to a set the samples that stand at the positions from {@code from} up to {@code end}. */
  void addSources(long from, long end, long length, Intervals sources) {
    if (BoundaryRuns.source(boundary, -1, length) < 0) {
      return;
    }
    if (end - from >= 2 * length && !boundary.equals(Boundary.NEAREST)) {
      sources.add(0, length);
      return;
    }
    for (long position = from, run; position < end; position += run) {
      long source = BoundaryRuns.source(boundary, position, length);
      int direction = BoundaryRuns.direction(boundary, position, length);
      run = Math.min(end - position, BoundaryRuns.length(boundary, position, length, direction));
      long last = source + direction * (run - 1);
      sources.add(Math.min(source, last), Math.max(source, last) + 1);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Edge<?> that
        && boundary.equals(that.boundary)
        && Objects.deepEquals(fill, that.fill);
  }

  @Override
  public int hashCode() {
    return boundary.hashCode();
  }
}
