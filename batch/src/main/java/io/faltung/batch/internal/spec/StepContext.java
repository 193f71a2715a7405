package io.faltung.batch.internal.spec;

/**
 * What a step may know of the file that it runs on.
 *
 * @param task the file and its job
 * @param axes those of the data along which the steps run
 * @param sampleRate in Hz, or 0 if it is not known
 * @param spacing how far apart the samples lie
 * @param audio whether the file is a recording
 * @param edges which outputs there are, and what lies beyond the data
 */
public record StepContext(
    Task task, int[] axes, double sampleRate, Spacing spacing, boolean audio, Edges edges) {

  /** Returns which of the steps' axes runs down the rows, or −1 if none does. */
  public int rowAxis() {
    return rowAxis(axes);
  }

  /** Returns which of some axes runs down the rows, or −1 if none does. */
  public static int rowAxis(int[] axes) {
    int index = axes.length - 1;
    while (index >= 0 && axes[index] != 0) {
      index--;
    }
    return index;
  }

  /** Tells whether gaps are filled from their neighbours, instead of spreading. */
  public boolean skipsGaps() {
    return task.settings().gaps().skip();
  }
}
