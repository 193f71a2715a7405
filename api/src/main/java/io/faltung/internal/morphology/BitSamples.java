package io.faltung.internal.morphology;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.registry.Domains;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;

/** Binary morphology. Erosion is the complement of the dilation of the complement. */
public final class BitSamples implements Samples<BitSet> {
  private static final VarHandle EIGHT =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Creates the operations. */
  public BitSamples() {}

  @Override
  public Storage<BitSet> storage() {
    return Domains.bits().storage();
  }

  @Override
  public void probe(BitSet picture, Probe probe, boolean erode, BitSet out) {
    if (probe.heights() != null) {
      throw new IllegalArgumentException(
          "a bitset has no grey levels to add heights to; use a flat element");
    }
    out.clear();
    if (hasLongRuns(probe.members())) {
      out.or(asBytes(picture, probe, erode));
      return;
    }
    BitSet kernel = new BitSet();
    probe.members().stream().forEach(member -> kernel.set(probe.place(member, erode)));
    int flipped = erode ? Shapes.size(probe.picture()) : 0;
    BitSet samples = (BitSet) picture.clone();
    samples.flip(0, flipped);
    probe.convolve(Domains.bits(), samples, kernel, erode, out);
    out.flip(0, flipped);
  }

  /** Shifting costs a step for each member, and a moving extremum a few for each run of them. */
  private static boolean hasLongRuns(BitSet members) {
    int runs = 0;
    for (int at = members.nextSetBit(0);
        at >= 0;
        at = members.nextSetBit(members.nextClearBit(at))) {
      runs++;
    }
    return members.cardinality() > 300 + 16L * runs;
  }

  private static BitSet asBytes(BitSet picture, Probe probe, boolean erode) {
    Domains.bits().requireShape("picture", picture, probe.picture());
    int size = Shapes.size(probe.picture());
    byte[] packed = Arrays.copyOf(picture.toByteArray(), Shapes.ceilDiv(size, 8));
    byte[] bytes = new byte[size];
    int whole = size / 8;
    for (int i = 0; i < whole; i++) {
      // Each byte of the product keeps one bit, which the addition carries to its top.
      long bits = (packed[i] & 0xff) * 0x0101010101010101L & 0x8040201008040201L;
      EIGHT.set(bytes, 8 * i, (bits + 0x7f7f7f7f7f7f7f7fL >>> 7) & 0x0101010101010101L);
    }
    for (int i = 8 * whole; i < size; i++) {
      bytes[i] = (byte) (packed[whole] >> i % 8 & 1);
    }
    byte[] result = new ByteSamples().probe(bytes, probe, erode);
    Arrays.fill(packed, (byte) 0);
    for (int i = 0; i < whole; i++) {
      packed[i] =
          (byte)
              (((long) EIGHT.get(result, 8 * i) & 0x0101010101010101L) * 0x0102040810204080L
                  >>> 56);
    }
    for (int i = 8 * whole; i < size; i++) {
      packed[whole] |= (byte) ((result[i] & 1) << i % 8);
    }
    return BitSet.valueOf(packed);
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
