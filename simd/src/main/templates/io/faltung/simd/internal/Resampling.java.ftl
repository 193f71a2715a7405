<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Resampling" for=types.reals api="ResamplingLeaves<T[]>">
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

  @Override
  public void fourRows(${T}[] in, int at, int stride, ${T}[] weights, int terms, ${T}[] out, int outAt, int outStride) {
    if (ResamplingLeaves.fourRowVectors() == 4) {
      fourRows4(in, at, stride, weights, terms, out, outAt, outStride);
    } else {
      fourRows2(in, at, stride, weights, terms, out, outAt, outStride);
    }
  }

<#list [2, 4] as vectors>
  private static void fourRows${vectors}(${T}[] in, int at, int stride, ${T}[] weights, int terms, ${T}[] out, int outAt, int outStride) {
<@v.apart "terms"/>
    ${V} zero = ${v.splat("(${T}) 0")};
<#list 0..3 as row><#list 0..<vectors as j>
    ${V} a${row}${j} = zero;
</#list></#list>
    for (int k = 0; k < terms; k++) {
      int p = at + k * stride;
<#list 0..<vectors as j>
      ${V} x${j} = ${v.load("in", "p + ${j} * L")};
</#list>
<#list 0..3 as row>
      ${V} w${row} = ${v.splat("weights[4 * k + ${row}]")};
<#list 0..<vectors as j>
      a${row}${j} = ${v.fma("x${j}", "w${row}", "a${row}${j}")};
</#list>
</#list>
    }
<#list 0..3 as row><#list 0..<vectors as j>
    ${v.store("a${row}${j}", "out", "outAt + ${row} * outStride + ${j} * L")};
</#list></#list>
  }

</#list>
  @Override
  public void twoRows(${T}[] in, int stride, int firstAt, ${T}[] first, int secondAt, ${T}[] second, ${T}[] out, int outAt, int outStride, int count) {
    if (first.length < second.length) {
      twoRows(in, stride, secondAt, second, firstAt, first, out, outAt + outStride, -outStride, count);
      return;
    }
    int terms = first.length + second.length;
    switch (terms) {
  <#list 2..12 as terms>
      case ${terms} -> twoRows${terms}(in, stride, firstAt, first, secondAt, second, out, outAt, outAt + outStride, count);
  </#list>
      default -> throw new IllegalArgumentException("no leaf for " + terms + " terms");
    }
  }

  <#list 2..12 as terms><#assign rows = {"longer": terms - (terms / 2)?floor, "shorter": (terms / 2)?floor}>
  private static void twoRows${terms}(${T}[] in, int stride, int longerAt, ${T}[] longer, int shorterAt, ${T}[] shorter, ${T}[] out, int longerOut, int shorterOut, int count) {
    <@v.apart "count"/>
    ${V} zero = ${v.splat("(${T}) 0")};
    <#list rows as row, taps>
      <#list 0..<taps as k>
    ${V} ${row}Weight${k} = ${v.splat("${row}[${k}]")};
    int ${row}At${k} = ${row}At + ${k} * stride;
      </#list>
    </#list>
    for (int i = 0; i < count; i += L) {
    <#list rows as row, taps>
      ${V} ${row}Sum = zero;
      <#list 0..<taps as k>
      ${row}Sum = ${v.fma(v.load("in", "${row}At${k} + i"), "${row}Weight${k}", "${row}Sum")};
      </#list>
    </#list>
    <#list rows as row, taps>
      ${v.store("${row}Sum", "out", "${row}Out + i")};
    </#list>
    }
  }

  </#list>
  <#if vector>
  /** Puts the even lanes first, and the odd lanes after them. */
  private static final VectorShuffle<${t.Box}> UNZIP = VectorShuffle.fromOp(S, lane -> 2 * lane % L + 2 * lane / L);

  /** Undoes that; and the same with the halves exchanged. */
  private static final VectorShuffle<${t.Box}> ZIP = VectorShuffle.fromOp(S, lane -> lane / 2 + lane % 2 * L / 2);
  private static final VectorShuffle<${t.Box}> ZIP_CROSSED = VectorShuffle.fromOp(S, lane -> (lane / 2 + (lane + 1) % 2 * L / 2) % L);

  private static final VectorShuffle<${t.Box}> SWAP_PAIRS = VectorShuffle.fromOp(S, lane -> lane ^ 1);
  private static final VectorMask<${t.Box}> ODD = VectorMask.fromLong(S, 0xaaaa_aaaa_aaaa_aaaaL);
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
      <#if way == "halve">
        <#list 0..<terms as k>
    ${V} w${k} = ${v.splat("weights[${k}]")};
        </#list>
    for (int i = 0; i < count; i += L) {
      // The first half of the outputs lands in the even lanes of low, the second in the odd lanes of high.
      ${V} low = ${v.load("in", "at + 2 * i")}.mul(w0);
      ${V} high = ${v.load("in", "at + 2 * i + L - 1")}.mul(w0);
        <#list 1..<terms as k>
      low = ${v.fma(v.load("in", "at + 2 * i + ${k}"), "w${k}", "low")};
      high = ${v.fma(v.load("in", "at + 2 * i + L - 1 + ${k}"), "w${k}", "high")};
        </#list>
      ${v.store("low.blend(high, ODD).rearrange(UNZIP)", "out", "outAt + i")};
    }
      <#else>
        <#list 0..<terms as k>
    ${V} evenWeight${k} = ${v.splat("weights[${2 * k}]")};
    ${V} oddWeight${k} = ${v.splat("weights[${2 * k + 1}]")};
        </#list>
    for (int i = 0; i < count / 2; i += L) {
      ${V} x = ${v.load("in", "at + i")};
      ${V} even = x.mul(evenWeight0);
      ${V} odd = x.mul(oddWeight0);
        <#list 1..<terms as k>
      x = ${v.load("in", "at + i + ${k}")};
      even = x.fma(evenWeight${k}, even);
      odd = x.fma(oddWeight${k}, odd);
        </#list>
      even = even.rearrange(ZIP);
      odd = odd.rearrange(ZIP_CROSSED);
      ${v.store("even.blend(odd, ODD)", "out", "outAt + 2 * i")};
      ${v.store("odd.blend(even, ODD).rearrange(SWAP_PAIRS)", "out", "outAt + 2 * i + L")};
    }
      </#if>
  }
    </#list>
  </#list>
</@v.leaves>
