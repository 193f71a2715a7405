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
  /** The semiring's zero in min-plus form. */
  private static final ${W} ZERO = ${t.real?then("Double.POSITIVE_INFINITY", "Long.MAX_VALUE")};

  private final boolean least;
  private final ${T} zero;

  ${t.Name}Monge(boolean least) {
    super(${W?cap_first}Storage.INSTANCE);
    this.least = least;
    zero = least ? ${t.top} : ${t.bottom};
  }

  /** Reverses the order of max-plus values, or undoes that.<#if !t.real> No complement overflows.</#if> */
  private ${W} ordered(${W} value) {
    return least ? value : ${t.real?then("-", "~")}value;
  }

  @Override
  void widen(${T}[] source, int from, int step, ${W}[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      ${W} value = source[from + i * step];
      target[to + i] = value == zero ? ZERO : ordered(value);
    }
  }

  @Override
  boolean isSuitable(${W}[] values, int count) {
<#if t.real>
    for (int i = 0; i < count; i++) {
      if (!(values[i] > Double.NEGATIVE_INFINITY)) {
        return false;
      }
    }
</#if>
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

  /** Returns a value that never falls as the exact sum rises. */
  private static ${W} key(${W} a, ${W} b) {
<#if t.real>
    return a + b;
<#else>
    return (a & b) + ((a ^ b) >> 1); // Half the sum, rounded down, which cannot overflow.
</#if>
  }

  @Override
  int compare(${W}[] a, ${W}[] b, int i, int j, int k, int l) {
    ${W} left = key(a[i], b[j]);
    ${W} right = key(a[k], b[l]);
    if (left != right) {
      return left < right ? -1 : 1;
    }
<#if t.real>
    // Where both sums overflow, all four values are so large that their halves are exact.
    double scale = Double.isInfinite(left) ? 0.5 : 1;
    return compareExactly(scale * a[i], scale * b[j], scale * a[k], scale * b[l]);
  }

  private static int compareExactly(double a, double b, double c, double d) {
    return (int) Math.signum(a + b != c + d ? (a + b) - (c + d) : error(a, b) - error(c, d));
  }

  /** Dekker's two-sum: exactly what rounding took from a + b. */
  private static double error(double a, double b) {
    return Math.abs(a) >= Math.abs(b) ? b - ((a + b) - a) : a - ((a + b) - b);
<#else>
    return (int) (((a[i] ^ b[j]) & 1) - ((a[k] ^ b[l]) & 1));
</#if>
  }

  @Override
  int best(${W}[] a, ${W}[] b, int row, int first, int last, boolean preferLast) {
    ${W} lowest = ZERO;
    int found = -1;
    for (int u = first; u <= last; u++) {
      ${W} key = key(a[u], b[row - u]);
      if (key <= lowest && a[u] != ZERO) {
        int order = key < lowest || found < 0 ? -1 : compare(a, b, u, row - u, found, row - found);
        found = order < 0 || (order == 0 && preferLast) ? u : found;
        lowest = key;
      }
    }
    return found;
  }

  @Override
  void store(${W}[] a, int i, ${W}[] b, int j, ${T}[] out, int at) {
    if (i < 0) {
      out[at] = zero;
      return;
    }
    ${W} x = ordered(a[i]);
    ${W} y = ordered(b[j]);
    ${W} sum = x + y;
    out[at] = (${T}) sum;
<#if !t.real>
    if (out[at] != sum || sum == zero || ((x ^ sum) & (y ^ sum)) < 0) {
      throw Overflow.of("${T}");
    }
</#if>
  }
}
</#list>
