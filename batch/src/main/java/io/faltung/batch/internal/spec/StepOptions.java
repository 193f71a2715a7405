package io.faltung.batch.internal.spec;

import java.io.Serializable;
import java.util.List;

/**
 * The options that only some steps read.
 *
 * @param iterations the rounds of {@code --deconvolve}
 * @param balance the regularisation of {@code --wiener}
 * @param anchor the centre of each kernel and PSF, on each axis; none for its middle
 * @param recipe the steps as they would be typed, for a file's history
 */
public record StepOptions(int iterations, double balance, List<Integer> anchor, String recipe)
    implements Serializable {
  /** What holds unless a user says otherwise. */
  public static final StepOptions DEFAULT = new StepOptions(20, 0.01, List.of(), "");
}
