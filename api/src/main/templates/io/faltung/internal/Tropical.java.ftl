<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.numbers as t><#assign T = t.type>
<@types.file t.Name + "Tropical"/>
package io.faltung.internal;

import io.faltung.core.internal.Generated;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.TileKernel;
import io.faltung.core.Arithmetic;
import io.faltung.core.internal.*;
import org.jspecify.annotations.Nullable;

/** Scalar tropical arithmetic on ${T}s. */
@Generated
final class ${t.Name}Tropical extends Tropical<${T}[]> {
  final boolean least;
  final boolean adds;
  final ${T} zero;
  private final Arithmetic arithmetic;

  ${t.Name}Tropical(Arithmetic arithmetic) {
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
  Arithmetic arithmetic() {
    return arithmetic;
  }

  @Override
  Storage<${T}[]> storage() {
    return ${t.Name}Storage.INSTANCE;
  }

  @Override
  Storage<?> keys() {
    return ${types.bits(t).Name}Storage.INSTANCE;
  }

  @Override
  boolean isZero(${T}[] values, int index) {
    return values[index] == zero;
  }

  @Override
  boolean same(${T}[] a, int i, ${T}[] b, int j) {
    return a[i] == b[j];
  }

  @Override
  boolean gives(${T}[] a, int i, ${T}[] b, int j, ${T}[] values, int k) {
<#if t.real>
    ${T} product = times(a[i], b[j]);
    return product == values[k] || (${t.Box}.isNaN(product) && ${t.Box}.isNaN(values[k]));
<#else>
    return excess(a[i], b[j]) == 0 && times(a[i], b[j]) == values[k];
</#if>
  }

  @Override
  @Nullable Mover<${T}[], ${T}[]> times(${T}[] values, int index) {
    ${T} factor = values[index];
    return factor == (adds ? 0 : ${t.top}) ? null : (source, from, step, target, to, count) -> {
      for (int i = 0; i < count; i++) {
        target[to + i] = times(source[from + i], factor);
      }
    };
  }

  @Override
  Plain.Sums<${T}[]> sums() {
    return new Plain.Sums<>() {
      private ${T} sum = zero;
<#if !t.real>
      private boolean lost;
</#if>

      @Override
      public void add(${T}[] samples, int at, ${T}[] taps, int from, int count) {
        for (int i = 0; i < count; i++) {
<#if !t.real>
          if (excess(samples[at + i], taps[from + i]) > 0) {
            lost = true; // It matters only if no term that fits beats it.
            continue;
          }
</#if>
          sum = plus(sum, times(samples[at + i], taps[from + i]));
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
  TileKernel<${T}[]> dense(Algorithm.Job<${T}[]> job, Patches<${T}[]> patches, int[] taps) {
    return new ${t.Name}TropicalTile(this, job, patches, taps);
  }

  @Override
  Monge<${T}[], ?> monge() {
    return new ${t.Name}Monge(least);
  }
}
</#list>
