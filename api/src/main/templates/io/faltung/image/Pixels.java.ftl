<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Pixels"/>
package io.faltung.image;

import io.faltung.Convolution;
import io.faltung.fft.Fft;
import java.util.Arrays;

/** Pictures of ${T}s. */
enum ${t.Name}Pixels implements Pixels<${T}[]> {
  INSTANCE;

  @Override
  public Convolution<${T}[]> convolution() {
    return Convolution.of${t.Name}s();
  }

  @Override
  public Fft<${T}[]> fft(int[] shape) {
    return Fft.of${t.Name}s(shape);
  }

  @Override
  public double epsilon() {
    return Math.ulp(1.0<#if T == "float">f</#if>);
  }

  @Override
  public double smallestNormal() {
    return ${t.Box}.MIN_NORMAL;
  }

  @Override
  public ${T}[] allocate(int count) {
    return new ${T}[count];
  }

  @Override
  public int length(${T}[] array) {
    return array.length;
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
  public void widen(${T}[] source, int from, double[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = source[from + i];
    }
  }

  @Override
  public void add(${T}[] source, int from, ${T}[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] += source[from + i];
    }
  }

  @Override
  public void divide(${T}[] dividends, ${T}[] divisors, double shift, double floor) {
    ${T} by = (${T}) shift;
    ${T} least = (${T}) floor;
    for (int i = 0; i < divisors.length; i++) {
      divisors[i] = dividends[i] / Math.max(divisors[i] + by, least);
    }
  }

  @Override
  public void multiply(${T}[] values, ${T}[] factors, ${T}[] moreFactors, double floor) {
    ${T} least = (${T}) floor;
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(values[i] * (factors[i] * moreFactors[i]), least);
    }
  }

  @Override
  public void subtract(${T}[] source, double constant, ${T}[] target) {
    ${T} by = (${T}) constant;
    for (int i = 0; i < target.length; i++) {
      target[i] = source[i] - by;
    }
  }

  @Override
  public void clear(${T}[] array) {
    Arrays.fill(array, 0);
  }
}
</#list>
