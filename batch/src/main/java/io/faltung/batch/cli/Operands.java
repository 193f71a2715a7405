package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two inputs in the array type that keeps them exact, and the conversion of the result back to
 * numbers.
 *
 * @param tolerance how far a result may lie from the reference's; 0 where it is exact
 */
record Operands<A>(
    Convolution<A> convolution,
    Grid<A> signal,
    Grid<A> kernel,
    Function<Grid<A>, Numbers> result,
    double tolerance) {
  enum Kind {
    SUM_PRODUCT,
    MIN_PLUS,
    MAX_PLUS,
    MAX_MIN,
    LOG_SUM,
    BOOLEAN
  }

  /**
   * Chooses the type.
   *
   * @param exact whether whole numbers may be kept whole
   * @param overflowed whether longs have been tried and were too narrow
   */
  static Operands<?> of(
      Numbers a, Numbers b, Kind kind, @Nullable Long modulus, boolean exact, boolean overflowed)
      throws IOException {
    boolean whole = exact && a.isWhole() && b.isWhole();
    boolean complex = a.imaginaries() != null || b.imaginaries() != null;
    if (kind != Kind.SUM_PRODUCT && (complex || modulus != null)) {
      throw new IllegalArgumentException(
          (complex ? "complex numbers need" : "--modulus needs") + " the sum-product arithmetic");
    }
    if (modulus != null) {
      Convolution<long[]> residues = Convolution.modulo(modulus);
      if (!whole) {
        throw new IllegalArgumentException("--modulus needs whole numbers");
      }
      return of(
          a,
          b,
          residues,
          x ->
              Arrays.stream(x.big())
                  .mapToLong(value -> value.mod(BigInteger.valueOf(modulus)).longValue())
                  .toArray(),
          out -> Numbers.of(out.shape(), out.data(), "i8"),
          0);
    }
    if (kind == Kind.BOOLEAN) {
      return of(
          a,
          b,
          Convolution.ofBits(),
          Operands::bits,
          out ->
              Numbers.of(
                  out.shape(),
                  IntStream.range(0, out.size())
                      .mapToLong(i -> out.data().get(i) ? 1 : 0)
                      .toArray(),
                  "b1"),
          0);
    }
    if (complex) {
      return of(
          a,
          b,
          Convolution.ofComplex(),
          Operands::interleaved,
          out -> new Numbers(out.shape(), part(out, 0), part(out, 1), null, null, "c16"),
          rounding(a, b));
    }
    boolean big = overflowed || a.bigs() != null || b.bigs() != null;
    if (kind == Kind.SUM_PRODUCT && whole) {
      return big
          ? of(
              a,
              b,
              Convolution.ofBigIntegers(),
              Numbers::big,
              out -> Numbers.of(out.shape(), out.data(), "i8"),
              0)
          : of(
              a,
              b,
              Convolution.ofLongs(),
              x -> Objects.requireNonNull(x.wholes()),
              out -> Numbers.of(out.shape(), out.data(), "i8"),
              0);
    }
    Arithmetic arithmetic = Arithmetic.valueOf(kind.name());
    if (kind != Kind.SUM_PRODUCT
        && kind != Kind.LOG_SUM
        && exact
        && isTropicalWhole(a, arithmetic)
        && isTropicalWhole(b, arithmetic)) {
      return tropical(a, b, arithmetic, big);
    }
    String type = a.type().equals("f4") && b.type().equals("f4") ? "f4" : "f8";
    return of(
        a,
        b,
        Convolution.ofDoubles(arithmetic),
        Numbers::reals,
        out -> Numbers.of(out.shape(), out.data(), type),
        kind == Kind.SUM_PRODUCT
            ? rounding(a, b)
            : kind == Kind.LOG_SUM ? 1e-11 + Math.ulp(4 * (norm(a) + norm(b))) : 0);
  }

  private static <A> Operands<A> of(
      Numbers a,
      Numbers b,
      Convolution<A> convolution,
      Function<Numbers, A> data,
      Function<Grid<A>, Numbers> result,
      double tolerance) {
    int rank = a.isVector() && b.isVector() ? 1 : Math.max(a.shape().length, b.shape().length);
    return new Operands<>(
        convolution,
        Grid.of(data.apply(a), a.shapeAt(rank)),
        Grid.of(data.apply(b), b.shapeAt(rank)),
        result,
        tolerance);
  }

  private static boolean isTropicalWhole(Numbers x, Arithmetic arithmetic) {
    double zero = arithmetic.semiring().zero();
    return x.bigs() != null
        || (x.wholes() != null
            && Arrays.stream(x.reals()).allMatch(value -> Double.isFinite(value) || value == zero));
  }

  /** Infinity is the type's extreme on the way in, and infinity again on the way out. */
  private static Operands<long[]> tropical(Numbers a, Numbers b, Arithmetic arithmetic, boolean big)
      throws IOException {
    double infinity = arithmetic.semiring().zero();
    long zero = (long) infinity;
    if (big
        || Stream.of(a, b)
            .anyMatch(
                x ->
                    Arrays.stream(Objects.requireNonNull(x.wholes()))
                        .anyMatch(value -> value == zero))) {
      throw new IOException(
          "overflow: whole numbers in this arithmetic, inputs and results, must lie strictly within 64 bits");
    }
    return of(
        a,
        b,
        Convolution.ofLongs(arithmetic),
        x ->
            IntStream.range(0, x.reals().length)
                .mapToLong(
                    i -> x.reals()[i] == infinity ? zero : Objects.requireNonNull(x.wholes())[i])
                .toArray(),
        out ->
            new Numbers(
                out.shape(),
                Arrays.stream(out.data())
                    .mapToDouble(value -> value == zero ? infinity : (double) value)
                    .toArray(),
                null,
                Arrays.stream(out.data()).map(value -> value == zero ? 0 : value).toArray(),
                null,
                "i8"),
        0);
  }

  private static BitSet bits(Numbers x) {
    if (Arrays.stream(x.reals()).anyMatch(Double::isNaN)) {
      throw new IllegalArgumentException("the boolean arithmetic has no NaN and no empty cell");
    }
    BitSet bits = new BitSet();
    IntStream.range(0, x.reals().length).filter(i -> x.reals()[i] != 0).forEach(bits::set);
    return bits;
  }

  private static double[] interleaved(Numbers x) {
    return IntStream.range(0, 2 * x.reals().length)
        .mapToDouble(
            i ->
                i % 2 == 0
                    ? x.reals()[i / 2]
                    : x.imaginaries() == null ? 0 : x.imaginaries()[i / 2])
        .toArray();
  }

  private static double[] part(Grid<double[]> pairs, int part) {
    return IntStream.range(0, pairs.size()).mapToDouble(i -> pairs.data()[2 * i + part]).toArray();
  }

  private static double norm(Numbers x) {
    return Math.sqrt(
        Arrays.stream(interleaved(x)).filter(Double::isFinite).map(value -> value * value).sum());
  }

  /**
   * The bounds of the direct method and of the transform together, for a signal that may repeat.
   */
  private static double rounding(Numbers a, Numbers b) {
    double repeats = Math.sqrt(1 + (double) b.reals().length / Math.max(1, a.reals().length));
    return Math.ulp(1.0) * (b.reals().length + 4 + 8 * 32) * repeats * norm(a) * norm(b);
  }

  /** Throws unless an output is one of the reference's, to within some slack. */
  void requireSame(Numbers actual, int index, Numbers expected, int at, double slack)
      throws IOException {
    double apart = Math.abs(actual.reals()[index] - expected.reals()[at]);
    if (actual.imaginaries() != null && expected.imaginaries() != null) {
      apart += Math.abs(actual.imaginaries()[index] - expected.imaginaries()[at]);
    }
    if (!actual.text(index).equals(expected.text(at))
        && !(slack > 0 && apart <= slack + Math.ulp(expected.reals()[at]))) {
      throw new IOException(
          "verification failed: output "
              + index
              + " is "
              + actual.text(index)
              + ", and the reference gives "
              + expected.text(at));
    }
  }
}
