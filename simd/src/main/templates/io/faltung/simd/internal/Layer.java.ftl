<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Layer" for=types.reals api="LayerLeaves<T[]>">
  @Override
  public void mix(int vectors, Pixels<${T}[]> pixels, int first, int inShift, int run, ${T}[] weights, int weightsAt, int outShift) {
    switch (vectors) {
  <#list [1, 2, 4] as vectors>
      case ${vectors} -> mix${vectors}(pixels, first, inShift, run, weights, weightsAt, outShift);
  </#list>
      default -> throw new IllegalArgumentException("no leaf for " + vectors + " vectors");
    }
  }

  <#list [1, 2, 4] as vectors>
  private static void mix${vectors}(Pixels<${T}[]> pixels, int first, int inShift, int run, ${T}[] weights, int weightsAt, int outShift) {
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
    for (int offset : offsets) {
      for (int k = offset; k < offset + run; k++, w += ${vectors} * L) {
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
  </#list>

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
</@v.leaves>
