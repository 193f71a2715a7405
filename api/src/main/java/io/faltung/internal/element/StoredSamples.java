package io.faltung.internal.element;

import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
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
  /** No stored sample is larger. */
  public static final double PEAK = 65_535;

  /** Returns the mover from these samples to a real type. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  public <A> Mover<S, A> reader(RealStorage<A> type) {
    Mover<S, float[]> floats = this::read;
    return (Mover<S, A>)
        (type instanceof FloatStorage
            ? floats
            : floats.then(FloatStorage.INSTANCE, FloatStorage.INSTANCE::widen));
  }

  /** Returns the mover from a real type to these samples. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  public <A> Mover<A, S> writer(RealStorage<A> type) {
    Mover<float[], S> floats = this::write;
    Mover<double[], float[]> rounded = StoredSamples::round;
    return (Mover<A, S>)
        (type instanceof FloatStorage ? floats : rounded.then(FloatStorage.INSTANCE, floats));
  }

  private void read(S samples, int from, int step, float[] target, int to, int count) {
    for (int i = 0, run = step == 1 ? count : 1; i < count; i += run) {
      leaves.read(samples, from + i * step, target, to + i, run);
    }
  }

  private void write(float[] source, int from, int step, S samples, int to, int count) {
    for (int i = 0, run = step == 1 ? count : 1; i < count; i += run) {
      leaves.write(source, from + i * step, samples, to + i, run);
    }
  }

  /** Doubles become whole numbers first, or the way through floats would round twice. */
  private static void round(
      double[] source, int from, int step, float[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = (float) Math.rint(source[from + i * step]);
    }
  }
}
