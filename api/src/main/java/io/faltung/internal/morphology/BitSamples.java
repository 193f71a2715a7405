package io.faltung.internal.morphology;

import io.faltung.core.internal.Shapes;
import io.faltung.internal.registry.Domains;
import java.util.Arrays;
import java.util.BitSet;

/** Binary morphology. Erosion is the complement of the dilation of the complement. */
public final class BitSamples implements Samples<BitSet> {
  /** Creates the operations. */
  public BitSamples() {}

  @Override
  public BitSet probe(BitSet picture, Probe probe, boolean erode) {
    if (probe.heights() != null) {
      throw new IllegalArgumentException(
          "a bitset has no grey levels to add heights to; use a flat element");
    }
    BitSet kernel = new BitSet();
    probe.members().stream().forEach(member -> kernel.set(probe.place(member, erode)));
    int flipped = erode ? Shapes.size(probe.picture()) : 0;
    BitSet samples = (BitSet) picture.clone();
    samples.flip(0, flipped);
    BitSet out = probe.convolve(Domains.bits(), samples, kernel, erode);
    out.flip(0, flipped);
    return out;
  }

  @Override
  public BitSet minus(BitSet a, BitSet b) {
    BitSet difference = (BitSet) a.clone();
    difference.andNot(b);
    return difference;
  }

  @Override
  public long[] foreground(BitSet picture, int size) {
    return Arrays.copyOf(picture.toLongArray(), Shapes.ceilDiv(size, 64));
  }
}
