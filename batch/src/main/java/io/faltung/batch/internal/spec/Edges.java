package io.faltung.batch.internal.spec;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import java.util.Objects;

/**
 * Which outputs a file's steps give, and what lies beyond its data, with the defaults filled in.
 *
 * @param mode the library's mode
 * @param causal whether the outputs are the first n of the full result instead
 * @param boundary what lies beyond the data
 */
public record Edges(Mode mode, boolean causal, Boundary boundary) {
  /** Resolves a job's settings for audio, or for anything else. */
  public static Edges of(Settings settings, boolean audio) {
    boolean reverb = false;
    for (Step step : settings.steps()) {
      reverb |= audio && step.isResponse();
    }
    Settings.Edges given = settings.edges();
    Mode mode =
        given.causal()
            ? Mode.SAME
            : Objects.requireNonNullElse(given.mode(), reverb ? Mode.FULL : Mode.SAME);
    // A reflection would let the first outputs see later samples.
    return new Edges(
        mode,
        given.causal(),
        Objects.requireNonNullElse(
            given.boundary(), audio || given.causal() ? Boundary.ZERO : Boundary.REFLECT));
  }

  /** Returns the first output's index in the full result. */
  public int start(int taps) {
    return causal ? Mode.FULL.start(taps) : mode.start(taps);
  }

  /**
   * Returns how far the first output lies from the first sample, where a kernel has this origin.
   */
  public double shift(int taps, double origin) {
    return mode == Mode.SAME ? 0 : mode.start(taps) - origin;
  }

  /** Returns the constant beyond the data, or zero. */
  public double constant() {
    return boundary.value() instanceof Number constant ? constant.doubleValue() : 0;
  }
}
