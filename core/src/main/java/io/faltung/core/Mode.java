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
  VALID
}
