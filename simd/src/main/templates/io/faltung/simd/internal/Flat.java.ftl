<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#-- Unsigned samples are compared with their top bits inverted. -->
<#function signed x><#return t.real?then(x, v.xor(x, "top"))></#function>
<#function read array index><#return signed(v.load(array, index))></#function>
<#macro top><#if !t.real>    ${V} top = ${v.splat(t.bottom)};</#if></#macro>
<@v.leaves job="Flat" for=types.reals + [types.short, types.byte] api="FlatLeaves<T[]>">
  @Override
  public void join(boolean least, ${T}[] first, int firstAt, ${T}[] in, int at, int[] offsets, int from, int end, ${T}[] out, int to, int count) {
    // The last vector overlaps the one before it, and a short list repeats its last offset.
    int last = count - L;
    int a = at + offsets[from];
    int b = at + offsets[Math.min(from + 1, end - 1)];
    int c = at + offsets[Math.min(from + 2, end - 1)];
    int d = at + offsets[end - 1];
<#list ["min", "max"] as op>
    if (<#if op == "max">!</#if>least && end - from <= 2) {
      ${op}Of3(first, firstAt, in, a, b, c, d, out, to, last);
    } else if (<#if op == "max">!</#if>least) {
      ${op}Of5(first, firstAt, in, a, b, c, d, out, to, last);
    }
</#list>
  }

  @Override
  public void fourRows(boolean least, ${T}[] in, int at, int[] rows, int window, ${T}[] out, int to, int outStride, int count) {
    for (int next = 0; next < count; next += L) {
      int i = Math.min(next, count - L);
      if (least) {
        minRows(in, at + i, rows, window, out, to + i, outStride);
      } else {
        maxRows(in, at + i, rows, window, out, to + i, outStride);
      }
    }
  }

<#list ["min", "max"] as op>
<#list [3, 5] as runs>
  private static void ${op}Of${runs}(${T}[] first, int firstAt, ${T}[] in, int a, int b, int c, int d, ${T}[] out, int to, int last) {
<@v.apart "last"/>
<@top/>
<#list ["for (int i = 0; i < last; i += L)", ""] as loop>
    ${loop} {
<#if loop == "">      int i = last;</#if>
      ${V} best = ${read("first", "firstAt + i")};
<#list ["a", "b", "c", "d"][0..<(runs - 1)] as run>
      ${V} ${run}s = ${read("in", run + " + i")};
      best = ${v.better(op, "best", run + "s")};
</#list>
      ${v.store(signed("best"), "out", "to + i")};
    }
</#list>
  }

</#list>
  private static void ${op}Rows(${T}[] in, int at, int[] rows, int window, ${T}[] out, int to, int outStride) {
<@v.apart "window"/>
<@top/>
    ${V} shared = ${read("in", "at + rows[3]")};
    for (int k = 4; k < window; k++) {
      ${V} x = ${read("in", "at + rows[k]")};
<#if vector>
      shared = ${v.known("shared")};
</#if>
      shared = ${v.better(op, "shared", "x")};
    }
<#if vector>
    shared = ${v.known("shared")};
</#if>
<#list 0..2 as k>
    ${V} above${k} = ${read("in", "at + rows[${2 - k}]")};
    ${V} below${k} = ${read("in", "at + rows[window + ${k}]")};
</#list>
    ${V} upper = ${v.better(op, "shared", "above0")};
    ${V} lower = ${v.better(op, "shared", "below0")};
    ${V} second = ${v.better(op, "upper", "above1")};
    ${V} third = ${v.better(op, "lower", "below1")};
<#list [["second", "above2"], ["second", "below0"], ["third", "above0"], ["third", "below2"]] as pair>
    ${v.store(signed(v.better(op, pair[0], pair[1])), "out", "to + ${pair?index} * outStride")};
</#list>
  }

</#list>
</@v.leaves>
