package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.index.IndexedProduct;
import io.faltung.internal.index.Repeated;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.BinaryOperator;

/**
 * A convolution whose indices combine as an {@link Index} says. Both inputs and the result have one
 * length. Immutable, and safe to share between threads.
 *
 * <p>A bitset has no length of its own: it is taken to end at the last bit that is set in either
 * input, or at the next power of two where the index needs one. A {@link Grid} gives it a length.
 *
 * @param <A> the array
 */
public final class IndexedConvolution<A> {
  private final Convolution<A> convolution;
  private final Index index;

  IndexedConvolution(Convolution<A> convolution, Index index) {
    this.convolution = convolution;
    this.index = index;
  }

  /**
   * Returns, at each entry, the sum of a[i] ⊗ b[j] over the i and j that meet there.
   *
   * @throws IllegalArgumentException if the lengths differ, or are not a power of two where the
   *     index needs one
   * @throws ArithmeticException if an integer output does not fit
   */
  public A apply(A a, A b) {
    int least = a instanceof BitSet ? Math.max(length(a), length(b)) : 0;
    return apply(Grid.of(a, Math.max(least, length(a))), Grid.of(b, Math.max(least, length(b))))
        .data();
  }

  /** As {@link #apply(Object, Object)}, for grids of one axis. */
  public Grid<A> apply(Grid<A> a, Grid<A> b) {
    require(a);
    require(b);
    if (a.size() != b.size()) {
      throw new IllegalArgumentException(
          index + " needs two arrays of one length, not " + a.size() + " and " + b.size());
    }
    return times(convolution.domain(), a, b);
  }

  /**
   * Returns an array convolved with itself, so many factors in all. Power 0 is the unit.
   *
   * @throws IllegalArgumentException for a negative exponent; and for power 0 of {@code GCD}
   *     without subtraction, which has no unit
   * @throws ArithmeticException if an integer output does not fit
   */
  public A power(A a, long exponent) {
    return power(Grid.of(a, length(a)), exponent).data();
  }

  /** As {@link #power(Object, long)}, for a grid of one axis. */
  public Grid<A> power(Grid<A> a, long exponent) {
    require(a);
    Powers.requireExponent(exponent);
    Domain<A> domain = convolution.domain();
    if (exponent == 0) {
      return Grid.of(product(domain).unit(a.data(), a.size()), a.size());
    }
    if (domain.transforms()) {
      PowerSize.require(a.data(), exponent, index, true);
    }
    Repeated<A> repeated =
        new Repeated<>(
            domain,
            0,
            0,
            new Repeated.Products() {
              @Override
              public <B> BinaryOperator<Grid<B>> in(Domain<B> wider) {
                return (x, y) -> times(wider, x, y);
              }
            });
    return repeated.power(
        Grid.of(Powers.stored(domain.elements(), a.data(), 0, a.size(), a.size()), a.size()),
        exponent);
  }

  /** Says which algorithm convolves arrays of a length. The wording may change. */
  public String explain(int length) {
    index.requireLength(length);
    return convolution.domain().name()
        + ": "
        + length
        + " entries, indexed by "
        + index
        + "\n"
        + (index == Index.CYCLIC
            ? "an ordinary convolution with a boundary that wraps"
            : product(convolution.domain()).explain(length));
  }

  private <B> IndexedProduct<B> product(Domain<B> domain) {
    return new IndexedProduct<>(domain, index.operation(), convolution.approach());
  }

  private <B> Grid<B> times(Domain<B> domain, Grid<B> a, Grid<B> b) {
    if (index == Index.CYCLIC && a.size() > 0 && convolution.approach() != Approach.REFERENCE) {
      return convolution
          .in(domain, 0)
          .boundary(Boundary.WRAP)
          .window(new int[1], a.shape())
          .apply(a, b);
    }
    return Grid.of(product(domain).convolve(a.data(), b.data(), a.size()), a.size());
  }

  private int length(A array) {
    int length = convolution.domain().storage().length(Objects.requireNonNull(array, "array"));
    return array instanceof BitSet && index.operation().isOfBits()
        ? Math.max(1, Integer.highestOneBit(2 * length - 1))
        : length;
  }

  private void require(Grid<A> grid) {
    Shapes.requireRank("array's shape", grid.shape(), 1);
    convolution.domain().requireShape("array", grid.data(), grid.shape());
    index.requireLength(grid.size());
  }
}
