package io.faltung.batch.internal.spec;

import java.io.Serializable;
import java.util.List;

/**
 * The options that only some steps read.
 *
 * @param iterations the rounds of {@code --deconvolve}
 * @param accelerated whether those rounds are extrapolated
 * @param background what was added to each sample after the blur
 * @param balance the regularisation of {@code --wiener}
 * @param anchor the centre of each kernel and PSF, on each axis; none for its middle
 * @param recipe the steps as they would be typed, for a file's history
 */
public record StepOptions(
    int iterations,
    boolean accelerated,
    double background,
    double balance,
    List<Integer> anchor,
    String recipe)
    implements Serializable {
  /** What holds unless a user says otherwise. */
  public static final StepOptions DEFAULT = new StepOptions(20, false, 0, 0.01, List.of(), "");
}
