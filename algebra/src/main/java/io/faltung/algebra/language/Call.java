package io.faltung.algebra.language;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node that has started to match at some place in the text, with all that wait for it to end. */
final class Call<W> implements Comparable<Call<W>> {
  final int node;
  final long origin;
  final int rank;
  final List<Link<W>> links = new ArrayList<>(2);

  /**
   * The weight of what it has matched up to the place that is being worked on; for an intersection,
   * of each side.
   */
  @Nullable W weight;

  @Nullable W second;
  boolean queued;

  /** How a part's match counts for the whole. */
  enum Role {
    /** It ends the whole. */
    LAST,
    /** The right side of a concatenation is still to come. */
    FIRST,
    /** It is the second side of an intersection. */
    SECOND
  }

  /** A whole that waits, with the weight of what it has matched before. */
  record Link<W>(Call<W> whole, W before, Role role) {}

  Call(int node, long origin, int rank) {
    this.node = node;
    this.origin = origin;
    this.rank = rank;
  }

  /** Shorter matches come first, and among those of one length, parts before their wholes. */
  @Override
  public int compareTo(Call<W> other) {
    return origin != other.origin
        ? Long.compare(other.origin, origin)
        : Integer.compare(rank, other.rank);
  }
}
