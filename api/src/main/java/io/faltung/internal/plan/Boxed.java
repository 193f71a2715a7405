package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Reference;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Sink;
import io.faltung.internal.element.Elements;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Arrays as the boxed values that the reference works on, which are never too narrow for a result.
 *
 * @param <A> the array
 * @param <T> the values
 * @param elements the way from one to the other
 */
public record Boxed<A, T>(Elements<A, T> elements) {
  /** Returns the runner of the definition, for a kernel that is written out. */
  Runner<A> reference(Geometry g, Spacing spacing, A kernel) {
    return reference(g, spacing, () -> values(kernel, g.taps()));
  }

  /** Returns the runner of the definition, which builds the kernel from its factors. */
  Runner<A> reference(Geometry g, Spacing spacing, List<Factor<A>> factors) {
    return reference(g, spacing, () -> product(g, factors));
  }

  /** Returns the kernel that some factors make. */
  A written(Geometry g, List<Factor<A>> factors) {
    A kernel = elements.storage().allocateLike(factors.get(0).taps(), g.taps());
    store(Arrays.asList(product(g, factors)), new Sink<>(elements.storage(), kernel));
    return kernel;
  }

  private T[] product(Geometry g, List<Factor<A>> factors) {
    T[] kernel = allocate(g.taps());
    int[] index = new int[g.rank()];
    for (int tap = 0; tap < kernel.length; tap++, Shapes.advance(index, g.kernel())) {
      for (Factor<A> factor : factors) {
        T value = elements.get(factor.taps(), index[factor.axis()]);
        kernel[tap] = kernel[tap] == null ? value : elements.semiring().times(kernel[tap], value);
      }
    }
    return kernel;
  }

  private Runner<A> reference(Geometry g, Spacing spacing, Supplier<T[]> kernel) {
    return (signal, sink, threads) -> {
      Boundary boundary =
          g.boundary().value() == null
              ? g.boundary()
              : Boundary.constant(elements.get(signal.fill(), 0));
      int samples = Shapes.size(g.signal());
      store(
          Reference.convolve(
              elements.semiring(),
              Grid.of(values(signal.whole(samples), samples), g.signal()),
              Grid.of(kernel.get(), g.kernel()),
              boundary,
              g.start(),
              g.output(),
              new Reference.Spacing(
                  Axes.all(g.rank()).along(), g.stride(), spacing.dilation(), spacing.upsample())),
          sink);
    };
  }

  /**
   * Tells whether the semiring's zero can stand for an absent sample: no tap, such as NaN, makes
   * anything else of it.
   */
  boolean absorbs(A taps) {
    Semiring<T> semiring = elements.semiring();
    for (int i = 0; i < elements.storage().length(taps) && elements.storage().isPrimitive(); i++) {
      if (!semiring.isZero(semiring.times(semiring.zero(), elements.get(taps, i)))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the first elements of an array as values. */
  public T[] values(A array, int count) {
    T[] values = allocate(count);
    Arrays.setAll(values, i -> elements.get(array, i));
    return values;
  }

  /** Stores values as outputs, and throws if one does not fit. */
  public void store(List<T> values, Sink<A> sink) {
    sink.fill(
        values.size(),
        out -> {
          for (int i = 0; i < values.size(); i++) {
            elements.set(out, i, values.get(i));
          }
        });
  }

  /** Returns room for values, which is only ever read as {@code T}. */
  @SuppressWarnings("unchecked")
  public T[] allocate(int count) {
    return (T[]) new Object[count];
  }
}
