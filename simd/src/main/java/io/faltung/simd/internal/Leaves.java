package io.faltung.simd.internal;

/** Inner loops that see only arrays, offsets and lengths. */
public interface Leaves {
  /** Returns the elements in a vector: one for a scalar twin. */
  int lanes();
}
