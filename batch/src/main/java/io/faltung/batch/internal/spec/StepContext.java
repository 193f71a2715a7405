package io.faltung.batch.internal.spec;

import io.faltung.GapPolicy;

/**
 * What a step may know of the file that it runs on.
 *
 * @param task the file and its job
 * @param axes those of the data along which the steps run
 * @param lengths the data's on each of those axes
 * @param sampleRate in Hz, or 0 if it is not known
 * @param spacing how far apart the samples lie
 * @param audio whether the file is a recording
 * @param gappy whether any sample may be a gap
 * @param edges which outputs there are, and what lies beyond the data
 */
public record StepContext(
    Task task,
    int[] axes,
    int[] lengths,
    double sampleRate,
    Spacing spacing,
    boolean audio,
    boolean gappy,
    Edges edges) {

  /** Returns which of the steps' axes runs down the rows, or −1 if none does. */
  public int rowAxis() {

    int index = axes.length - 1;
    while (index >= 0 && axes[index] != 0) {
      index--;
    }
    return index;
  }

  /**
   * Tells whether there may be gaps, and they are filled from their neighbours instead of
   * spreading.
   */
  public boolean skipsGaps() {
    return gappy && task.settings().gaps().skip();
  }

  /** Tells whether there may be gaps, and they are put back after each step. */
  public boolean keepsGaps() {
    return gappy && task.settings().gaps().keep();
  }

  /** Returns what filters are to make of NaN. */
  public GapPolicy gaps() {
    return keepsGaps() ? GapPolicy.KEEP : skipsGaps() ? GapPolicy.SKIP : GapPolicy.SPREAD;
  }

  /** Returns this with other edges. */
  public StepContext with(Edges other) {
    return new StepContext(task, axes, lengths, sampleRate, spacing, audio, gappy, other);
  }
}
