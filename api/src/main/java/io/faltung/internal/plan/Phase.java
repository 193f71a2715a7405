package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Some outputs on one axis of a {@link Job} that use the same taps, and so make an ordinary
 * convolution.
 *
 * <p>They come in lanes, which are independent signals side by side. Output t of lane c is the sum
 * over taps q of the sample at {@code sample + c × laneSpacing + (t × stride − q) × spacing}.
 *
 * @param taps the taps that it uses
 * @param output the first output
 * @param laneStep the outputs from one lane to the next
 * @param outputStep the outputs from one to the next within a lane
 * @param count the outputs in each lane
 * @param lanes how many lanes there are
 * @param sample the sample that the first tap of the first output lies on
 * @param laneSpacing the samples from one lane to the next
 * @param spacing the samples from one tap to the next
 * @param stride how many such steps lie between outputs
 */
record Phase(
    KernelForm.Run taps,
    int output,
    int laneStep,
    long outputStep,
    int count,
    int lanes,
    long sample,
    int laneSpacing,
    int spacing,
    int stride) {

  /** Returns phases that have each output of an axis once, but for those that no tap serves. */
  static List<Phase> of(Geometry g, Spacing spacing, int axis) {
    int up = spacing.upsample()[axis];
    int dilation = spacing.dilation()[axis];
    int stride = g.stride()[axis];
    int length = g.kernel()[axis];
    // The pattern of taps that lie on samples repeats every period outputs, and holds one tap in
    // tapStep.
    int period = up / (int) Shapes.gcd(up, stride);
    int tapStep = up / (int) Shapes.gcd(up, dilation);
    Map<Long, Integer> firstTaps = new HashMap<>();
    for (int tap = 0; tap < Math.min(length, tapStep); tap++) {
      firstTaps.put((long) tap * dilation % up, tap);
    }
    List<Phase> phases = new ArrayList<>();
    for (int output = 0; output < Math.min(period, g.output()[axis]); output++) {
      long position = g.start()[axis] + (long) output * stride;
      int first = firstTaps.getOrDefault((long) Math.floorMod(position, up), length);
      if (first == length) {
        continue;
      }
      KernelForm.Run taps =
          new KernelForm.Run(first, tapStep, Shapes.ceilDiv(length - first, tapStep));
      int count = Shapes.ceilDiv(g.output()[axis] - output, period);
      long sample = (position - (long) first * dilation) / up;
      int advance = (int) ((long) period * stride / up);
      int apart = taps.count() > 1 ? (int) ((long) tapStep * dilation / up) : 1;
      // Outputs this many apart read the same residue of samples; those between make the other
      // lanes.
      int shared = (int) Shapes.gcd(advance, apart);
      int lanes = apart / shared;
      int rows = count / lanes;
      if (rows > 0) {
        phases.add(
            new Phase(
                taps,
                output,
                period,
                (long) period * lanes,
                rows,
                lanes,
                sample,
                advance,
                apart,
                advance / shared));
      }
      if (count % lanes > 0) {
        int done = rows * lanes;
        phases.add(
            new Phase(
                taps,
                output + done * period,
                period,
                0,
                1,
                count % lanes,
                sample + (long) done * advance,
                advance,
                apart,
                1));
      }
    }
    return phases;
  }

  /** Returns how many samples a lane reads. */
  int samples() {
    return Shapes.length((count - 1L) * stride + taps.count());
  }

  /** Returns the first sample that the first lane reads. */
  long firstSample() {
    return sample - (taps.count() - 1L) * spacing;
  }
}
