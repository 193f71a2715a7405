package io.faltung.fft.internal.repair;

/** One way to settle pending outputs, which {@link Repair} may choose for a cropped box. */
interface Remedy {
  /**
   * Prepares for the box, and returns about how long {@link #apply} would take. That is +∞ if the
   * probes show that it would not help, and may be if it is over {@code limit}.
   */
  double plan(Probes probes, double limit);

  /** Does what was last planned, and gives each pending output that it makes accurate its value. */
  void apply();
}
