package io.faltung.simd.internal;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/**
 * Sums rows of unsigned bytes in 16 bits, for taps that are small whole numbers of one unit, as a
 * pyramid's are. The sums are exact, so they have the bits that floats would give. It needs {@link
 * Providers#isWide} and a JIT that is not {@link Providers#OLD_JIT}.
 */
public final class VectorByteColumns {
  /** Outputs are computed in whole runs of this length. */
  public static final int RUN = 128;

  private static final int SHORTS = 32;
  private static final int FLOATS = 16;

  private final short[] wholes;
  private final float unit;

  private VectorByteColumns(short[] wholes, float unit) {
    this.wholes = wholes;
    this.unit = unit;
  }

  /** Returns the sums with these taps, or null if they may not be exact in 16 bits. */
  public static @Nullable VectorByteColumns of(float[] taps) {
    for (float unit = 1; unit >= 0x1p-12f; unit /= 2) {
      short[] wholes = new short[taps.length];
      double mass = 0;
      for (int i = 0; i < taps.length; i++) {
        wholes[i] = (short) (taps[i] / unit);
        mass += wholes[i] * unit == taps[i] ? Math.abs(wholes[i]) : Double.NaN;
      }
      if (255 * mass <= Short.MAX_VALUE) {
        return new VectorByteColumns(wholes, unit);
      }
    }
    return null;
  }

  /** Sums the rows at some offsets from {@code at}; {@code sums} is room for a run. */
  public void sum(
      byte[] in, int at, int[] offsets, short[] sums, float[] out, int outAt, int count) {
    for (int done = 0; done < count; done += RUN) {
      sumRun(in, at + done, offsets, sums);
      convertRun(sums, out, outAt + done);
    }
  }

  private void sumRun(byte[] in, int at, int[] offsets, short[] sums) {
    ShortVector a = ShortVector.zero(ShortVector.SPECIES_512);
    ShortVector b = a;
    ShortVector c = a;
    ShortVector d = a;
    for (int tap = 0; tap < wholes.length; tap++) {
      ShortVector weight = ShortVector.broadcast(ShortVector.SPECIES_512, wholes[tap]);
      int from = at + offsets[tap];
      a = a.add(load(in, from).mul(weight));
      b = b.add(load(in, from + SHORTS).mul(weight));
      c = c.add(load(in, from + 2 * SHORTS).mul(weight));
      d = d.add(load(in, from + 3 * SHORTS).mul(weight));
    }
    a.intoArray(sums, 0);
    b.intoArray(sums, SHORTS);
    c.intoArray(sums, 2 * SHORTS);
    d.intoArray(sums, 3 * SHORTS);
  }

  private static ShortVector load(byte[] in, int at) {
    return ((ShortVector)
            ByteVector.fromArray(ByteVector.SPECIES_256, in, at)
                .convertShape(VectorOperators.B2S, ShortVector.SPECIES_512, 0))
        .and((short) 255);
  }

  private void convertRun(short[] sums, float[] out, int outAt) {
    for (int i = 0; i < RUN; i += FLOATS) {
      ((FloatVector)
              ShortVector.fromArray(ShortVector.SPECIES_256, sums, i)
                  .convertShape(VectorOperators.S2F, FloatVector.SPECIES_512, 0))
          .mul(unit)
          .intoArray(out, outAt + i);
    }
  }
}
