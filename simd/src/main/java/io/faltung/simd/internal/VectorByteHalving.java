package io.faltung.simd.internal;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The leaves that halve a picture of unsigned bytes in 16-bit lanes. Sums wrap, so callers see that
 * they stay below 2^16. They need vectors of at least 256 bits.
 */
public final class VectorByteHalving {
  private static final VectorSpecies<Short> S = ShortVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Byte> BYTES =
      VectorShape.forBitSize(S.vectorBitSize() / 2).withLanes(byte.class);
  private static final int L = S.length();

  /** Each leaf computes this many sums. */
  public static final int RUN = 4 * L;

  private VectorByteHalving() {}

  /**
   * Sums rows of 2 × {@link #RUN} bytes, which start at some offsets from {@code at}. The even
   * columns go to one place and the odd ones to another.
   */
  public static void sumColumns(
      byte[] in, int at, int[] offsets, short[] weights, short[] out, int evenAt, int oddAt) {
    // A lane holds two bytes, the even one low. Its sum is that of the even ones plus 256 times
    // that of the odd ones, so only the odd ones need be taken out for each row.
    ShortVector both0 = ShortVector.zero(S);
    ShortVector both1 = both0;
    ShortVector both2 = both0;
    ShortVector both3 = both0;
    ShortVector odd0 = both0;
    ShortVector odd1 = both0;
    ShortVector odd2 = both0;
    ShortVector odd3 = both0;
    for (int tap = 0; tap < weights.length; tap++) {
      ShortVector weight = ShortVector.broadcast(S, weights[tap]);
      int from = at + offsets[tap];
      ShortVector x0 = pairs(in, from);
      ShortVector x1 = pairs(in, from + 2 * L);
      ShortVector x2 = pairs(in, from + 4 * L);
      ShortVector x3 = pairs(in, from + 6 * L);
      both0 = x0.mul(weight).add(both0);
      both1 = x1.mul(weight).add(both1);
      both2 = x2.mul(weight).add(both2);
      both3 = x3.mul(weight).add(both3);
      odd0 = x0.lanewise(VectorOperators.LSHR, 8).mul(weight).add(odd0);
      odd1 = x1.lanewise(VectorOperators.LSHR, 8).mul(weight).add(odd1);
      odd2 = x2.lanewise(VectorOperators.LSHR, 8).mul(weight).add(odd2);
      odd3 = x3.lanewise(VectorOperators.LSHR, 8).mul(weight).add(odd3);
    }
    store(both0, odd0, out, evenAt, oddAt);
    store(both1, odd1, out, evenAt + L, oddAt + L);
    store(both2, odd2, out, evenAt + 2 * L, oddAt + 2 * L);
    store(both3, odd3, out, evenAt + 3 * L, oddAt + 3 * L);
  }

  private static ShortVector pairs(byte[] in, int at) {
    return (ShortVector)
        ByteVector.fromArray(ByteVector.SPECIES_PREFERRED, in, at).reinterpretShape(S, 0);
  }

  private static void store(ShortVector both, ShortVector odd, short[] out, int evenAt, int oddAt) {
    known(known(both).sub(known(odd).lanewise(VectorOperators.LSHL, 8))).intoArray(out, evenAt);
    known(odd).intoArray(out, oddAt);
  }

  /** Once other species have run, JDK 17 boxes a vector unless it is sure of its class. */
  private static ShortVector known(ShortVector vector) {
    return (ShortVector) S.vectorType().cast(vector);
  }

  /** Sums runs of a line, which start at some offsets from {@code at}, into the line itself. */
  public static void sumRuns(short[] line, int at, int[] offsets, short[] weights, int outAt) {
    ShortVector sum0 = ShortVector.zero(S);
    ShortVector sum1 = sum0;
    ShortVector sum2 = sum0;
    ShortVector sum3 = sum0;
    for (int tap = 0; tap < weights.length; tap++) {
      ShortVector weight = ShortVector.broadcast(S, weights[tap]);
      int from = at + offsets[tap];
      sum0 = ShortVector.fromArray(S, line, from).mul(weight).add(sum0);
      sum1 = ShortVector.fromArray(S, line, from + L).mul(weight).add(sum1);
      sum2 = ShortVector.fromArray(S, line, from + 2 * L).mul(weight).add(sum2);
      sum3 = ShortVector.fromArray(S, line, from + 3 * L).mul(weight).add(sum3);
    }
    known(sum0).intoArray(line, outAt);
    known(sum1).intoArray(line, outAt + L);
    known(sum2).intoArray(line, outAt + 2 * L);
    known(sum3).intoArray(line, outAt + 3 * L);
  }

  /**
   * Divides whole vectors of sums by 2^shift, which leaves less than 256, and rounds each to the
   * nearest byte, ties to even.
   */
  public static void round(short[] sums, int at, int shift, byte[] out, int count) {
    ShortVector one = ShortVector.broadcast(S, (short) 1);
    ShortVector underHalf = ShortVector.broadcast(S, (short) 127);
    // The fraction then has eight bits whatever the shift, so the loop shifts by constants.
    ShortVector factor = ShortVector.broadcast(S, (short) (256 >> shift));
    for (int i = 0; i < count; i += L) {
      ShortVector sum = ShortVector.fromArray(S, sums, at + i).mul(factor);
      ShortVector isOdd = sum.lanewise(VectorOperators.LSHR, 8).and(one);
      ShortVector rounded = sum.add(underHalf).add(isOdd).lanewise(VectorOperators.LSHR, 8);
      Object bytes = rounded.convertShape(VectorOperators.S2B, BYTES, 0);
      ((ByteVector) BYTES.vectorType().cast(bytes)).intoArray(out, i);
    }
  }
}
