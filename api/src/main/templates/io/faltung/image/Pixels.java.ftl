<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Pixels"/>
package io.faltung.image;

import io.faltung.Convolution;
import io.faltung.core.Complex;
import io.faltung.fft.Fft;
import java.util.Arrays;

/** Pictures of ${T}s. */
enum ${t.Name}Pixels implements Pixels<${T}[]> {
  INSTANCE;

  /** The complex numbers that stay in the first-level cache. */
  private static final int PIECE = 512;

  private static final double GREATEST = 1e30;

  /** Brings the squares of all products from the floor to the greatest into the range of floats. */
  private static final ${T} SCALE = 0x1p-40f;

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
  public void narrow(double[] source, int from, ${T}[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = (${T}) source[from + i];
    }
  }

  /** A branch that is seldom taken costs a quarter of a minimum and a maximum. */
  @Override
  public Range range(${T}[] values) {
    ${T} least = values[0];
    ${T} most = values[0];
    for (${T} value : values) {
      if (!(value >= least && value <= most)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    return new Range(least, most);
  }

  @Override
  public void divideByRoots(${T}[] values, ${T}[] squares) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(-1, Math.min(1, values[i] / (${T}) Math.sqrt(squares[i])));
    }
  }

  @Override
  public double rounded(double value) {
    return (${T}) value;
  }

  @Override
  public void subtractAndScale(${T}[] values, double constant, double factor) {
    ${T} less = (${T}) constant;
    ${T} by = (${T}) factor;
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] - less) * by;
    }
  }

  @Override
  public void addScaled(${T}[] values, double factor, ${T}[] sums) {
    ${T} by = (${T}) factor;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += by * values[i];
    }
  }

  @Override
  public double sumOfSquares(${T}[] values, int from, int to) {
    double sum = 0;
    for (int at = from, end; at < to; at = end) {
      end = at + Math.min(PIECE, to - at);
      ${T} some = 0;
      int p = at;
      // Only one addition in four waits for the one before it.
      for (; p < end - 3; p += 4) {
        some += (values[p] * values[p] + values[p + 1] * values[p + 1]) + (values[p + 2] * values[p + 2] + values[p + 3] * values[p + 3]);
      }
      for (; p < end; p++) {
        some += values[p] * values[p];
      }
      sum += some;
    }
    return sum;
  }

  /** The two sums wait for one addition each, and are short enough for their type. */
  @Override
  public Complex dot(${T}[] weights, ${T}[] values, int from) {
    double re = 0;
    double im = 0;
    for (int at = 0, end; at < weights.length; at = end) {
      end = at + Math.min(PIECE, weights.length - at);
      ${T} someRe = 0;
      ${T} someIm = 0;
      for (int p = at; p < end; p += 2) {
        someRe += weights[p] * values[from + p] - weights[p + 1] * values[from + p + 1];
        someIm += weights[p] * values[from + p + 1] + weights[p + 1] * values[from + p];
      }
      re += someRe;
      im += someIm;
    }
    return new Complex(re, im);
  }

  @Override
  public boolean phaseDifference(${T}[] spectrum, ${T}[] other, double floor) {
    ${T}[] re = new ${T}[PIECE];
    ${T}[] im = new ${T}[PIECE];
    for (int at = 0, count; at < spectrum.length; at += 2 * count) {
      count = Math.min(PIECE, (spectrum.length - at) / 2);
      if (!(multiplyByConjugates(spectrum, other, at, count, re, im) < GREATEST)) {
        return false;
      }
      normalize(re, im, (${T}) floor * SCALE);
      interleave(re, im, spectrum, at, count);
    }
    return true;
  }

  /** Returns the sum of the magnitudes of the products' parts. */
  private static ${T} multiplyByConjugates(${T}[] a, ${T}[] b, int at, int count, ${T}[] re, ${T}[] im) {
    ${T} sum = 0;
    for (int k = 0; k < count; k++) {
      ${T} aRe = a[at + 2 * k];
      ${T} aIm = a[at + 2 * k + 1];
      ${T} bRe = b[at + 2 * k];
      ${T} bIm = b[at + 2 * k + 1];
      ${T} x = aRe * bRe + aIm * bIm;
      ${T} y = aIm * bRe - aRe * bIm;
      re[k] = x;
      im[k] = y;
      sum += Math.abs(x) + Math.abs(y);
    }
    return sum;
  }

  /** Roots and quotients are slow one at a time, and the JIT vectorises them only in so plain a loop. */
  private static void normalize(${T}[] re, ${T}[] im, ${T} floor) {
    for (int k = 0; k < re.length; k++) {
      ${T} x = re[k] * SCALE;
      ${T} y = im[k] * SCALE;
      ${T} gain = 1 / Math.max((${T}) Math.sqrt(x * x + y * y), floor);
      re[k] = x * gain;
      im[k] = y * gain;
    }
  }

  private static void interleave(${T}[] re, ${T}[] im, ${T}[] target, int at, int count) {
    for (int k = 0; k < count; k++) {
      target[at + 2 * k] = re[k];
      target[at + 2 * k + 1] = im[k];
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
  public void gather(${T}[] source, int from, int[] places, int first, ${T}[] row, int at) {
    for (int i = first; i < places.length; i++) {
      if (places[i] >= 0) {
        row[at + i] = source[from + places[i]];
      }
    }
  }

  @Override
  public void scatter(${T}[] row, int at, int[] places, int first, ${T}[] target, int to) {
    for (int i = first; i < places.length; i++) {
      if (places[i] >= 0) {
        target[to + places[i]] += row[at + i];
      }
    }
  }

  @Override
  public void multiplySpectra(${T}[] spectrum, ${T}[] by, boolean conjugate) {
    ${T} sign = conjugate ? -1 : 1;
    for (int i = 0; i < spectrum.length; i += 2) {
      ${T} re = spectrum[i];
      ${T} im = spectrum[i + 1];
      ${T} turn = sign * by[i + 1];
      spectrum[i] = re * by[i] - im * turn;
      spectrum[i + 1] = im * by[i] + re * turn;
    }
  }

  @Override
  public void extrapolate(${T}[] values, ${T}[] earlier, double share) {
    ${T} by = (${T}) share;
    for (int i = 0; i < values.length; i++) {
      ${T} value = values[i];
      values[i] = Math.max(value + by * (value - earlier[i]), value * 0.1f);
      earlier[i] = value;
    }
  }

  @Override
  public double projectChange(${T}[] values, ${T}[] starts, ${T}[] changes) {
    double along = 0;
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double before = changes[i];
      changes[i] = values[i] - starts[i];
      along += before * changes[i];
      squares += before * before;
    }
    return along / squares;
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
