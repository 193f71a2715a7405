package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Complex;
import io.faltung.core.Grid;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.element.Elements;
import io.faltung.internal.plan.Domain;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * An element type in a semiring: how to make its data, and how near the reference a result must be.
 */
public record Kind<A>(String name, Convolution<A> convolution, Maker<A> maker, double epsilon) {
  static final double INF = Double.POSITIVE_INFINITY;
  public static final List<Boundary> BOUNDARIES =
      List.of(
          Boundary.ZERO,
          Boundary.NEAREST,
          Boundary.REFLECT,
          Boundary.MIRROR,
          Boundary.WRAP,
          Boundary.constant(1));

  public interface Maker<A> {
    /** Makes data; {@code odd} is the share of special values. */
    A make(Random random, int count, double odd);
  }

  public static List<Kind<?>> all() {
    List<Kind<?>> kinds = new ArrayList<>();
    for (Arithmetic a : Arithmetic.values()) {
      boolean rounds = a == Arithmetic.SUM_PRODUCT || a == Arithmetic.LOG_SUM;
      double scale = a == Arithmetic.LOG_SUM ? 300 : 1;
      kinds.add(
          new Kind<>(
              a + " doubles",
              Convolution.ofDoubles(a),
              (r, n, odd) -> doubles(r, n, odd, scale),
              rounds ? Math.ulp(1.0) : 0));
      kinds.add(
          new Kind<>(
              a + " floats",
              Convolution.ofFloats(a),
              (r, n, odd) -> Kernels.toFloats(doubles(r, n, odd, scale)),
              rounds ? Math.ulp(1f) : 0));
      if (a != Arithmetic.LOG_SUM) {
        kinds.add(
            new Kind<>(
                a + " longs",
                Convolution.ofLongs(a),
                (r, n, odd) -> longs(r, n, odd, a, Long.MAX_VALUE),
                0));
        kinds.add(
            new Kind<>(
                a + " ints",
                Convolution.ofInts(a),
                (r, n, odd) ->
                    Arrays.stream(longs(r, n, odd, a, Integer.MAX_VALUE))
                        .mapToInt(x -> (int) x)
                        .toArray(),
                0));
      }
    }
    for (long m : new long[] {1, 2, 257, 998244353, 1_000_000_007, (1L << 47) - 1, 1L << 62}) {
      kinds.add(
          new Kind<>("modulo " + m, Convolution.modulo(m), (r, n, odd) -> r.longs(n).toArray(), 0));
    }
    kinds.add(
        new Kind<>(
            "complex",
            Convolution.ofComplex(),
            (r, n, odd) -> doubles(r, 2 * n, odd, 1),
            4 * Math.ulp(1.0)));
    kinds.add(
        new Kind<>(
            "complex floats",
            Convolution.ofComplexFloats(),
            (r, n, odd) -> Kernels.toFloats(doubles(r, 2 * n, odd, 1)),
            4 * Math.ulp(1f)));
    kinds.add(
        new Kind<>(
            "bits",
            Convolution.ofBits(),
            (r, n, odd) -> bits(r, n, Math.pow(r.nextDouble(), 3)),
            0));
    kinds.add(
        new Kind<>(
            "big integers",
            Convolution.ofBigIntegers(),
            (r, n, odd) -> {
              int bits = 1 + r.nextInt(200);
              return Stream.generate(
                      () -> new BigInteger(bits, r).subtract(new BigInteger(bits, r)))
                  .limit(n)
                  .toArray(BigInteger[]::new);
            },
            0));
    kinds.add(
        new Kind<>(
            "2x2 matrices",
            Convolution.over(new Matrices()),
            (r, n, odd) ->
                Stream.generate(
                        () ->
                            new Matrices.M(r.nextInt(9), r.nextInt(9), r.nextInt(9), r.nextInt(9)))
                    .limit(n)
                    .toArray(Matrices.M[]::new),
            0));
    return kinds;
  }

  static double[] doubles(Random r, int n, double odd, double scale) {
    double[] special = {Double.NaN, INF, -INF, 0, -0.0};
    return DoubleStream.generate(
            () -> r.nextDouble() < odd ? special[r.nextInt(5)] : scale * r.nextGaussian())
        .limit(n)
        .toArray();
  }

  private static long[] longs(Random r, int n, double odd, Arithmetic a, long top) {
    long zero = a == Arithmetic.MIN_PLUS ? top : a == Arithmetic.SUM_PRODUCT ? 0 : ~top;
    long[] special =
        r.nextBoolean()
            ? new long[] {zero}
            : new long[] {zero, top / 2, -top / 2, top - 1, ~top + 1, ~zero};
    long range =
        a == Arithmetic.SUM_PRODUCT
            ? (long) Math.sqrt((double) top) >> r.nextInt(2, 14)
            : top >> r.nextInt(1, 28);
    return LongStream.generate(
            () ->
                r.nextDouble() < odd
                    ? special[r.nextInt(special.length)]
                    : r.nextLong(-range, range))
        .limit(n)
        .toArray();
  }

