package io.faltung.internal.pipeline;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.PointwiseLeaves;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What one thread has for the stages that it runs.
 *
 * @param <A> the array
 */
public final class Worker<A> {
  /** How the elements are held. */
  public final Storage<A> storage;

  /** Arrays that last until the stage returns. */
  public final Scratch scratch;

  /** The threads that a stage may use: more than one only if there are too few tiles to share. */
  public final int threads;

  /** Where a formula's runs lie. */
  public final PointwiseLeaves.Operands<A> operands;

  final Room<A> room;
  private final Map<Source<A>, List<Source.Piece<A>>> pieces;
  private final List<int[][]> spares = new ArrayList<>();

  Worker(
      Storage<A> storage,
      Scratch scratch,
      Room<A> room,
      int threads,
      Map<Source<A>, List<Source.Piece<A>>> pieces) {
    this.storage = storage;
    this.scratch = scratch;
    this.room = room;
    this.threads = threads;
    this.pieces = pieces;
    operands = new PointwiseLeaves.Operands<>(storage.allocate(0));
  }

  /**
   * Returns two arrays of this length, for a shape and its strides. They last until the stage
   * returns.
   */
  public int[][] spare(int rank) {
    while (spares.size() <= rank) {
      spares.add(new int[2][spares.size()]);
    }
    return spares.get(rank);
  }

  /** Returns an array for so many results on their way from one leaf to the next. */
  public A between(int count) {
    return room.array(room.spareSlot(), count);
  }

  /** Returns where those start, so that their vectors are aligned. */
  public int alignedBetween() {
    return room.aligned(room.spareSlot(), 0);
  }

  /** Returns the fetched box that holds a position. */
  Source.Piece<A> piece(Source<A> source, long[] position) {
    List<Source.Piece<A>> all = Objects.requireNonNull(pieces.get(source));
    int i = 0;
    while (!all.get(i).holds(position)) {
      i++;
    }
    return all.get(i);
  }
}
