package io.faltung.batch.internal.flags;

/** What {@code --mode} takes: the library's modes, and the first outputs of the full result. */
enum Extent {
  SAME,
  FULL,
  VALID,
  CAUSAL
}
