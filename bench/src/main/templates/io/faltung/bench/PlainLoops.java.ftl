<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<@types.file "PlainLoops"/>
package io.faltung.bench;

/** The nested loops that one would write first. */
@javax.annotation.processing.Generated("template")
final class PlainLoops {
  private PlainLoops() {}
<#list types.numbers as t><#assign T = t.type, loops = [
  ["SUM_PRODUCT", "sumProduct", "0", "y[i + j] + x[i] * k[j]"],
  ["MIN_PLUS", "minPlus", t.top, "Math.min(y[i + j], x[i] + k[j])"],
  ["MAX_PLUS", "maxPlus", t.bottom, "Math.max(y[i + j], x[i] + k[j])"],
  ["MAX_MIN", "maxMin", t.bottom, "Math.max(y[i + j], Math.min(x[i], k[j]))"]]>

  static ${T}[] run(io.faltung.core.Arithmetic arithmetic, ${T}[] x, ${T}[] k) {
    return switch (arithmetic) {
<#list loops as loop>
      case ${loop[0]} -> ${loop[1]}(x, k);
</#list>
      default -> throw new IllegalArgumentException("there is no plain loop for " + arithmetic);
    };
  }
<#list loops as loop>

  static ${T}[] ${loop[1]}(${T}[] x, ${T}[] k) {
    ${T}[] y = new ${T}[x.length + k.length - 1];
<#if loop[2] != "0">
    java.util.Arrays.fill(y, ${loop[2]});
</#if>
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < k.length; j++) {
        y[i + j] = ${loop[3]};
      }
    }
    return y;
  }
</#list>
</#list>
}
