package io.faltung.simd.internal;

import jdk.incubator.vector.VectorShape;

/** Touches the Vector API, so it is loaded only once that module is known to be present. */
final class VectorWidth {
  private VectorWidth() {}

  static int bits() {
    return VectorShape.preferredShape().vectorBitSize();
  }
}
