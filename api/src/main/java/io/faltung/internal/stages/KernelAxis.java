package io.faltung.internal.stages;

/**
 * How a kernel lies along one axis: output i takes the samples u and taps v with {@code u × up + v
 * = start + i × stride}.
 *
 * @param axis the signal's axis
 * @param taps the kernel's length
 * @param start the first output's index in the full result
 * @param stride how far apart the outputs lie there
 * @param up how far apart the samples lie
 * @param outputs how many outputs there are
 */
public record KernelAxis(int axis, int taps, int start, int stride, int up, long outputs) {
  /** Returns the last sample that an output reads. */
  long lastSample(long output) {
    return Math.floorDiv(start + output * stride, up);
  }

  /** Returns the first sample that an output, or any after it, reads. */
  long firstSample(long output) {
    return Math.floorDiv(start + output * stride - taps + up, up);
  }

  /** Tells whether the outputs lie as far apart as the samples. */
  boolean keepsRate() {
    return stride == 1 && up == 1;
  }
}
