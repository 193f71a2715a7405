<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Layer" for=types.reals api="LayerLeaves<T[]>">
  @Override
  public void mix(int vectors, Pixels<${T}[]> pixels, int first, int inShift, int run, ${T}[] weights, int weightsAt, int outShift) {
    switch (vectors) {
  <#list [1, 2, 4] as vectors>
            case ${vectors} -> {
        if (Providers.OLD_JIT) {
          mix${vectors}InOneLoop(pixels, first, inShift, run, weights, weightsAt, outShift);
        } else {
          mix${vectors}(pixels, first, inShift, run, weights, weightsAt, outShift);
        }
      }
  </#list>
      default -> throw new IllegalArgumentException("no leaf for " + vectors + " vectors");
    }
  }

    <#-- Nested loops need no bounds checks inside, but JDK 17 boxes vectors that go round both. -->
  <#list [1, 2, 4] as vectors><#list ["", "InOneLoop"] as form>
  private static void mix${vectors}${form}(Pixels<${T}[]> pixels, int first, int inShift, int run, ${T}[] weights, int weightsAt, int outShift) {
    ${T}[] in = pixels.in();
    int[] offsets = pixels.offsets();
    ${V} zero = ${v.splat("(${T}) 0")};
    <#list 0..5 as p>
    int corner${p} = pixels.corners()[first + ${p}] + inShift;
      <#list 0..<vectors as j>
    ${V} a${p}${j} = zero;
      </#list>
    </#list>
        int w = weightsAt;
    <#if form == "">
    for (int offset : offsets) {
      for (int k = offset; k < offset + run; k++, w += ${vectors} * L) {
    <#else>
    for (int t = 0, line = 0, along = 0; t < offsets.length * run; t++, w += ${vectors} * L) {
      {
        int k = offsets[line] + along++;
        line += along == run ? 1 : 0;
        along = along == run ? 0 : along;
    </#if>
    <#list 0..<vectors as j>
        ${V} w${j} = ${v.load("weights", "w + ${j} * L")};
    </#list>
    <#list 0..5 as p>
        ${V} x${p} = ${v.splat("in[corner${p} + k]")};
      <#list 0..<vectors as j>
        a${p}${j} = ${v.fma("x${p}", "w${j}", "a${p}${j}")};
      </#list>
    </#list>
      }
    }
    ${T}[] out = pixels.out();
    <#list 0..5 as p>
    int place${p} = pixels.places()[first + ${p}] + outShift;
      <#list 0..<vectors as j>
    ${v.store("a${p}${j}", "out", "place${p} + ${j} * L")};
      </#list>
        </#list>
  }
  </#list></#list>

  @Override
  public void depthwise(Pixels<${T}[]> pixels, int first, ${T}[] weights, int channels) {
    // The last vector overlaps the one before it, so that no scalar tail is left.
    for (int next = 0; next < channels; next += L) {
      depthwise(pixels, first, weights, channels, Math.min(next, channels - L));
    }
  }

  private static void depthwise(Pixels<${T}[]> pixels, int first, ${T}[] weights, int channels, int channel) {
    ${T}[] in = pixels.in();
    int[] offsets = pixels.offsets();
    ${V} zero = ${v.splat("(${T}) 0")};
  <#list 0..5 as p>
    int corner${p} = pixels.corners()[first + ${p}] + channel;
    ${V} a${p} = zero;
  </#list>
    for (int t = 0; t < offsets.length; t++) {
      ${V} w = ${v.load("weights", "t * channels + channel")};
  <#list 0..5 as p>
      a${p} = ${v.fma(v.load("in", "corner${p} + offsets[t]"), "w", "a${p}")};
  </#list>
    }
  <#list 0..5 as p>
    ${v.store("a${p}", "pixels.out()", "pixels.places()[first + ${p}] + channel")};
  </#list>
  }

  @Override
  public void band(${T}[] in, int at, int advance, ${T}[] weights, int weightsAt, int terms, ${T}[] out, int outAt, int outAdvance) {
    ${V} zero = ${v.splat("(${T}) 0")};
  <#list 0..7 as p>
    int at${p} = at + ${p} * advance;
    ${V} a${p} = zero;
  </#list>
    for (int k = 0; k < terms; k++) {
      ${V} w = ${v.load("weights", "weightsAt + k * L")};
  <#list 0..7 as p>
      a${p} = ${v.fma(v.splat("in[at${p} + k]"), "w", "a${p}")};
  </#list>
    }
  <#list 0..7 as p>
    ${v.store("a${p}", "out", "outAt + ${p} * outAdvance")};
  </#list>
  }

  <#if vector>
  private static final VectorShuffle<${t.Box}> EVENS = VectorShuffle.fromOp(S, lane -> 2 * lane % L);
  private static final VectorShuffle<${t.Box}> TWICE = VectorShuffle.fromOp(S, lane -> lane / 2);
  private static final VectorMask<${t.Box}> UPPER = VectorMask.fromLong(S, -1L << L / 2);
  </#if>

  <#list ["halve", "twice"] as way>
  @Override
  public void ${way}(${T}[] in, int at, ${T}[] weights, int terms, ${T}[] out, int outAt, int count) {
    <#if vector>
    switch (terms) {
      <#list 1..8 as terms>
      case ${terms} -> ${way}${terms}(in, at, weights, out, outAt, count);
      </#list>
      default -> throw new IllegalArgumentException("no leaf for " + terms + " terms");
    }
    <#else>
    throw new UnsupportedOperationException("one lane has nothing to shuffle");
    </#if>
  }

    <#list vector?then(1..8, []) as terms>
  private static void ${way}${terms}(${T}[] in, int at, ${T}[] weights, ${T}[] out, int outAt, int count) {
      <#list 0..<terms as k>
    ${V} w${k} = ${v.load("weights", "${k} * L")};
      </#list>
      <#if way == "halve">
    for (int i = 0; i < count; i += L) {
      ${V} low = ${v.load("in", "at + 2 * i")}.mul(w0);
      ${V} high = ${v.load("in", "at + 2 * i + L")}.mul(w0);
        <#list 1..<terms as k>
      low = ${v.fma(v.load("in", "at + 2 * i + ${k}"), "w${k}", "low")};
      high = ${v.fma(v.load("in", "at + 2 * i + L + ${k}"), "w${k}", "high")};
        </#list>
      ${v.store("low.rearrange(EVENS).blend(high.rearrange(EVENS), UPPER)", "out", "outAt + i")};
    }
      <#else>
    for (int i = 0; i < count / 2; i += L / 2) {
      ${V} sum = ${v.load("in", "at + i")}.rearrange(TWICE).mul(w0);
        <#list 1..<terms as k>
      sum = ${v.load("in", "at + i + ${k}")}.rearrange(TWICE).fma(w${k}, sum);
        </#list>
      ${v.store("sum", "out", "outAt + 2 * i")};
    }
      </#if>
  }
    </#list>
  </#list>
</@v.leaves>
