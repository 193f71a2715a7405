<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#-- Declares vectors of constants, given as Java expressions in NEAR and FAR. -->
<#macro constants named>
<#list named as name, value>
    ${V} ${name} = ${v.splat("(${T}) (${value})")};
</#list>
</#macro>
<#assign powers = {"a": "NEAR", "b": "FAR", "a2": "NEAR * NEAR", "b2": "FAR * FAR", "a3": "NEAR * NEAR * NEAR", "b3": "FAR * FAR * FAR"}>
<#-- Makes y0 to y3 from the six products at p. -->
<#macro interpolate>
<#list 0..5 as k>
      ${V} m${k} = ${v.load("in", "p + ${k} * step")};
</#list>
      ${V} evenA = ${v.add("m1", "m2")};
      ${V} oddA = ${v.sub("m1", "m2")};
      ${V} evenB = ${v.add("m3", "m4")};
      ${V} oddB = ${v.sub("m3", "m4")};
      ${V} y0 = ${v.add(v.add("evenA", "evenB"), "m0")};
      ${V} y1 = ${v.fma("oddA", "a", v.mul("oddB", "b"))};
      ${V} y2 = ${v.fma("evenA", "a2", v.mul("evenB", "b2"))};
      ${V} y3 = ${v.fma("oddA", "a3", v.fma("oddB", "b3", "m5"))};
</#macro>
<@v.leaves job="Winograd" for=types.reals api="WinogradLeaves<T[]>">
  @Override
  public void evaluate(${T}[] in, int at, int step, ${T}[] out, int to, int outStep, int count) {
<@v.apart "count"/>
<@constants {"a": "NEAR", "b": "FAR", "lessA": "-NEAR", "lessB": "-FAR", "lessA2": "-NEAR * NEAR", "lessB2": "-FAR * FAR",
    "product": "NEAR * NEAR * FAR * FAR", "lessSum": "-NEAR * NEAR - FAR * FAR"}/>
    for (int next = 0; next < count; next += L) {
      int i = Math.min(next, count - L);
<#list 0..5 as k>
      ${V} d${k} = ${v.load("in", "at + i + ${k} * step")};
</#list>
      ${V} evenA = ${v.fma("d2", "lessB2", "d4")};
      ${V} oddA = ${v.fma("d1", "lessB2", "d3")};
      ${V} evenB = ${v.fma("d2", "lessA2", "d4")};
      ${V} oddB = ${v.fma("d1", "lessA2", "d3")};
<#list [v.fma("d0", "product", v.fma("d2", "lessSum", "d4")), v.fma("oddA", "a", "evenA"), v.fma("oddA", "lessA", "evenA"),
    v.fma("oddB", "b", "evenB"), v.fma("oddB", "lessB", "evenB"), v.fma("d1", "product", v.fma("d3", "lessSum", "d5"))] as value>
      ${v.store(value, "out", "to + i + ${value?index} * outStep")};
</#list>
    }
  }

  @Override
  public void interpolate(${T}[] in, int at, int step, int count) {
<@v.apart "count"/>
<@constants powers/>
    for (int p = at; p < at + count; p += L) {
<@interpolate/>
<#list 0..3 as k>
      ${v.store("y${k}", "in", "p + ${k} * step")};
</#list>
    }
  }

  @Override
  public void finish(${T}[] in, int at, int step, ${T}[] bias, LayerLeaves.@org.jspecify.annotations.Nullable Clamp clamp, ${T}[] out, int to, int outStep, int columns,
      ${T}[] sizes, int sizesAt) {
<@v.apart "columns"/>
<@constants powers + {"low": "clamp == null ? Double.NEGATIVE_INFINITY : clamp.low()", "high": "clamp == null ? Double.POSITIVE_INFINITY : clamp.high()"}/>
    for (int next = 0; next < bias.length; next += L) {
      int i = Math.min(next, bias.length - L);
      int p = at + i;
<@interpolate/>
      ${V} shift = ${v.load("bias", "i")};
      ${V} size = ${v.load("sizes", "sizesAt + next")};
<#list 0..3 as k>
      size = ${v.add("size", vector?then("y${k}.abs()", "Math.abs(y${k})"))};
      ${V} sum${k} = ${v.add("y${k}", "shift")};
      ${V} raised${k} = ${v.choose("low", "GT", "sum${k}", "low", "sum${k}")};
      ${v.store(v.choose("high", "LT", "raised${k}", "high", "raised${k}"), "out", "to + i + ${k} * outStep")};
<#if k < 3>
      if (columns == ${k + 1}) {
        ${v.store("size", "sizes", "sizesAt + next")};
        continue;
      }
</#if>
</#list>
      ${v.store("size", "sizes", "sizesAt + next")};
    }
  }
</@v.leaves>
