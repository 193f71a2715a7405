package io.faltung.internal.index;

import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.internal.element.RealElements;
import io.faltung.internal.plan.Domain;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates which order of a repeated convolution is cheapest. A tree of like halves suits
 * transforms. One factor after another suits sparse factors, which a tree would soon make dense.
 * Costs count the terms of a direct sum.
 *
 * @param end the most entries that a product keeps
 * @param transforms whether the semiring has a transform
 * @param output what reading and writing an entry costs
 * @param setup what starting a product costs
 */
record ProductOrder(int end, boolean transforms, double output, double setup) {
  /** What a transform costs for each entry of its two inputs. */
  private static final double TRANSFORM = 100;

  /** An array's length, and how many of its entries are not the semiring's zero. */
  record Size(double length, double terms) {}

  static ProductOrder of(Domain<?> domain, int end) {
    boolean objects = !domain.storage().isPrimitive();
    boolean logarithms =
        domain.elements() instanceof RealElements<?> reals
            && reals.arithmetic() == Arithmetic.LOG_SUM;
    return new ProductOrder(
        end,
        domain.transforms(),
        objects || domain.tropical() != null ? 2 : logarithms ? 20 : 10,
        objects ? 200 : 10_000);
  }

  static <A> Size sizeOf(Domain<A> domain, Grid<A> factor) {
    return new Size(
        factor.size(),
        factor.size() < 64 ? factor.size() : domain.support(factor.data(), factor.size()).length);
  }

  Size product(Size a, Size b) {
    double length = Math.max(0, Math.min(end, a.length + b.length - 1));
    return new Size(length, Math.min(length, a.terms * b.terms));
  }

  double cost(Size a, Size b) {
    double length = product(a, b).length;
    double direct = Math.min(length * b.terms, a.length * b.length);
    return setup
        + output * length
        + (transforms ? Math.min(direct, TRANSFORM * (a.length + b.length)) : direct);
  }

  /** Returns the cost of multiplying by some factors one after another. */
  double inTurn(Size first, List<Size> factors, double most) {
    double cost = 0;
    Size product = first;
    for (int i = 0; i < factors.size() && cost <= most; i++) {
      cost += cost(product, factors.get(i));
      product = product(product, factors.get(i));
    }
    return cost;
  }

  /**
   * How to multiply a run of factors: as two halves, or in turn if there are none.
   *
   * @param to the factor after the last
   */
  record Tree(
      int from, int to, @Nullable Tree left, @Nullable Tree right, Size size, double cost) {}

  /**
   * Plans a run of factors.
   *
   * @param ends the sums of their lengths, in which the halves are balanced
   */
  Tree plan(List<Size> sizes, long[] ends, int from, int to) {
    if (to - from == 1) {
      return new Tree(from, to, null, null, sizes.get(from), 0);
    }
    int found = Arrays.binarySearch(ends, from + 1, to - 1, (ends[from] + ends[to]) / 2);
    int middle = found < 0 ? ~found : found;
    Tree left = plan(sizes, ends, from, middle);
    Tree right = plan(sizes, ends, middle, to);
    Size size = product(left.size, right.size);
    double halves = left.cost + right.cost + cost(left.size, right.size);
    double inTurn =
        end == 0
            ? Double.POSITIVE_INFINITY
            : inTurn(sizes.get(from), sizes.subList(from + 1, to), halves);
    return inTurn <= halves
        ? new Tree(from, to, null, null, size, inTurn)
        : new Tree(from, to, left, right, size, halves);
  }
}
