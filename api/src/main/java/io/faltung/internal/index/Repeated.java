package io.faltung.internal.index;

import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Semiring;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Overflow;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.registry.Domains;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Powers and products of arrays, in which only the result has to fit its type.
 *
 * @param <A> the array
 * @param domain the semiring
 * @param first the first entry of the result that is wanted; those before it may hold anything
 * @param end the most entries that a product keeps, or 0 if indices do not add
 * @param products gives the product of two arrays in any domain
 */
public record Repeated<A>(Domain<A> domain, int first, int end, Products products) {
  /**
   * Where values grow past this many bits, and all together past the next figure, the result is
   * taken not to fit.
   */
  private static final int MOST_BITS = 1024;

  private static final long MOST_BITS_IN_ALL = 1 << 22;

  /** Gives a kind of product for a domain. */
  public interface Products {
    /** Returns the product in a domain. */
    <B> BinaryOperator<Grid<B>> in(Domain<B> domain);
  }

  /** Returns a power from 1 up. */
  public Grid<A> power(Grid<A> base, long exponent) {
    return guarded(List.of(base), exponent);
  }

  /** Returns the product of at least one factor, in order. */
  public Grid<A> product(List<Grid<A>> factors) {
    return guarded(factors, 1);
  }

  /**
   * Tries the array's own type first. If a partial product overflows, it starts again in a wider
   * one.
   */
  @SuppressWarnings("unchecked") // Those are the values of integer elements.
  private Grid<A> guarded(List<Grid<A>> factors, long exponent) {
    try {
      return run(domain, products.in(domain), factors, exponent);
    } catch (ArithmeticException overflow) {
      IntegerElements<A> type = domain.elements().integers();
      if (type == null) {
        throw overflow;
      }
      if (domain.tropical() != null && domain.storage() instanceof IntStorage) {
        return (Grid<A>)
            inLongs(
                (List<Grid<int[]>>) (List<?>) factors, exponent, domain.tropical().arithmetic());
      }
      return unbounded(type, factors, exponent, overflow);
    }
  }

  private Grid<int[]> inLongs(List<Grid<int[]>> factors, long exponent, Arithmetic arithmetic) {
    long zero = arithmetic == Arithmetic.MIN_PLUS ? Long.MAX_VALUE : Long.MIN_VALUE;
    int narrowZero = (int) (zero >> 32);
    List<Grid<long[]>> wide =
        factors.stream()
            .map(
                factor ->
                    Grid.of(
                        Arrays.stream(factor.data())
                            .mapToLong(value -> value == narrowZero ? zero : value)
                            .toArray()))
            .toList();
    long[] values =
        new Repeated<>(Domains.longs(arithmetic), first, end, products)
            .guarded(wide, exponent)
            .data();
    Arrays.fill(values, 0, Math.min(first, values.length), zero);
    return Grid.of(
        Arrays.stream(values)
            .mapToInt(
                value -> {
                  if (value != zero && (value != (int) value || value == narrowZero)) {
                    throw Overflow.of("int");
                  }
                  return value == zero ? narrowZero : (int) value;
                })
            .toArray());
  }

  /** Works in big integers, and gives up once they are far too long for the result to fit. */
  private Grid<A> unbounded(
      IntegerElements<A> type, List<Grid<A>> factors, long exponent, ArithmeticException overflow) {
    Semiring<BigInteger> semiring = type.semiring();
    boolean tropical = domain.tropical() != null;
    Domain<BigInteger[]> unbounded = tropical ? Domains.over(semiring) : Domains.bigIntegers();
    BinaryOperator<Grid<BigInteger[]>> times = products.in(unbounded);
    int most = tropical ? semiring.zero().bitLength() - 3 : MOST_BITS;
    List<Grid<BigInteger[]>> wide =
        factors.stream()
            .map(
                factor ->
                    Grid.of(
                        IntStream.range(0, factor.size())
                            .mapToObj(i -> type.get(factor.data(), i))
                            .toArray(BigInteger[]::new)))
            .toList();
    BigInteger[] values =
        run(
                unbounded,
                (Grid<BigInteger[]> a, Grid<BigInteger[]> b) -> {
                  Grid<BigInteger[]> product = times.apply(a, b);
                  IntSummaryStatistics bits =
                      Arrays.stream(product.data())
                          .filter(value -> !semiring.isZero(value))
                          .mapToInt(BigInteger::bitLength)
                          .summaryStatistics();
                  if (bits.getMax() > most && (tropical || bits.getSum() > MOST_BITS_IN_ALL)) {
                    throw overflow;
                  }
                  return product;
                },
                wide,
                exponent)
            .data();
    A out = domain.storage().allocate(values.length);
    for (int i = first; i < values.length; i++) {
      type.set(out, i, values[i]);
    }
    return Grid.of(out, values.length);
  }

  private <B> Grid<B> run(
      Domain<B> in, BinaryOperator<Grid<B>> times, List<Grid<B>> factors, long exponent) {
    long[] ends = new long[factors.size() + 1];
    for (int i = 0; i < factors.size(); i++) {
      ends[i + 1] = ends[i] + factors.get(i).size() + 1;
    }
    ProductOrder order = ProductOrder.of(in, end);
    List<ProductOrder.Size> sizes =
        factors.stream()
            .map(factor -> end == 0 ? new ProductOrder.Size(1, 1) : ProductOrder.sizeOf(in, factor))
            .toList();
    Grid<B> base = multiply(in, times, factors, order.plan(sizes, ends, 0, factors.size()));
    Grid<B> result = base;
    for (long bit = Long.highestOneBit(exponent) >> 1; bit > 0; bit >>= 1) {
      Workers.checkInterrupt();
      long copies = exponent / bit / 2;
      result =
          isSparse(in, order, result, sizes.get(0), copies)
              ? inTurn(
                  in,
                  times,
                  Stream.concat(Stream.of(result), Collections.nCopies((int) copies, base).stream())
                      .toList())
              : times.apply(result, result);
      result = (exponent & bit) == 0 ? result : times.apply(result, base);
    }
    return result;
  }

  /**
   * Tells whether multiplying a power by its base again and again doubles it sooner than squaring.
   */
  private <B> boolean isSparse(
      Domain<B> in, ProductOrder order, Grid<B> power, ProductOrder.Size base, long copies) {
    if (end == 0 || copies > power.size() || (in.transforms() && copies > 64)) {
      return false;
    }
    ProductOrder.Size size = ProductOrder.sizeOf(in, power);
    double squaring = order.cost(size, size);
    return 2 * order.inTurn(size, Collections.nCopies((int) copies, base), squaring) < squaring;
  }

  private <B> Grid<B> multiply(
      Domain<B> in, BinaryOperator<Grid<B>> times, List<Grid<B>> factors, ProductOrder.Tree tree) {
    ProductOrder.Tree left = tree.left();
    ProductOrder.Tree right = tree.right();
    return left == null || right == null
        ? inTurn(in, times, factors.subList(tree.from(), tree.to()))
        : times.apply(multiply(in, times, factors, left), multiply(in, times, factors, right));
  }

  private <B> Grid<B> inTurn(Domain<B> in, BinaryOperator<Grid<B>> times, List<Grid<B>> factors) {
    Grid<B> product = SparseChain.product(in, factors, end);
    if (product != null) {
      return product;
    }
    product = factors.get(0);
    for (Grid<B> factor : factors.subList(1, factors.size())) {
      Workers.checkInterrupt();
      product = times.apply(product, factor);
    }
    return product;
  }
}
