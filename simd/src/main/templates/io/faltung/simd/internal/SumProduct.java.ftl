<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="SumProduct" for=types.numbers api="SumProductLeaves<T[]>">
  <#assign triples = vector && t.real>
<#if triples>
  /** The whole pixels of three channels in a vector. */
  private static final int TRIPLES = L - L % 3;
</#if>

  <#list [["block", ""], ["mirrored", "Pairs"]] as kind><#assign pairs = kind[1] != "">
  @Override
  public RunLeaf<${T}[]> ${kind[0]}(int chain, int stride) {
  <#if pairs && !t.real>
    throw new IllegalArgumentException("no mirrored leaves for ${T}s");
  }
  <#else>
    return switch (chain) {
    <#list 1..5 as chain>
      case ${chain} -> stride == PITCH * L ? ${v.self()}SumProduct::pitched${kind[1]}${chain}
          <#if !pairs>: stride == ALONG ? ${v.self()}SumProduct::along${chain}</#if>
          <#if triples && !pairs>: stride == TRIPLES ? ${v.self()}SumProduct::triples${chain}</#if>
          : ${v.self()}SumProduct::strided${kind[1]}${chain};
    </#list>
      default -> throw new IllegalArgumentException("no leaf for chains of " + chain);
    };
  }

  <#-- With a constant stride, C2 checks the bounds of a step's loads twice instead of once for each. -->
  <#list 1..5 as chain>
  <#list [["strided", "stride", "outStride"], ["pitched", "PITCH * L", "outStride"]] + pairs?then([], [["along", "L", "L"]] + triples?then([["triples", "TRIPLES", "outStride"]], [])) as form>
  <#assign name = form[0] + kind[1] + chain>
  <#-- The loop stays out of the block's own method, which would take twice as long to compile with it. -->
  private static void ${name}(
      ${T}[] in, int at, int stride, int[] offsets, ${T}[] weights, int from, int to,
      ${T}[] out, int outAt, int outStride, boolean resume, int blocks, int advance) {
    for (int i = 0; i < blocks; i++) {
      ${name}Block(in, at + i * advance, stride, offsets, weights, from, to, out, outAt + i * advance, outStride, resume);
    }
  }

  <@v.block name=name + "Block" zero="(${T}) 0" outStride=form[2] step=pairs?then("2 * t", "t") called=false>
    <#if pairs>
      int mirror = at + offsets[2 * t + 1];
    </#if>
    <#list 0..<chain as q>
      ${V} w${q} = ${v.splat("weights[${chain} * t + ${q}]")};
    </#list>
    <#list 0..<(7 + chain) as k><#assign x = v.load("in", "p + ${k} * ${form[1]}")>
      ${V} x${k} = ${pairs?then(v.add(x, v.load("in", "mirror + ${k} * ${form[1]}")), x)};
      <#list 0..<chain as q><#if k - q gte 0 && k - q lt 8>
      a${k - q} = ${v.fma("x${k}", "w${q}", "a${k - q}")};
      </#if></#list>
    </#list>
  </@v.block>
  </#list></#list>
  </#if>
  </#list>

  <#if !t.real>
  @Override
  public RunLeaf<${T}[]> fewAlong(int taps) {
    throw new IllegalArgumentException("no leaves for few taps in ${T}s");
  }

  @Override
  public RunLeaf<${T}[]> fewDown(int chains, int chain) {
    return fewAlong(chains * chain);
  }

  @Override
  public RunLeaf<${T}[]> listed() {
    throw new IllegalArgumentException("no listed leaf for ${T}s");
  }

  <#else>
  @Override
  public RunLeaf<${T}[]> fewAlong(int taps) {
    return switch (taps) {
    <#list 1..9 as taps>
      case ${taps} -> ${v.self()}SumProduct::few${taps};
    </#list>
      default -> throw new IllegalArgumentException("no leaf for " + taps + " taps");
    };
  }

  <#list 1..9 as taps>
  private static void few${taps}(
      ${T}[] in, int at, int stride, int[] offsets, ${T}[] weights, int from, int to,
      ${T}[] out, int outAt, int outStride, boolean resume, int blocks, int advance) {
    <@v.apart "blocks"/>
    ${V} zero = ${v.splat("(${T}) 0")};
    <#list 0..<taps as k>
    ${V} w${k} = ${v.splat("weights[${k}]")};
    int p${k} = at + offsets[${k}];
    </#list>
    for (int i = 0, count = blocks * BlockLeaf.VECTORS * L; i < count; i += L) {
      ${V} sum = zero;
      <#list 0..<taps as k>
      sum = ${v.fma(v.load("in", "p${k} + i"), "w${k}", "sum")};
      </#list>
      ${v.store("sum", "out", "outAt + i")};
    }
  }

  </#list>
  <#assign downs = [[3, 3]] + (1..9)?map(chain -> [1, chain])>
  @Override
  public RunLeaf<${T}[]> fewDown(int chains, int chain) {
    <#list downs as down>
    if (chains == ${down[0]} && chain == ${down[1]}) {
      return ${v.self()}SumProduct::down${down[0]}x${down[1]};
    }
    </#list>
    throw new IllegalArgumentException("no leaf for " + chains + " chains of " + chain);
  }

  <#list downs as down><#assign chains = down[0], chain = down[1], name = "down${chains}x${chain}">
  private static void ${name}(
      ${T}[] in, int at, int stride, int[] offsets, ${T}[] weights, int from, int to,
      ${T}[] out, int outAt, int outStride, boolean resume, int blocks, int advance) {
    for (int row = 0; row < BlockLeaf.VECTORS; row += 4) {
      ${name}FourRows(in, at + row * stride, stride, offsets, weights, out, outAt + row * outStride, outStride, blocks * L);
    }
  }

  private static void ${name}FourRows(
      ${T}[] in, int at, int stride, int[] offsets, ${T}[] weights, ${T}[] out, int outAt, int outStride, int count) {
    <@v.apart "count"/>
    ${V} zero = ${v.splat("(${T}) 0")};
    <#list 0..<(chains * chain) as k>
    ${V} w${k} = ${v.splat("weights[${k}]")};
    </#list>
    <#list 0..<chains as step>
    int p${step} = at + offsets[${step}];
    </#list>
    for (int i = 0; i < count; i += L) {
      ${V} x;
      <#list 0..3 as row>
      ${V} a${row} = zero;
      </#list>
      <#list 0..<chains as step><#list 0..<(3 + chain) as k>
      x = ${v.load("in", "p${step} + ${k} * stride + i")};
        <#list 0..<chain as q><#if k - q gte 0 && k - q lt 4>
      a${k - q} = ${v.fma("x", "w${chain * step + q}", "a${k - q}")};
        </#if></#list>
      </#list></#list>
      <#list 0..3 as row>
      ${v.store("a${row}", "out", "outAt + ${row} * outStride + i")};
      </#list>
    }
  }

  </#list>
  @Override
  public RunLeaf<${T}[]> listed() {
    return ${v.self()}SumProduct::listedBlocks;
  }

  private static void listedBlocks(
      ${T}[] in, int at, int stride, int[] offsets, ${T}[] weights, int from, int to,
      ${T}[] out, int outAt, int outStride, boolean resume, int blocks, int advance) {
    for (int i = 0; i < blocks; i++) {
      listedBlock(in, at, offsets, 8 * to * i, weights, to, out, outAt + i * advance);
    }
  }

  private static void listedBlock(${T}[] in, int at, int[] offsets, int first, ${T}[] weights, int taps, ${T}[] out, int outAt) {
    <@v.apart "taps"/>
    ${V} zero = ${v.splat("(${T}) 0")};
    <#list 0..7 as r>
    ${V} a${r} = zero;
    </#list>
    for (int t = 0; t < taps; t++) {
      ${V} w = ${v.splat("weights[t]")};
      <#list 0..7 as r>
      a${r} = ${v.fma(v.load("in", "at + offsets[first + 8 * t + ${r}]"), "w", "a${r}")};
      </#list>
    }
    <#list 0..7 as r>
    ${v.store("a${r}", "out", "outAt + ${r} * L")};
    </#list>
  }

  </#if>
  @Override
  public void addScaled(${T}[] source, int from, double weight, ${T}[] target, int addend, int to, int count) {
    ${V} w = ${v.splat("(${T}) weight")};
    int i = 0;
    for (; i <= count - L; i += L) {
      ${v.store(v.add(v.mul(v.load("source", "from + i"), "w"), v.load("target", "addend + i")), "target", "to + i")};
    }
    for (; i < count; i++) {
      target[to + i] = source[from + i] * (${T}) weight + target[addend + i];
    }
  }

  @Override
  public void addFour(${T}[] in, int a, int b, int c, int d, ${T}[] out, int to, int count) {
    int i = 0;
    for (; i <= count - L; i += L) {
      ${V} first = ${v.add(v.load("in", "a + i"), v.load("in", "b + i"))};
      ${v.store(v.add("first", v.add(v.load("in", "c + i"), v.load("in", "d + i"))), "out", "to + i")};
    }
    for (; i < count; i++) {
      out[to + i] = (in[a + i] + in[b + i]) + (in[c + i] + in[d + i]);
    }
  }

  @Override
  public void dot(${T}[] a, int aAt, ${T}[] b, int bAt, int count, ${T}[] sums) {
    int i = 0;
    if (count >= 4 * L) {
<#list 0..3 as r>
      ${V} s${r} = ${v.load("sums", "${r} * L")};
</#list>
      for (; i <= count - 4 * L; i += 4 * L) {
<#list 0..3 as r>
        s${r} = ${v.fma(v.load("a", "aAt + i + ${r} * L"), v.load("b", "bAt + i + ${r} * L"), "s${r}")};
</#list>
      }
<#list 0..3 as r>
      ${v.store("s${r}", "sums", "${r} * L")};
</#list>
    }
        for (int lane = L; i <= count - L; i += L, lane += L) {
      ${v.store(v.fma(v.load("a", "aAt + i"), v.load("b", "bAt + i"), v.load("sums", "lane")), "sums", "lane")};
    }
    for (int lane = 0; i < count; i++, lane++) {
      sums[lane] += a[aAt + i] * b[bAt + i];
    }
  }
</@v.leaves>
