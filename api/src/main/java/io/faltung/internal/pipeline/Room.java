package io.faltung.internal.pipeline;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.ScanLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of one worker's windows and fetched boxes. They live in its {@link Scratch}, so that a
 * pipeline which is run again allocates none.
 */
final class Room<A> {
  /**
   * Arrays for fetched boxes have exact lengths. Beyond this many elements, those not in use go.
   */
  private static final long MOST_EXACT = 1 << 22;

  /** In elements. Each array has room to start this much later. */
  private static final int LONGEST_VECTOR = 64;

  private final Storage<A> storage;
  private final List<A> arrays = new ArrayList<>();
  private final Map<List<Integer>, A> exact = new HashMap<>();
  private long exactElements;

  /**
   * For each array, where its vectors lie within cache lines; −1 until that has been looked for.
   */
  private int[] alignments = new int[0];

  private @Nullable RealStorage<A> aligning;

  /** An array of the class that new ones must have, if their elements are objects. */
  private A like;

  private Room(Storage<A> storage) {
    this.storage = storage;
    like = storage.allocate(0);
  }

  /**
   * Returns a worker's room. That for objects is new, since it would keep the caller's values
   * alive.
   */
  @SuppressWarnings("unchecked") // Each storage is the key of a room of its own type.
  static <A> Room<A> of(Scratch scratch, Storage<A> storage, A like) {
    if (!storage.isPrimitive()) {
      Room<A> room = new Room<>(storage);
      room.like = like;
      return room;
    }
    Map<Class<?>, Room<?>> rooms =
        (Map<Class<?>, Room<?>>) scratch.kept.computeIfAbsent(Room.class, key -> new HashMap<>());
    return (Room<A>) rooms.computeIfAbsent(storage.getClass(), key -> new Room<>(storage));
  }

  /**
   * Starts a run. The collector may have moved the arrays since the last one.
   *
   * @param type null if the run is too short to repay aligning its vectors
   */
  void start(int slots, @Nullable RealStorage<A> type) {
    aligning = type;
    alignments = new int[slots + 1];
    Arrays.fill(alignments, -1);
    while (arrays.size() <= slots) {
      arrays.add(storage.allocate(0));
    }
  }

  /** Returns the slot that no window has. */
  int spareSlot() {
    return alignments.length - 1;
  }

  /** Returns an array with this many elements after its {@link #aligned} start. */
  A array(int slot, int count) {
    int length = Shapes.length((long) count + LONGEST_VECTOR);
    if (!storage.isPrimitive() || storage.length(arrays.get(slot)) < length) {
      arrays.set(slot, storage.allocateLike(like, storage.isPrimitive() ? length : count));
      alignments[slot] = -1;
    }
    return arrays.get(slot);
  }

  /**
   * Returns a start in an array, such that vectors are aligned from so many elements further on.
   */
  int aligned(int slot, int ahead) {
    if (aligning == null) {
      return 0;
    }
    ScanLeaves<A> scan = ColdStart.scan(aligning);
    if (alignments[slot] < 0) {
      A array = arrays.get(slot);
      alignments[slot] =
          Alignment.of(
              scan, array, storage.length(array) - LONGEST_VECTOR, Double.POSITIVE_INFINITY);
    }
    return Math.floorMod(alignments[slot] - ahead, scan.lanes());
  }

  /** Returns an array of exactly this length, for one of a block's fetched boxes. */
  A exactly(int box, int count) {
    List<Integer> key = List.of(box, count);
    if (!exact.containsKey(key)) {
      if (exactElements + count > MOST_EXACT) {
        exact.clear();
        exactElements = 0;
      }
      exact.put(key, storage.allocate(count));
      exactElements += count;
    }
    return Objects.requireNonNull(exact.get(key));
  }
}
