<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.numbers as t><#assign T = t.type>
<@types.file t.Name + "Tropical"/>
package io.faltung.internal.element;

import io.faltung.core.*;
import io.faltung.core.internal.*;
import org.jspecify.annotations.Nullable;


/** Scalar tropical arithmetic on ${T}s. */
@Generated
public final class ${t.Name}Tropical extends TropicalElements<${T}[]><#if !t.real> implements TropicalElements.Whole<${T}[]></#if> {
  final boolean least;
  final boolean adds;
  final ${T} zero;
  private final Arithmetic arithmetic;

  /** Creates the operations. */
  public ${t.Name}Tropical(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    least = arithmetic == Arithmetic.MIN_PLUS;
    adds = arithmetic != Arithmetic.MAX_MIN;
    zero = least ? ${t.top} : ${t.bottom};
  }

  ${T} plus(${T} a, ${T} b) {
    return least ? Math.min(a, b) : Math.max(a, b);
  }

<#if t.real>
  ${T} times(${T} a, ${T} b) {
    return a == zero || b == zero ? zero : adds ? a + b : Math.min(a, b);
  }
<#else>
  /** Returns 0 if a ⊗ b fits, −1 if it is too good to fit, and 1 if too bad, or the same as zero. */
  private int excess(${T} a, ${T} b) {
    ${T} sum = a + b;
    if (!adds || a == zero || b == zero) {
      return 0;
    }
    if (((a ^ sum) & (b ^ sum)) < 0) {
      return (a < 0) == least ? -1 : 1;
    }
    return sum == zero ? 1 : 0;
  }

  ${T} times(${T} a, ${T} b) {
    if (excess(a, b) != 0) {
      throw Overflow.of("${T}");
    }
    return a == zero || b == zero ? zero : adds ? a + b : Math.min(a, b);
  }
</#if>

  @Override
  public Arithmetic arithmetic() {
    return arithmetic;
  }

  @Override
  public Storage<${T}[]> storage() {
    return ${t.Name}Storage.INSTANCE;
  }

  @Override
  public Storage<?> keys() {
    return ${types.bits(t).Name}Storage.INSTANCE;
  }

  @Override
  public boolean isZero(${T}[] values, int index) {
    return values[index] == zero;
  }

  @Override
  public boolean same(${T}[] a, int i, ${T}[] b, int j) {
    return a[i] == b[j];
  }

  @Override
  public boolean gives(${T}[] a, int i, ${T}[] b, int j, ${T}[] values, int k) {
<#if t.real>
    ${T} product = times(a[i], b[j]);
    return product == values[k] || (${t.Box}.isNaN(product) && ${t.Box}.isNaN(values[k]));
<#else>
    return excess(a[i], b[j]) == 0 && times(a[i], b[j]) == values[k];
</#if>
  }

  @Override
  public long givers(${T}[] a, ${T}[] b, int j, ${T}[] values, int first, int count) {
    long bits = 0;
    for (int k = Math.max(first, j), end = (int) Math.min(first + count, (long) a.length + j); k < end; k++) {
      bits |= (gives(a, k - j, b, j, values, k) ? 1L : 0) << (k - first);
    }
    return bits;
  }

  @Override
  public @Nullable Mover<${T}[], ${T}[]> times(${T}[] values, int index) {
    ${T} factor = values[index];
    return factor == (adds ? 0 : ${t.top}) ? null : (source, from, step, target, to, count) -> {
      for (int i = 0; i < count; i++) {
        target[to + i] = times(source[from + i], factor);
      }
    };
  }

  @Override
  public RunningSum<${T}[]> sums() {
    return new RunningSum<>() {
      private ${T} sum = zero;
<#if !t.real>
      private boolean lost;
</#if>

      @Override
      public void add(${T}[] samples, int at, int step, ${T}[] taps, int from, int count) {
        for (int i = 0; i < count; i++) {
<#if !t.real>
          if (excess(samples[at + i * step], taps[from + i]) > 0) {
            lost = true; // It matters only if no term that fits beats it.
            continue;
          }
</#if>
          sum = plus(sum, times(samples[at + i * step], taps[from + i]));
        }
      }

      @Override
      public void finish(${T}[] out, int at) {
<#if !t.real>
        if (lost && sum == zero) {
          throw Overflow.of("${T}");
        }
        lost = false;
</#if>
        out[at] = sum;
        sum = zero;
      }
    };
  }

  @Override
  public double approximate(${T}[] values, int index) {
    return (double) values[index];
  }

  @Override
  public void bestOfSuffixes(${T}[] values) {
    for (int t = values.length - 2; t >= 0; t--) {
      values[t] = plus(values[t], values[t + 1]);
    }
  }

  @Override
  public int firstLoser(${T}[] bounds, int from, ${T}[] sampleRange, ${T}[] outputRange) {
    ${T} best = sampleRange[least ? 0 : 1];
    ${T} worst = outputRange[least ? 1 : 0];
    int low = from;
    int high = bounds.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      ${T} bound = <#if !t.real>excess(best, bounds[middle]) > 0 ? zero : </#if>times(best, bounds[middle]);
      if (least ? bound >= worst : bound <= worst) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
<#if !t.real>

  @Override
  public Whole<${T}[]> whole() {
    return this;
  }

  @Override
  public long greatest() {
    return ${t.top};
  }

  @Override
  public long get(${T}[] values, int index) {
    return values[index];
  }

  @Override
  public void set(${T}[] values, int index, long value) {
    values[index] = (${T}) value;
  }

  @Override
  public long replaceZeros(${T}[] values, int count, long standIn) {
    ${T} worst = ~zero;
    for (int i = 0; i < count; i++) {
      boolean absent = values[i] == zero;
      worst = absent ? worst : least ? Math.max(worst, values[i]) : Math.min(worst, values[i]);
      values[i] = absent ? (${T}) standIn : values[i];
    }
    return worst;
  }

  @Override
  public void restoreZeros(${T}[] values, int from, int to, long limit) {
    for (int i = from; i < to; i++) {
      values[i] = (least ? values[i] >= limit : values[i] <= limit) ? zero : values[i];
    }
  }
</#if>
}
</#list>
