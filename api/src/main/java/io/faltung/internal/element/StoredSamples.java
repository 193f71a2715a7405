package io.faltung.internal.element;

import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.SampleLeaves;

/**
 * Whole numbers as they are stored, read and written as doubles or floats.
 *
 * @param <S> the stored array
 * @param storage how it is held
 * @param leaves converts to and from floats, which hold every such sample exactly
 */
public record StoredSamples<S>(Storage<S> storage, SampleLeaves<S> leaves) {
  private static final int PIECE = 256;

  /** Returns a mover out of these samples; it takes no notice of its own source. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  public <A> Mover<A, A> reader(S samples, RealStorage<A> type) {
    if (type instanceof FloatStorage) {
      return (Mover<A, A>)
          (Mover<float[], float[]>)
              (unused, from, step, target, to, count) ->
                  read(samples, from, step, target, to, count);
    }
    return (unused, from, step, target, to, count) -> {
      try (Scratch scratch = Scratch.take()) {
        float[] piece = scratch.get(Slot.LEAF, FloatStorage.INSTANCE, PIECE);
        for (int done = 0; done < count; done += PIECE) {
          int run = Math.min(PIECE, count - done);
          read(samples, from + done * step, step, piece, 0, run);
          FloatStorage.INSTANCE.widen(piece, 0, 1, (double[]) target, to + done, run);
        }
      }
    };
  }

  private void read(S samples, int from, int step, float[] target, int to, int count) {
    if (step == 1) {
      leaves.read(samples, from, target, to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      leaves.read(samples, from + i * step, target, to + i, 1);
    }
  }

  /** Returns a mover of forward runs into these samples; it takes no notice of its own target. */
  public <A> Mover<A, A> writer(S samples) {
    return (source, from, step, unused, to, count) -> {
      if (source instanceof float[] floats) {
        leaves.write(floats, from, samples, to, count);
        return;
      }
      double[] doubles = (double[]) source;
      try (Scratch scratch = Scratch.take()) {
        float[] piece = scratch.get(Slot.LEAF, FloatStorage.INSTANCE, PIECE);
        for (int done = 0; done < count; done += PIECE) {
          int run = Math.min(PIECE, count - done);
          for (int i = 0; i < run; i++) {
            // Rounded to a whole number first, or the way through floats would round twice.
            piece[i] = (float) Math.rint(doubles[from + done + i]);
          }
          leaves.write(piece, 0, samples, to + done, run);
        }
      }
    };
  }
}
