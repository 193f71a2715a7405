<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.numbers as t>
<#assign W = t.real?then("double", "long")>
<@types.file t.Name + "Widening"/>
package io.faltung.core.internal;

/** Moves between arrays of ${t.type} and of ${W}. */
@Generated
public final class ${t.Name}Widening {
  private ${t.Name}Widening() {}

  /** A {@link Mover} to ${W}. */
  public static void widen(${t.type}[] source, int from, int step, ${W}[] target, int to, int count) {
<#if t.size == 64>
    ${t.Name}Storage.INSTANCE.move(source, from, step, target, to, count);
<#else>
    if (step == 1) {
      // The JIT vectorises only this form.
      for (int i = 0; i < count; i++) {
        target[to + i] = source[from + i];
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      target[to + i] = source[from + i * step];
    }
</#if>
  }

  /** A {@link Mover} from ${W}. A real is rounded; an integer that does not fit throws. */
  public static void narrow(${W}[] source, int from, int step, ${t.type}[] target, int to, int count) {
<#if t.size == 64>
    widen(source, from, step, target, to, count);
<#else>
  <#if t.real>
    if (step == 1) {
      for (int i = 0; i < count; i++) {
        target[to + i] = (${t.type}) source[from + i];
      }
      return;
    }
  </#if>
    for (int i = 0; i < count; i++) {
      target[to + i] = (${t.type}) source[from + i * step];
<#if !t.real>
      if (target[to + i] != source[from + i * step]) {
        throw Overflow.of("int");
      }
</#if>
    }
</#if>
  }
}
</#list>
