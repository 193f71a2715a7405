<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Reals"/>
package io.faltung.internal;

import io.faltung.core.internal.Generated;
import io.faltung.core.Arithmetic;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.TileKernel;
import io.faltung.fft.internal.Blocks;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;
import io.faltung.core.*;
import io.faltung.core.internal.*;
import io.faltung.fft.internal.*;
import io.faltung.simd.internal.*;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Arrays of ${T}. The reference works in doubles, and each result is rounded as it is stored. */
@Generated
record ${t.Name}Reals(Arithmetic arithmetic) implements Reals<${T}[]> {
  @Override
  public String name() {
    return arithmetic + " on ${T}s";
  }

  @Override
  public ${t.Name}Storage storage() {
    return ${t.Name}Storage.INSTANCE;
  }

  @Override
  public Semiring<Double> semiring() {
    return arithmetic.semiring();
  }

  @Override
  public Double get(${T}[] array, int index) {
    return (double) array[index];
  }

  @Override
  public void set(${T}[] array, int index, Double value) {
    array[index] = value.${T}Value();
  }

  @Override
  public @Nullable Double constant(Object value, ${T}[] like) {
    return value instanceof Number number ? Double.valueOf(number.doubleValue()) : null;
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
  public void widen(${T}[] source, int from, int step, double[] target, int to, int count) {
    ${t.Name}Widening.widen(source, from, step, target, to, count);
  }

  @Override
  public void narrow(double[] source, int from, int step, ${T}[] target, int to, int count) {
    ${t.Name}Widening.narrow(source, from, step, target, to, count);
  }

  @Override
  public Mover<${T}[], ${T}[]> adder() {
    return (source, from, step, target, to, count) -> {
      for (int i = 0; i < count; i++) {
        target[to + i] += source[from + i];
      }
    };
  }

  @Override
  public boolean isFinite(${T}[] values, int count, ${T}[] range) {
    Providers.forScanOf(count).scan(storage()).range(values, 0, count, range);
    return ${t.Box}.isFinite(range[0]) && ${t.Box}.isFinite(range[1]);
  }

  @Override
  public Blocks.Cost transformCost() {
    return ${t.Name}FourierTile.cost();
  }

  @Override
  public TileKernel<${T}[]> transform(Geometry geometry, Blocks blocks, ${T}[] kernel) {
    return new ${t.Name}FourierTile(geometry, blocks, kernel);
  }

  @Override
  public ShortRun<${T}[]> shortRun() {
    return new ShortRun<>() {
      @Override
      public void run(${T}[] signal, int n, ${T}[] kernel, int m, int start, ${T}[] out, int count) {
        for (int j = 0; j < m; j++) {
          ${T} tap = kernel[j];
          int shift = start - j;
          for (int i = Math.max(0, -shift), end = Math.min(count, n - shift); i < end; i++) {
            out[i] += signal[i + shift] * tap;
          }
        }
      }
    };
  }

  @Override
  public Plain.Sums<${T}[]> dots() {
    SumProductLeaves<${T}[]> leaves = Providers.chosen().sumProduct(storage());
    ${T}[] lanes = new ${T}[4 * leaves.lanes()];
    return new Plain.Sums<>() {
      @Override
      public void add(${T}[] samples, int at, ${T}[] taps, int from, int count) {
        leaves.dot(samples, at, taps, from, count, lanes);
      }

      @Override
      public void finish(${T}[] out, int at) {
        double sum = 0;
        for (${T} lane : lanes) {
          sum += lane;
        }
        out[at] = (${T}) sum;
        Arrays.fill(lanes, 0);
      }
    };
  }

  @Override
  public Plain.Sums<${T}[]> logSums() {
    return new Plain.Sums<>() {
      private double peak = Double.NEGATIVE_INFINITY;
      private double sum;

      @Override
      public void add(${T}[] samples, int at, ${T}[] taps, int from, int count) {
        for (int i = 0; i < count; i++) {
          double term = (double) samples[at + i] + taps[from + i];
          double higher = Math.max(peak, term);
          if (Double.isFinite(higher)) {
            sum = term > peak ? sum * Math.exp(peak - term) + 1 : sum + Math.exp(term - peak);
          }
          peak = higher;
        }
      }

      @Override
      public void finish(${T}[] out, int at) {
        out[at] = (${T}) (Double.isFinite(peak) ? peak + Math.log(sum) : peak);
        peak = Double.NEGATIVE_INFINITY;
        sum = 0;
      }
    };
  }
}
</#list>
