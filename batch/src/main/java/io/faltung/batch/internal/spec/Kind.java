package io.faltung.batch.internal.spec;

/**
 * What a file holds, which decides the flags that bear on it and the formats that it can become.
 */
public enum Kind {
  /** A raster, or a stack of them. */
  PICTURE,
  /** A recording. */
  AUDIO,
  /** Rows of text. */
  TABLE,
  /** An array of any rank. */
  ARRAY
}
