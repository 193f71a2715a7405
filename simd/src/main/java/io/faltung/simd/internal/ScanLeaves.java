package io.faltung.simd.internal;

/**
 * What a run of values holds, so that callers can pick the cheapest loop that is right for it.
 *
 * @param <A> the array
 */
public interface ScanLeaves<A> extends Leaves {
  /**
   * Sets {@code range} to the least and greatest of a non-empty run; one is NaN if any value is.
   */
  void range(A values, int from, int to, A range);

  /**
   * Returns the greatest magnitude in a run of floating-point values: NaN if any value is, and 0 if
   * there is none. It is quicker than {@link #range}.
   */
  double peak(A values, int from, int to);

  /** Returns how many floating-point values have a magnitude below a positive limit. */
  int countBelow(A values, int from, int to, double limit);

  /** Replaces by NaN each floating-point value whose magnitude is below a limit. */
  void markBelow(A values, int from, int to, double limit);

  /** Loads and stores whole vectors of a run, changing nothing: what {@link Alignment} times. */
  void touch(A values, int from, int to);

  /** Returns the sum of the absolute values, to the precision of their type. */
  double sumOfMagnitudes(A values, int from, int to);
}
