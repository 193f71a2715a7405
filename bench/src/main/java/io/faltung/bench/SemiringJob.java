package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.core.Arithmetic;
import java.math.BigInteger;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** 16,384 samples by 256 taps in one semiring, with the plain nested loop for it. */
record SemiringJob<A>(Convolution<A> convolution, A signal, A kernel, BinaryOperator<A> plain) {
  private static final int N = 16_384;
  private static final int M = 256;

  /**
   * Takes "bits", "complex", "modular", "big", or an arithmetic and a type, such as "MIN_PLUS
   * ints".
   */
  static SemiringJob<?> named(String name) {
    String[] words = name.split("[ -]", -1);
    Arithmetic a = words.length == 1 ? Arithmetic.SUM_PRODUCT : Arithmetic.valueOf(words[0]);
    return switch (words[words.length - 1]) {
      case "doubles" ->
          of(Convolution.ofDoubles(a), n -> Data.uniform(n, -1), (x, k) -> PlainLoops.run(a, x, k));
      case "floats" ->
          of(
              Convolution.ofFloats(a),
              n -> Kernels.toFloats(Data.uniform(n, -1)),
              (x, k) -> PlainLoops.run(a, x, k));
      case "longs" ->
          of(
              Convolution.ofLongs(a),
              n -> new Random(n).longs(n, -999, 999).toArray(),
              (x, k) -> PlainLoops.run(a, x, k));
      case "ints" ->
          of(
              Convolution.ofInts(a),
              n -> new Random(n).ints(n, -999, 999).toArray(),
              (x, k) -> PlainLoops.run(a, x, k));
      case "bits" -> of(Convolution.ofBits(), n -> Data.bits(n, 0.05, n), SemiringJob::none);
      case "complex" ->
          of(Convolution.ofComplex(), n -> Data.uniform(2 * n, -1), SemiringJob::none);
      case "modular" ->
          of(
              Convolution.modulo(SemiringRows.PRIME),
              n -> SemiringRows.residues(n, n),
              SemiringJob::none);
      case "big" ->
          of(
              Convolution.ofBigIntegers(),
              n -> new Random(n).longs(n).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new),
              SemiringJob::none);
      default -> throw new IllegalArgumentException("there is no semiring named " + name);
    };
  }

  private static <A> SemiringJob<A> of(
      Convolution<A> convolution, IntFunction<A> data, BinaryOperator<A> plain) {
    return new SemiringJob<>(convolution.threads(1), data.apply(N), data.apply(M), plain);
  }

  private static <A> A none(A signal, A kernel) {
    throw new IllegalArgumentException(
        "there is no plain loop for "
            + signal.getClass().getSimpleName()
            + " by "
            + kernel.getClass().getSimpleName());
  }

  Supplier<Object> by(Method method) {
    Convolution<A> forced = convolution.method(method);
    return () -> forced.apply(signal, kernel);
  }

  Supplier<Object> loop() {
    return () -> plain.apply(signal, kernel);
  }
}
