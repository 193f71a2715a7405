package io.faltung.internal.registry;

import io.faltung.core.Arithmetic;
import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.internal.direct.LongAxisLast;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.element.BitElements;
import io.faltung.internal.element.DoubleComplex;
import io.faltung.internal.element.DoubleTropical;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.FloatComplex;
import io.faltung.internal.element.FloatTropical;
import io.faltung.internal.element.IntIntegers;
import io.faltung.internal.element.IntTropical;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.element.LogSums;
import io.faltung.internal.element.LongIntegers;
import io.faltung.internal.element.LongTropical;
import io.faltung.internal.element.ObjectElements;
import io.faltung.internal.element.RealElements;
import io.faltung.internal.element.ResidueElements;
import io.faltung.internal.element.RunningSum;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.element.WideSums;
import io.faltung.internal.exact.BigIntegerLimbs;
import io.faltung.internal.exact.BitsetProduct;
import io.faltung.internal.exact.BoundedIntegers;
import io.faltung.internal.exact.ExactTransform;
import io.faltung.internal.layer.FewOutputs;
import io.faltung.internal.layer.PackedLayer;
import io.faltung.internal.layer.SmallGroups;
import io.faltung.internal.layer.Winograd;
import io.faltung.internal.linear.BoxSums;
import io.faltung.internal.linear.ComplexPlanes;
import io.faltung.internal.linear.DenseTaps;
import io.faltung.internal.linear.DotProducts;
import io.faltung.internal.linear.MirroredTaps;
import io.faltung.internal.linear.NestedLoop;
import io.faltung.internal.linear.OverlapSave;
import io.faltung.internal.linear.PicturesInLanes;
import io.faltung.internal.linear.ScaledLogSum;
import io.faltung.internal.linear.Separable;
import io.faltung.internal.linear.SparseTaps;
import io.faltung.internal.linear.WrappedTaps;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.EndsApart;
import io.faltung.internal.plan.OneOutputAtATime;
import io.faltung.internal.stages.Passes;
import io.faltung.internal.tropical.BestTapsFirst;
import io.faltung.internal.tropical.ConvexSide;
import io.faltung.internal.tropical.FlatKernel;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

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
    return kept(DOUBLES, arithmetic, a -> ofReals(DoubleStorage.INSTANCE, new DoubleTropical(a)));
  }

  /** Returns the domain of floats in an arithmetic. */
  public static Domain<float[]> floats(Arithmetic arithmetic) {
    return kept(FLOATS, arithmetic, a -> ofReals(FloatStorage.INSTANCE, new FloatTropical(a)));
  }

  /** Returns the domain of doubles or floats in an arithmetic. */
  @SuppressWarnings("unchecked") // The storage says what A is.
  public static <A> Domain<A> reals(RealStorage<A> type, Arithmetic arithmetic) {
    return (Domain<A>) (type instanceof FloatStorage ? floats(arithmetic) : doubles(arithmetic));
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

  private static <A> Domain<A> ofReals(RealStorage<A> storage, TropicalElements<A> tropical) {
    RealElements<A> type = new RealElements<>(storage, tropical.arithmetic());
    return switch (tropical.arithmetic()) {
      case SUM_PRODUCT ->
          domain(
                  type.name(),
                  type,
                  List.of(
                      new NestedLoop<>(storage),
                      new DenseTaps<>(storage),
                      new DotProducts<>(storage),
                      new MirroredTaps<>(storage),
                      new SparseTaps<>(storage),
                      new BoxSums<>(storage),
                      new Separable<>(storage),
                      new OverlapSave<>(storage),
                      new EndsApart<>(),
                      new WrappedTaps<>(storage),
                      new PicturesInLanes<>(storage),
                      new LongAxisLast<>(),
                      new PackedLayer<>(storage),
                      new SmallGroups<>(storage),
                      new FewOutputs<>(storage),
                      new Winograd<>(storage)))
              .withAdder(storage::add);
      case LOG_SUM ->
          domain(
              type.name(),
              type,
              List.of(
                  OutputByOutput.of(() -> new LogSums<>(storage), Cost.LOG_TERM),
                  new ScaledLogSum<>(storage)));
      default -> tropical(type.name(), type, tropical);
    };
  }

  private static <A> Domain<A> domain(
      String name, Elements<A, ?> elements, List<Algorithm<A>> algorithms) {
    return new Domain<>(name, elements, withGeneral(algorithms), null, null, true);
  }

  /** Adds the algorithms that serve factors and mixes in every semiring. */
  private static <A> List<Algorithm<A>> withGeneral(List<Algorithm<A>> own) {
    List<Algorithm<A>> all = new ArrayList<>(own);
    all.add(new Passes<>());
    all.add(new OneOutputAtATime<>());
    return List.copyOf(all);
  }

  private static <A> Domain<A> integers(IntegerElements<A> type, TropicalElements<A> tropical) {
    return switch (tropical.arithmetic()) {
      case SUM_PRODUCT -> domain(type.name(), type, exact(type)).withAdder(type::add);
      case LOG_SUM ->
          throw new IllegalArgumentException("LOG_SUM needs doubles or floats, not " + type.name());
      default -> tropical(type.name(), type, tropical);
    };
  }

  private static <A> List<Algorithm<A>> exact(IntegerElements<A> type) {
    return List.of(
        OutputByOutput.of(() -> new WideSums<>(type), Cost.SCALAR_TERM),
        new BoundedIntegers<>(type),
        new ExactTransform<>(type),
        new EndsApart<>(),
        new LongAxisLast<>());
  }

  private static <A> Domain<A> tropical(
      String name, Elements<A, ?> elements, TropicalElements<A> operations) {
    List<Algorithm<A>> algorithms =
        List.of(
            OutputByOutput.of(operations::sums, Cost.SCALAR_TERM),
            new BestTapsFirst<>(operations),
            new FlatKernel<>(operations),
            new ConvexSide<>(operations),
            new LongAxisLast<>());
    boolean adds = operations.arithmetic() != Arithmetic.MAX_MIN;
    return new Domain<>(
        name,
        elements,
        withGeneral(
            algorithms.stream().filter(each -> adds || !(each instanceof ConvexSide)).toList()),
        null,
        operations,
        true);
  }

  /** Returns the domain of residues modulo m. */
  public static Domain<long[]> modulo(long m) {
    ResidueElements type = new ResidueElements(new Modular(m));
    return domain(type.name(), type, exact(type)).withAdder(type::add);
  }

  /** Returns the domain of interleaved complex doubles. */
  public static Domain<double[]> complex() {
    DoubleComplex type = DoubleComplex.INSTANCE;
    return complex("complex numbers", type, type::sums, doubles(Arithmetic.SUM_PRODUCT))
        .withAdder(type::add);
  }

  /** Returns the domain of interleaved complex floats. */
  public static Domain<float[]> complexFloats() {
    FloatComplex type = FloatComplex.INSTANCE;
    return complex("complex floats", type, type::sums, floats(Arithmetic.SUM_PRODUCT))
        .withAdder(type::add);
  }

  private static <A> Domain<A> complex(
      String name, Elements<A, ?> type, Supplier<RunningSum<A>> sums, Domain<A> parts) {
    return domain(
        name, type, List.of(OutputByOutput.of(sums, Cost.SCALAR_TERM), new ComplexPlanes<>(parts)));
  }

  /**
   * Returns a domain of each kind: every array type in every arithmetic, and moduli of each size.
   */
  public static List<Domain<?>> all() {
    List<Domain<?>> all = new ArrayList<>();
    for (Arithmetic arithmetic : Arithmetic.values()) {
      all.addAll(List.of(doubles(arithmetic), floats(arithmetic)));
      if (arithmetic != Arithmetic.LOG_SUM) {
        all.addAll(List.of(longs(arithmetic), ints(arithmetic)));
      }
    }
    all.addAll(
        List.of(
            modulo(257),
            modulo(998_244_353),
            modulo(1_000_000_007),
            modulo(1L << 62),
            complex(),
            complexFloats(),
            bits(),
            bigIntegers()));
    return all;
  }

  /** Returns the domain of bitsets. */
  public static Domain<BitSet> bits() {
    return domain(
        "bits", BitElements.INSTANCE, List.of(new BitsetProduct(ints(Arithmetic.SUM_PRODUCT))));
  }

  /** Returns the domain of integers without bound. */
  public static Domain<BigInteger[]> bigIntegers() {
    ObjectElements<BigInteger> type = new ObjectElements<>(Semirings.integers());
    return domain(
            "big integers",
            type,
            List.of(
                OutputByOutput.of(type::sums, Cost.BIG_TERM),
                new BigIntegerLimbs(longs(Arithmetic.SUM_PRODUCT))))
        .withAdder(type::add);
  }

  /** Returns the domain of a caller's semiring. */
  public static <T> Domain<T[]> over(Semiring<T> semiring) {
    ObjectElements<T> type = new ObjectElements<>(semiring);
    return new Domain<>(
        "the semiring " + semiring.getClass().getName(),
        type,
        withGeneral(List.of(OutputByOutput.of(type::sums, Cost.OBJECT_TERM))),
        null,
        null,
        false);
  }
}
