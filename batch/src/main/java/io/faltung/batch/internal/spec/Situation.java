package io.faltung.batch.internal.spec;

/**
 * What is known of a file from outside it.
 *
 * @param keepsName whether the output has the input's own name, so that links between files still
 *     hold
 * @param inPlace whether the output replaces the input
 * @param onMap whether a sidecar gives it a place on a map
 * @param classified whether a sidecar says that its samples are classes
 */
public record Situation(boolean keepsName, boolean inPlace, boolean onMap, boolean classified) {
  /** That of a file which is only read. */
  public static final Situation NONE = new Situation(false, false, false, false);
}
