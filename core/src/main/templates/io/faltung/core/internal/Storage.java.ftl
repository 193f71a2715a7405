<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.all as t>
<@types.file t.Name + "Storage"/>
package io.faltung.core.internal;

import java.util.Arrays;

/** Arrays of ${t.type}. */
@Generated
public enum ${t.Name}Storage implements <#if t.real>Real</#if>Storage<${t.type}[]> {
  /** The one instance. */
  INSTANCE;

  @Override
  public ${t.type}[] allocate(int count) {
    return new ${t.type}[count];
  }

  @Override
  public int length(${t.type}[] array) {
    return array.length;
  }

  @Override
  public void move(${t.type}[] source, int from, int step, ${t.type}[] target, int to, int count) {
    if (step == 1) {
      System.arraycopy(source, from, target, to, count);
    } else if (step == 0) {
      Arrays.fill(target, to, to + count, source[from]);
    } else {
      for (int i = 0; i < count; i++) {
        target[to + i] = source[from + i * step];
      }
    }
  }
  @Override
  public void moveRows(
      ${t.type}[] source, int from, int sourceStride, int step,
      ${t.type}[] target, int to, int targetStride, int rows, int count) {
    if (step == 1 && sourceStride == count && targetStride == count) {
      System.arraycopy(source, from, target, to, rows * count);
      return;
    }
    if (count > 4) {
      for (int row = 0; row < rows; row++) {
        move(source, from + row * sourceStride, step, target, to + row * targetStride, count);
      }
      return;
    }
    if (count == 2 && step == 1 && targetStride == 2) {
      // Complex numbers and stereo frames. A constant stride spares the target its bounds checks.
      for (int q = to, p = from, end = to + 2 * rows; q < end; q += 2, p += sourceStride) {
        ${t.type} second = source[p + 1];
        target[q] = source[p];
        target[q + 1] = second;
      }
      return;
    }
    if (count == 2 && step == 1) {
      for (int row = 0, p = from, q = to; row < rows; row++, p += sourceStride, q += targetStride) {
        target[q] = source[p];
        target[q + 1] = source[p + 1];
      }
      return;
    }
    // Runs this short cost less taken down the columns.
    for (int i = 0; i < count; i++) {
      for (int row = 0, p = from + i * step, q = to + i; row < rows; row++, p += sourceStride, q += targetStride) {
        target[q] = source[p];
      }
    }
  }
<#if t.real><#assign T = t.type>

  @Override
  public int bytes() {
    return ${t.Box}.BYTES;
  }

  @Override
  public double epsilon() {
    return Math.ulp((${T}) 1);
  }

  @Override
  public double smallest() {
    return ${t.Box}.MIN_VALUE;
  }

  @Override
  public double largest() {
    return ${t.Box}.MAX_VALUE;
  }

  @Override
  public double get(${T}[] array, int index) {
    return array[index];
  }

  @Override
  public void set(${T}[] array, int index, double value) {
    array[index] = (${T}) value;
  }

  @Override
  public void widen(${T}[] source, int from, int step, double[] target, int to, int count) {
    ${t.Name}Widening.widen(source, from, step, target, to, count);
  }

  @Override
  public void narrow(double[] source, int from, int step, ${T}[] target, int to, int count) {
    ${t.Name}Widening.narrow(source, from, step, target, to, count);
  }

  @Override
  public void add(${T}[] source, int from, int step, ${T}[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] += source[from + i];
    }
  }

  @Override
  public void addTerms(${T}[] signal, int n, ${T}[] kernel, int m, int start, ${T}[] out, int count) {
    for (int j = 0; j < m; j++) {
      ${T} tap = kernel[j];
      int shift = start - j;
      for (int i = Math.max(0, -shift), end = Math.min(count, n - shift); i < end; i++) {
        out[i] += signal[i + shift] * tap;
      }
    }
  }
</#if>
}
</#list>
