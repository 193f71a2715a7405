package io.faltung.core;

/**
 * Which outputs to compute. On each axis, with signal length n and kernel length m, {@code out[i] =
 * ⊕ⱼ signal[i + s − j] ⊗ kernel[j]}.
 */
public enum Mode {
  /** Every output that has a term: s = 0, and n + m − 1 outputs, or none if an input is empty. */
  FULL,
  /** As many outputs as samples: s is the anchor, by default (m − 1) / 2 rounded down. */
  SAME,
  /** The outputs that need nothing beyond the signal: s = m − 1, and n − m + 1 outputs. */
  VALID;

  /** Returns s, the first output's index in the full result, for this many taps and no anchor. */
  public int start(int taps) {
    return switch (this) {
      case FULL -> 0;
      case SAME -> (taps - 1) / 2;
      case VALID -> taps - 1;
    };
  }

  /**
   * Returns the number of outputs on an axis.
   *
   * @throws IllegalArgumentException in {@link #VALID}, if there are more taps than samples
   */
  public long length(long samples, int taps) {
    if (this == VALID && taps > samples) {
      throw new IllegalArgumentException(
          "VALID needs a kernel no longer than the signal, not "
              + taps
              + " taps on "
              + samples
              + " samples");
    }
    return switch (this) {
      case FULL -> samples == 0 || taps == 0 ? 0 : samples + taps - 1;
      case SAME -> samples;
      case VALID -> samples - taps + 1;
    };
  }
}
