package io.faltung.core.internal;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;

/**
 * The working arrays of one worker. They are kept between calls, softly, so that a planned call
 * allocates none and an idle program can have the memory back. Their contents are arbitrary.
 */
public final class Scratch implements AutoCloseable {
  /** What an array is for. Code that calls other code with the same scratch uses other slots. */
  public enum Slot {
    /** A tile's outputs, on their way to a sink. */
    OUTPUT,
    /** The samples that a tile reads. */
    PATCH,
    /** The spectra of a block's inputs, which several outputs share. */
    SPECTRA,
    /** The outputs of a block that are not finite. */
    NON_FINITE,
    /** A block's samples with their NaNs and infinities. */
    RAW_SAMPLES,
    /** For each output of a block, the kinds of infinite term that it has. */
    INFINITE_TERMS,
    /** The outputs of a block that are computed again, more accurately. */
    REPAIRED,
    /** A tile's outputs, laid out like its patch. */
    PATCH_RESULTS,
    /** The second digit of exact outputs in Garner's form; the first is in {@link #PATCH}. */
    DIGIT_1,
    /** Their third digit. */
    DIGIT_2,
    /** Their fourth digit. */
    DIGIT_3,
    /** One operand of a product over another index, as residues. */
    LEFT_FACTOR,
    /** The other operand. */
    RIGHT_FACTOR,
    /** The samples of one channel, side by side. */
    CHANNEL,
    /** The best split of each output of a tropical convolution. */
    SPLITS,
    /** The splits of the outputs that were asked for. */
    KEPT_SPLITS,
    /** Log-probabilities, scaled and exponentiated. */
    PROBABILITIES,
    /** Where the window of each of a layer's pixels starts. */
    PIXEL_CORNERS,
    /** Where the outputs of each of a layer's pixels go. */
    PIXEL_PLACES,
    /** The places of the pixels in one register block of a layer. */
    BLOCK_PIXELS,
    /** Results of a sweep that does not fit the output's layout. */
    SWEEP,
    /** A leaf's own working space. */
    LEAF,
    /** A patch before it is parted into the phases of a stride. */
    UNPARTED,
    /** The two results of a scan. */
    RANGE
  }

  private static final int MOST_IDLE = 8 * Runtime.getRuntime().availableProcessors();
  private static final Deque<SoftReference<Scratch>> IDLE = new ArrayDeque<>();

  private final SoftReference<Scratch> self = new SoftReference<>(this);
  private final IdentityHashMap<Storage<?>, Object[]> arrays = new IdentityHashMap<>();

  /** Objects that have working arrays of their own, each under a key of its choosing. */
  public final IdentityHashMap<Object, Object> kept = new IdentityHashMap<>();

  /** Creates one for a single owner, who keeps it and does not close it. */
  Scratch() {}

  /** Returns a scratch that no one else uses until it is closed. */
  public static Scratch take() {
    synchronized (IDLE) {
      while (!IDLE.isEmpty()) {
        Scratch scratch = IDLE.pop().get();
        if (scratch != null) {
          return scratch;
        }
      }
    }
    return new Scratch();
  }

  /** Returns an array of at least this many elements. */
  @SuppressWarnings("unchecked") // Each row of the map holds only arrays that its key made.
  public <A> A get(Slot slot, Storage<A> storage, int count) {
    if (!storage.isPrimitive()) {
      return storage.allocate(count); // Object arrays would keep the caller's values alive.
    }
    Object[] row = arrays.get(storage);
    if (row == null) {
      row = new Object[Slot.values().length];
      arrays.put(storage, row);
    }
    A array = (A) row[slot.ordinal()];
    if (array == null || storage.length(array) < count) {
      array = storage.allocate(count);
      row[slot.ordinal()] = array;
    }
    return array;
  }

  @Override
  public void close() {
    synchronized (IDLE) {
      if (IDLE.size() < MOST_IDLE) {
        IDLE.push(self);
      }
    }
  }
}
