package io.faltung.batch.internal.audio;

/** How far a recording goes beyond full scale. Threads may share it. */
final class Excess {
  private final Coding coding;
  private final int step;
  private volatile double factor = 1;

  /** Starts on samples that may each come as a high and a low half. */
  Excess(Coding coding, boolean halves) {
    this.coding = coding;
    step = halves ? 2 : 1;
  }

  /** Takes some samples into account. */
  void measure(double[] values, int from, int to) {
    double least = 0;
    double greatest = 0;
    for (int i = from * step; i < to * step; i += step) {
      double value = values[i];
      if ((value < least || value > greatest) && Double.isFinite(value)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
    boolean floats = coding.tag() == Coding.FLOAT;
    raise(
        Math.max(
            floats || coding.clips(least) ? -least : 1,
            floats || coding.clips(greatest) ? greatest / coding.top() : 1));
  }

  private synchronized void raise(double seen) {
    factor = Math.max(factor, seen);
  }

  /** Returns what the samples must be divided by to fit; one if they do. */
  double factor() {
    return factor;
  }
}
