<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.numbers as t><#assign T = t.type, W = t.real?then("double", "long")>
<@types.file t.Name + "Monge"/>
package io.faltung.internal.tropical;

import io.faltung.core.*;
import io.faltung.core.internal.*;


/** {@link Monge} for ${T}s, in ${W}s. */
@Generated
final class ${t.Name}Monge extends Monge<${T}[], ${W}[]> {
  /** Values lie strictly within this, so that no sum of two overflows or passes for {@link #ZERO}. */
  private static final ${W} LIMIT = ${t.real?then("0x1p1020", "1L << 60")};

  private static final ${W} ZERO = ${t.real?then("Double.POSITIVE_INFINITY", "1L << 62")};

  private final int sign;
  private final ${T} zero;

  ${t.Name}Monge(boolean least) {
    super(${W?cap_first}Storage.INSTANCE);
    sign = least ? 1 : -1;
    zero = least ? ${t.top} : ${t.bottom};
  }

  @Override
  void widen(${T}[] source, int from, int step, ${W}[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      ${W} value = source[from + i * step];
      target[to + i] = value == zero ? ZERO : value > -LIMIT && value < LIMIT ? sign * value : LIMIT;
    }
  }

  @Override
  boolean isSuitable(${W}[] values, int count) {
    for (int i = 0; i < count; i++) {
      if (values[i] == LIMIT) {
        return false;
      }
    }
    return true;
  }

  @Override
  boolean isZero(${W}[] values, int index) {
    return values[index] == ZERO;
  }

  @Override
  boolean isExact() {
    return ${t.real?then("false", "true")};
  }

  @Override
  int compare(${W}[] a, ${W}[] b, int i, int j, int k, int l) {
<#if t.real>
    double left = a[i] + b[j];
    double right = a[k] + b[l];
    return (int) Math.signum(left != right ? left - right : error(a[i], b[j]) - error(a[k], b[l]));
  }

  /** Knuth's two-sum: exactly what rounding took from a + b. */
  private static double error(double a, double b) {
    double sum = a + b;
    double ofB = sum - a;
    return (a - (sum - ofB)) + (b - ofB);
<#else>
    return Long.compare(a[i] + b[j], a[k] + b[l]);
</#if>
  }

  @Override
  int best(${W}[] a, ${W}[] b, int row, int first, int last, boolean preferLast) {
    ${W} least = 2 * LIMIT;
    int found = -1;
    for (int u = first; u <= last; u++) {
      ${W} sum = a[u] + b[row - u];
      if (sum <= least) {
        int order = sum < least || found < 0 ? -1 : compare(a, b, u, row - u, found, row - found);
        found = order < 0 || (order == 0 && preferLast) ? u : found;
        least = sum;
      }
    }
    return found;
  }

  @Override
  void store(${W}[] a, int i, ${W}[] b, int j, ${T}[] out, int at) {
    ${W} value = i < 0 ? zero : sign * (a[i] + b[j]);
    out[at] = (${T}) value;
<#if T == "int">
    if (out[at] != value || (i >= 0 && value == zero)) {
      throw Overflow.of("int");
    }
</#if>
  }
}
</#list>
