package io.faltung.batch.internal.spec;

import java.io.Serializable;

/** One thing that a job does. */
public sealed interface Step extends Serializable {
  /**
   * A convolution.
   *
   * @param kernel what to convolve with
   */
  record Convolve(KernelSpec kernel) implements Step {}

  /**
   * A flat dilation or erosion.
   *
   * @param shape the element
   * @param erode whether to take minima
   */
  record Probe(ShapeSpec shape, boolean erode) implements Step {}

  /** The distance to the nearest zero. */
  record Distance() implements Step {}
}
