package io.faltung;

/** How a convolution is computed. Exact semirings give the same result under every method. */
public enum Method {
  /** The algorithm with the least estimated cost, using any structure that the kernel has. */
  AUTO,
  /** Term by term, within (taps + 4)·ε·Σ|signal||kernel| at each output. */
  DIRECT,
  /**
   * By transform. Each output is within 10⁻⁹·Σ|signal||kernel| of its own terms in doubles, and
   * 10⁻³ times that sum in floats, or within {@link #DIRECT}'s bound if that is more. Integers and
   * bits are exact. Tropical, log-sum and callers' own semirings have no transform.
   */
  FFT,
  /** The generic definition, on boxed values: slow, and for checking. */
  REFERENCE
}
