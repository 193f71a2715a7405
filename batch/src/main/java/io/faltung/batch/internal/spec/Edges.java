package io.faltung.batch.internal.spec;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Span;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Which outputs a file's steps give, and what lies beyond its data, with the defaults filled in.
 *
 * @param mode the library's mode
 * @param causal whether the outputs are the first n of the full result instead
 * @param boundary what lies beyond the data
 * @param anchor a kernel's centre on each axis; none for its middle
 * @param margin how many taps at each end of a kernel do not count towards its length
 */
public record Edges(
    Mode mode, boolean causal, Boundary boundary, List<Integer> anchor, int margin) {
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
            given.boundary(), audio || given.causal() ? Boundary.ZERO : Boundary.REFLECT),
        settings.options().anchor(),
        0);
  }

  /** Returns these for a step whose kernel is always centred. */
  public Edges centred() {
    return new Edges(mode, causal, boundary, List.of(), 0);
  }

  /** Returns these for a kernel with a margin. */
  public Edges withMargin(int taps) {
    return new Edges(mode, causal, boundary, anchor, taps);
  }

  /** Returns the number of outputs on one axis; none if a kernel is too large for the mode. */
  public long length(int samples, int taps) {
    return Span.lengthOf(mode, samples, taps - 2L * margin);
  }

  /** Throws unless the anchor, if there is one, is a tap of a kernel. */
  public void requireAnchorIn(int[] kernel) {
    if (!anchor.isEmpty()
        && (anchor.size() != kernel.length
            || IntStream.range(0, kernel.length)
                .anyMatch(axis -> anchor.get(axis) >= kernel[axis]))) {
      throw new IllegalArgumentException(
          "--anchor "
              + anchor
              + " is no tap of a kernel of shape "
              + Arrays.toString(kernel)
              + "; it counts from 0, slowest axis first");
    }
  }

  /** Returns the tap that lies over each output, on one of a kernel's axes. */
  public int centre(int axis, int taps) {
    return anchor.isEmpty() || taps == 1 ? Span.startOf(Mode.SAME, taps) : anchor.get(axis);
  }

  /** Returns the first output's index in the full result, on one of a kernel's axes. */
  public int start(int axis, int taps) {
    int counted = taps - 2 * margin;
    return margin
        + (causal ? 0 : mode == Mode.SAME ? centre(axis, counted) : Span.startOf(mode, counted));
  }

  /**
   * Returns how far the first output lies from the first sample, where a kernel has this origin
   * unless it has an anchor.
   */
  public double shift(int axis, int taps, double origin) {
    return mode == Mode.SAME
        ? 0
        : Span.startOf(mode, taps - 2 * margin) - (anchor.isEmpty() ? origin : anchor.get(axis));
  }

  /** Returns the constant beyond the data, or zero. */
  public double constant() {
    return boundary.value() instanceof Number constant ? constant.doubleValue() : 0;
  }
}