  public static BitSet bits(Random r, int n, double density) {
    BitSet bits = new BitSet();
    IntStream.range(0, n).filter(i -> r.nextDouble() < density).forEach(bits::set);
    return bits;
  }

  public Grid<A> grid(Random random, double odd, int... shape) {
    return Grid.of(maker.make(random, Shapes.size(shape), odd), shape);
  }

  /** Returns whole numbers from −3 to 3, as far as this type has them. */
  Grid<A> small(Random random, int... shape) {
    return small(domain().elements(), random, grid(random, 0, shape));
  }

  private <T> Grid<A> small(Elements<A, T> elements, Random random, Grid<A> grid) {
    for (int i = 0; i < grid.size(); i++) {
      int value = random.nextInt(7) - 3;
      T element =
          elements.constant(
              elements.storage().parts() == 2 ? new Complex(value, random.nextInt(3)) : value,
              grid.data());
      if (element != null) {
        elements.set(grid.data(), i, element);
      }
    }
    return grid;
  }

  public Domain<A> domain() {
    return convolution.domain();
  }

  List<Method> methods() {
    return convolution.domain().transforms()
        ? List.of(Method.AUTO, Method.DIRECT, Method.FFT)
        : List.of(Method.AUTO, Method.DIRECT);
  }

  /** Checks every method against the reference, overflow included. */
  public void check(Convolution<A> c, Grid<A> signal, Grid<A> kernel) {
    check(method -> c.method(method).plan(kernel, signal.shape()), signal, kernel.size());
  }

  /** The same for a kernel given as factors, whose every pass may round. */
  void checkFactors(Convolution<A> c, Grid<A> signal, List<A> factors) {
    int taps =
        factors.stream()
            .mapToInt(convolution.domain().storage()::length)
            .reduce(1, (a, b) -> a * b);
    double unit = signal.data() instanceof float[] ? Math.ulp(1f) : Math.ulp(1.0);
    new Kind<>(name, convolution, maker, 4 * Math.max(epsilon, unit))
        .check(method -> c.method(method).separable(factors, signal.shape()), signal, taps);
  }

  /** Checks that a call gives what the reference does, or throws as it does, by every method. */
  public void agree(Function<Method, A> call, String what, int taps) {
    A expected;
    try {
      expected = call.apply(Method.REFERENCE);
    } catch (ArithmeticException e) {
      methods()
          .forEach(
              m ->
                  assertThatThrownBy(() -> call.apply(m))
                      .as("%s %s %s", name, what, m)
                      .isInstanceOf(ArithmeticException.class));
      return;
    }
    methods()
        .forEach(m -> compare(() -> name + " " + what + " " + m, call.apply(m), expected, taps));
  }

  void check(Function<Method, Plan<A>> plans, Grid<A> signal, int taps) {
    Plan<A> reference = plans.apply(Method.REFERENCE);
    A expected;
    try {
      expected = reference.apply(signal.data());
    } catch (ArithmeticException e) {
      methods()
          .forEach(
              m ->
                  assertThatThrownBy(() -> plans.apply(m).apply(signal.data()))
                      .as("%s %s", name, m)
                      .isInstanceOf(ArithmeticException.class));
      return;
    }
    for (Method method : methods()) {
      Plan<A> plan = plans.apply(method);
      assertThat(plan.outputShape()).isEqualTo(reference.outputShape());
      compare(plan::explain, plan.apply(signal.data()), expected, taps);
    }
  }

  /**
   * For rounded sums of samples of size about one, the tolerance is a few times the direct bound.
   */
  public void compare(Supplier<String> what, A actual, A expected, int taps) {
    if (!(expected instanceof double[] || expected instanceof float[])) {
      assertThat(actual).as(what).isEqualTo(expected);
      return;
    }
    assertThat(Array.getLength(actual)).isEqualTo(Array.getLength(expected));
    for (int i = 0; i < Array.getLength(expected); i++) {
      double want = Array.getDouble(expected, i);
      double got = Array.getDouble(actual, i);
      double slack = epsilon * (name.startsWith("LOG") ? 2000 + 4 * Math.abs(want) : 60 + 8 * taps);
      if (!(got == want
          || (Double.isNaN(got) && Double.isNaN(want))
          || (Double.isFinite(want) && Math.abs(got - want) <= slack))) {
        throw new AssertionError(
            "output " + i + " is " + got + ", not " + want + ", for " + what.get());
      }
    }
  }

  /** A semiring whose product does not commute. */
  static final class Matrices implements Semiring<Matrices.M> {
    record M(int a, int b, int c, int d) {}

    @Override
    public M zero() {
      return new M(0, 0, 0, 0);
    }

    @Override
    public M one() {
      return new M(1, 0, 0, 1);
    }

    @Override
    public M plus(M x, M y) {
      return new M(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);
    }

    @Override
    public M times(M x, M y) {
      return new M(
          x.a * y.a + x.b * y.c,
          x.a * y.b + x.b * y.d,
          x.c * y.a + x.d * y.c,
          x.c * y.b + x.d * y.d);
    }
  }
}
