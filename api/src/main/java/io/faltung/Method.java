package io.faltung;

/** How a convolution is computed. Exact semirings give the same result under every method. */
public enum Method {
  /** The algorithm with the least estimated cost, using any structure that the kernel has. */
  AUTO,
  /** Term by term, within (taps + 4)·ε·Σ|signal||kernel| at each output. */
  DIRECT,
  /**
   * By transform, within 8·ε·log₂(2·full size)·‖signal‖₂·‖kernel‖₂, or exactly for integers and
   * bits. Tropical, log-sum and callers' own semirings have no transform.
   */
  FFT,
  /** The generic definition, on boxed values: slow, and for checking. */
  REFERENCE
}
