<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Complex"/>
package io.faltung.internal.element;

import io.faltung.core.Complex;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.Generated;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import org.jspecify.annotations.Nullable;

/** Complex numbers in pairs of ${T}s. The reference works in doubles. */
@Generated
public enum ${t.Name}Complex implements Elements<${T}[], Complex>, Storage<${T}[]> {
  /** The one instance. */
  INSTANCE;

  @Override
  public Storage<${T}[]> storage() {
    return this;
  }

  @Override
  public Semiring<Complex> semiring() {
    return Semirings.complex();
  }

  @Override
  public int parts() {
    return 2;
  }

  @Override
  public ${T}[] allocate(int count) {
    return new ${T}[Shapes.length(2L * count)];
  }

  @Override
  public void requireRoom(int[] shape) {
    Shapes.length(2L * Shapes.size(shape));
  }

  @Override
  public int length(${T}[] array) {
    if (array.length % 2 != 0) {
      throw new IllegalArgumentException("complex data has two ${T}s an element, but the array has " + array.length);
    }
    return array.length / 2;
  }

  @Override
  public void move(${T}[] source, int from, int step, ${T}[] target, int to, int count) {
    if (step == 1 && count > 0) {
      System.arraycopy(source, 2 * from, target, 2 * to, 2 * count);
      return;
    }
    for (int i = 0; i < count; i++) {
      target[2 * (to + i)] = source[2 * (from + i * step)];
      target[2 * (to + i) + 1] = source[2 * (from + i * step) + 1];
    }
  }

  /** A mover of forward runs that adds into its target. */
  public void add(${T}[] source, int from, int step, ${T}[] target, int to, int count) {
    for (int i = 0; i < 2 * count; i++) {
      target[2 * to + i] += source[2 * from + i];
    }
  }

  @Override
  public Complex get(${T}[] array, int index) {
    return new Complex(array[2 * index], array[2 * index + 1]);
  }

  @Override
  public void set(${T}[] array, int index, Complex value) {
    array[2 * index] = (${T}) value.re();
    array[2 * index + 1] = (${T}) value.im();
  }

  @Override
  public @Nullable Complex constant(Object value, ${T}[] like) {
    if (value instanceof Number real) {
      return new Complex(real.doubleValue(), 0);
    }
    return value instanceof Complex complex ? complex : null;
  }

  @Override
  public void conjugate(${T}[] array) {
    for (int i = 1; i < array.length; i += 2) {
      array[i] = -array[i];
    }
  }

  /** Returns a new sum of no terms. */
  @Override
  public RunningSum<${T}[]> sums() {
    return new RunningSum<>() {
      private double re;
      private double im;

      @Override
      public void add(${T}[] samples, int at, int step, ${T}[] taps, int from, int count) {
        for (int i = 0, x = 2 * at, w = 2 * from; i < count; i++, x += 2 * step, w += 2) {
          re += (double) samples[x] * taps[w] - (double) samples[x + 1] * taps[w + 1];
          im += (double) samples[x] * taps[w + 1] + (double) samples[x + 1] * taps[w];
        }
      }

      @Override
      public void finish(${T}[] out, int at) {
        out[2 * at] = (${T}) re;
        out[2 * at + 1] = (${T}) im;
        re = 0;
        im = 0;
      }
    };
  }
}
</#list>
