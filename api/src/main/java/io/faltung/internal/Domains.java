package io.faltung.internal;

import io.faltung.core.Arithmetic;
import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The one place where algorithms are registered. Each list is asked in order, and a later entry
 * sees the best offer so far, so cheap checks come first.
 */
public final class Domains {
  private static final Map<Arithmetic, Domain<double[]>> DOUBLES = new ConcurrentHashMap<>();
  private static final Map<Arithmetic, Domain<float[]>> FLOATS = new ConcurrentHashMap<>();
  private static final Map<Arithmetic, Domain<int[]>> INTS = new ConcurrentHashMap<>();
  private static final Map<Arithmetic, Domain<long[]>> LONGS = new ConcurrentHashMap<>();

  private Domains() {}

  /** Returns the domain of doubles in an arithmetic. */
  public static Domain<double[]> doubles(Arithmetic arithmetic) {
    return kept(DOUBLES, arithmetic, a -> reals(new DoubleReals(a), new DoubleTropical(a)));
  }

  /** Returns the domain of floats in an arithmetic. */
  public static Domain<float[]> floats(Arithmetic arithmetic) {
    return kept(FLOATS, arithmetic, a -> reals(new FloatReals(a), new FloatTropical(a)));
  }

  /** Returns the domain of ints in an arithmetic. */
  public static Domain<int[]> ints(Arithmetic arithmetic) {
    return kept(INTS, arithmetic, a -> integers(new IntIntegers(a), new IntTropical(a)));
  }

  /** Returns the domain of longs in an arithmetic. */
  public static Domain<long[]> longs(Arithmetic arithmetic) {
    return kept(LONGS, arithmetic, a -> integers(new LongIntegers(a), new LongTropical(a)));
  }

  private static <A> Domain<A> kept(
      Map<Arithmetic, Domain<A>> made,
      Arithmetic arithmetic,
      Function<Arithmetic, Domain<A>> make) {
    Domain<A> domain = made.get(Objects.requireNonNull(arithmetic, "arithmetic"));
    return domain != null ? domain : made.computeIfAbsent(arithmetic, make);
  }

  private static <A> Domain<A> reals(Reals<A> type, Tropical<A> tropical) {
    return switch (tropical.arithmetic()) {
      case SUM_PRODUCT -> {
        List<Algorithm<A>> algorithms = new ArrayList<>(sumProduct(type));
        algorithms.add(0, type.shortRun());
        yield new Domain<>(type.name(), type, algorithms).withAdder(type.adder());
      }
      case LOG_SUM ->
          new Domain<>(type.name(), type, List.of(Plain.of(type::logSums, 8), new LogSum<>(type)));
      default -> tropical(type.name(), type, tropical);
    };
  }

  private static <A> List<Algorithm<A>> sumProduct(Reals<A> type) {
    return List.of(
        new Dense<>(type),
        new Dots<>(type),
        new Sparse<>(type),
        new Separable<>(type),
        new Fourier<>(type));
  }

  private static <A> Domain<A> integers(Integers<A> type, Tropical<A> tropical) {
    return switch (tropical.arithmetic()) {
      case SUM_PRODUCT -> new Domain<>(type.name(), type, exact(type));
      case LOG_SUM ->
          throw new IllegalArgumentException("LOG_SUM needs doubles or floats, not " + type.name());
      default -> tropical(type.name(), type, tropical);
    };
  }

  private static <A> List<Algorithm<A>> exact(Integers<A> type) {
    return List.of(
        Plain.of(() -> new WideSums<>(type), 1),
        new BoundedIntegers<>(type),
        new ExactTransform<>(type));
  }

  private static <A> Domain<A> tropical(
      String name, Elements<A, ?> elements, Tropical<A> operations) {
    List<Algorithm<A>> algorithms =
        List.of(
            Plain.of(operations::sums, 1),
            new TropicalDense<>(operations),
            new Flat<>(operations),
            new Convex<>(operations));
    return new Domain<>(name, elements, algorithms).withTropical(operations);
  }

  /** Returns the domain of residues modulo m. */
  public static Domain<long[]> modulo(long m) {
    ResidueElements type = new ResidueElements(new Modular(m));
    return new Domain<>(type.name(), type, exact(type)).withAdder(type::add);
  }

  /** Returns the domain of interleaved complex numbers. */
  public static Domain<double[]> complex() {
    List<Algorithm<double[]>> planes = sumProduct(new DoubleReals(Arithmetic.SUM_PRODUCT));
    List<Algorithm<double[]>> algorithms =
        List.of(Plain.of(ComplexElements.Sums::new, 1), new ComplexPlanes(planes));
    return new Domain<>("complex numbers", ComplexElements.INSTANCE, algorithms)
        .withAdder(ComplexElements::add);
  }

  /** Returns the domain of bitsets. */
  public static Domain<BitSet> bits() {
    return new Domain<>(
        "bits", BitElements.INSTANCE, List.of(new Bits(ints(Arithmetic.SUM_PRODUCT))));
  }

  /** Returns the domain of integers without bound. */
  public static Domain<BigInteger[]> bigIntegers() {
    ObjectElements<BigInteger> type = new ObjectElements<>(Semirings.integers());
    return new Domain<>(
        "big integers",
        type,
        List.of(Plain.of(type::sums, 30), new Limbs(longs(Arithmetic.SUM_PRODUCT))));
  }

  /** Returns the domain of a caller's semiring. */
  public static <T> Domain<T[]> over(Semiring<T> semiring) {
    ObjectElements<T> type = new ObjectElements<>(semiring);
    return new Domain<>(
            "the semiring " + semiring.getClass().getName(),
            type,
            List.of(Plain.of(type::sums, 10)))
        .notCommuting();
  }
}
