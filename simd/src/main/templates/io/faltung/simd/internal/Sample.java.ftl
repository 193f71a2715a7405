<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@pp.dropOutputFile/>
<#list [
  {"name": "UnsignedByte", "t": types.byte, "low": 0, "high": 255, "mask": " & 0xff", "letter": "B"},
  {"name": "UnsignedShort", "t": types.short, "low": 0, "high": 65535, "mask": " & 0xffff", "letter": "S"},
  {"name": "SignedShort", "t": types.short, "low": -32768, "high": 32767, "mask": "", "letter": "S"}] as kind>
<#assign T = kind.t.type, V = kind.t.Name + "Vector", N = kind.name>
<@types.file N + "Samples"/>
package io.faltung.simd.internal;

/** Plain loops, which are also the scalar twins, and the way to the vector leaves once they pay. */
@io.faltung.core.internal.Generated
public final class ${N}Samples implements SampleLeaves<${T}[]> {
  private static final Handover HANDOVER = new Handover(() -> Vector${N}Samples.drill());

  /** No vector is shorter than 64 bits, and the shortest run must fill one. */
  private final boolean vectors = Providers.lanes(Float.BYTES) * ${kind.t.size} >= 64
      && Providers.hasMasks(Providers.lanes(Float.BYTES));

  /** Creates the leaves. */
  public ${N}Samples() {}

  @Override
  public void read(${T}[] samples, int from, float[] floats, int to, int count) {
    if (vectors && count >= 64 && HANDOVER.isReady()) {
      Vector${N}Samples.read(samples, from, floats, to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      // Unlike a conversion, this does not wait for the last use of its register.
      floats[to + i] = Float.intBitsToFloat(0x4b400000 + (samples[from + i]${kind.mask})) - 0x1.8p23f;
    }
  }

  @Override
  public void write(float[] floats, int from, ${T}[] samples, int to, int count) {
    if (vectors && count >= 64 && HANDOVER.isReady()) {
      Vector${N}Samples.write(floats, from, samples, to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      // Adding 1.5 × 2^23 leaves the nearest whole number in the low bits.
      float x = floats[from + i];
      int whole = Float.floatToRawIntBits(x + 0x1.8p23f) - 0x4b400000;
      if (whole < ${kind.low} || whole > ${kind.high}) {
        whole = x > 0 ? ${kind.high} : x < 0 ? ${kind.low} : 0;
      }
      samples[to + i] = (${T}) whole;
    }
  }
}
<@types.file "Vector" + N + "Samples"/>
package io.faltung.simd.internal;

import jdk.incubator.vector.*;

/** The last vector of a run overlaps the one before it, so that no scalar tail is left. */
@io.faltung.core.internal.Generated
final class Vector${N}Samples {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = IntVector.SPECIES_PREFERRED;
  private static final int L = F.length();
  private static final VectorSpecies<${kind.t.Box}> S = VectorSpecies.of(${T}.class, VectorShape.forBitSize(L * ${kind.t.size}));

  private Vector${N}Samples() {}

  static Handover.Drill drill() {
    ${T}[] samples = new ${T}[WarmUpCalls.length(L)];
    float[] floats = new float[samples.length];
    return new Handover.Drill(8 * WarmUpCalls.VECTORS, () -> {
      read(samples, 0, floats, 0, samples.length);
      write(floats, 0, samples, 0, samples.length);
    });
  }

  static void read(${T}[] samples, int from, float[] floats, int to, int count) {
<@v.apart "count"/>
    for (int i = 0; i < count - L; i += L) {
      readOne(samples, from + i, floats, to + i);
    }
    readOne(samples, from + count - L, floats, to + count - L);
  }

  private static void readOne(${T}[] samples, int from, float[] floats, int to) {
    IntVector x = (IntVector) ${V}.fromArray(S, samples, from).convertShape(VectorOperators.${kind.letter}2I, I, 0);
    x = x<#if kind.low == 0>.and(${kind.high})</#if>.add(0x4b400000);
    FloatVector value = ${v.reinterpreted("x", "FloatVector")}.sub(0x1.8p23f);
    ((FloatVector) F.vectorType().cast(value)).intoArray(floats, to);
  }

  static void write(float[] floats, int from, ${T}[] samples, int to, int count) {
<@v.apart "count"/>
    for (int i = 0; i < count - L; i += L) {
      writeOne(floats, from + i, samples, to + i);
    }
    writeOne(floats, from + count - L, samples, to + count - L);
  }

  private static void writeOne(float[] floats, int from, ${T}[] samples, int to) {
    FloatVector x = FloatVector.fromArray(F, floats, from);
    FloatVector zero = FloatVector.zero(F);
    // NaN fails the comparison, and so becomes zero.
    x = zero.blend(x, x.compare(<#if kind.low == 0>VectorOperators.GT, zero<#else>VectorOperators.EQ, x</#if>));
    // The bits of positive floats are in order, and those of negative ones are below them all.
    IntVector whole = ${v.reinterpreted("x.add(0x1.8p23f)", "IntVector")}<#if kind.low != 0>.max(0x4b400000 + ${kind.low})</#if>.min(0x4b400000 + ${kind.high});
    ((${V}) S.vectorType().cast(whole.convertShape(VectorOperators.I2${kind.letter}, S, 0))).intoArray(samples, to);
  }
}
</#list>
