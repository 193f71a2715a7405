<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Biquad" for=[types.double] api="BiquadLeaves<T[]>">
  @Override
  public void cascade(${T}[] sos, int first, int end, ${T}[] state, int stateAt, ${T}[] panel, int at, int step, int count) {
    switch (end - first) {
<#list 1..4 as sections>
      case ${sections} -> cascade${sections}(sos, 6 * first, state, stateAt + 2 * L * first, panel, at, step, count);
</#list>
      default -> throw new IllegalArgumentException("no leaf for " + (end - first) + " sections");
    }
  }

<#list 1..4 as sections>
  private static void cascade${sections}(${T}[] sos, int from, ${T}[] state, int stateAt, ${T}[] panel, int at, int step, int count) {
<@v.apart "count"/>
<#list 0..<sections as s>
<#list {"b0": 0, "b1": 1, "b2": 2, "a1": 4, "a2": 5} as name, place>
    ${V} ${name}Of${s} = ${v.splat("sos[from + ${6 * s + place}]")};
</#list>
    ${V} near${s} = ${v.load("state", "stateAt + ${2 * s} * L")};
    ${V} far${s} = ${v.load("state", "stateAt + ${2 * s + 1} * L")};
</#list>
    for (int i = 0, p = at; i < count; i++, p += step) {
      ${V} x0 = ${v.load("panel", "p")};
<#list 0..<sections as s>
      ${V} x${s + 1} = ${v.add(v.mul("b0Of${s}", "x${s}"), "near${s}")};
      near${s} = ${v.add(v.sub(v.mul("b1Of${s}", "x${s}"), v.mul("a1Of${s}", "x${s + 1}")), "far${s}")};
      far${s} = ${v.sub(v.mul("b2Of${s}", "x${s}"), v.mul("a2Of${s}", "x${s + 1}"))};
</#list>
      ${v.store("x${sections}", "panel", "p")};
    }
<#list 0..<sections as s>
    ${v.store("near${s}", "state", "stateAt + ${2 * s} * L")};
    ${v.store("far${s}", "state", "stateAt + ${2 * s + 1} * L")};
</#list>
  }

</#list>
</@v.leaves>
