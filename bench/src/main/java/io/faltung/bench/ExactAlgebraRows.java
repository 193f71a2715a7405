package io.faltung.bench;

import cc.redberry.rings.poly.multivar.MultivariatePolynomial;
import io.faltung.algebra.Rationals;
import io.faltung.algebra.language.Grammar;
import io.faltung.algebra.language.Language;
import io.faltung.algebra.poly.GroebnerBasis;
import io.faltung.algebra.poly.MonomialOrder;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.poly.SparsePolynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Field;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.apache.commons.numbers.fraction.BigFraction;

/** Rationals, several variables, and grammars. */
final class ExactAlgebraRows {
  private static final Field<BigFraction> Q = Rationals.field();

  private ExactAlgebraRows() {}

  static List<Row> rows() {
    return List.of(
        new Row(
            "algebra-rational",
            "a rational product of 2,000 terms",
            0.1,
            () -> {
              Polynomial<BigFraction> a = rational(7);
              Polynomial<BigFraction> b = rational(11);
              return new Workload(() -> a.times(b).coefficients()).within(1e-14).pari("product");
            }),
        new Row(
            "algebra-fateman",
            "f·(f + 1), f = (1 + x + y + z + t)^15",
            5,
            ExactAlgebraRows::fateman),
        new Row(
            "algebra-bernoulli",
            "500 Bernoulli numbers, as a series",
            0.1,
            () ->
                new Workload(
                        () ->
                            Series.x(Q)
                                .divide(Series.x(Q).exp().minus(Series.constant(Q, Q.one())))
                                .coefficients(500))
                    .within(1e-14)
                    .pari("bernoulli")),
        new Row(
            "algebra-cyclic",
            "the Gröbner basis of cyclic-6 over the rationals",
            0.3,
            () -> basis(6, cyclic(6))),
        new Row("algebra-katsura", "that of katsura-7", 0.3, () -> basis(8, katsura(7))),
        new Row(
            "algebra-grammar",
            "the expression grammar, 100,000 tokens",
            0.7,
            ExactAlgebraRows::grammar));
  }

  private static Polynomial<BigFraction> rational(long seed) {
    return Polynomial.of(
        Q,
        LongStream.rangeClosed(1, 2000)
            .mapToObj(
                i -> BigFraction.of((seed * i * i + 3) % 199 - 99, (5 * i * i + seed * i) % 97 + 1))
            .toList());
  }

  private static Workload fateman() {
    SparsePolynomial<BigInteger> f =
        SparsePolynomial.parse(Semirings.integers(), "1 + x + y + z + t").power(15);
    SparsePolynomial<BigInteger> g =
        f.plus(SparsePolynomial.constant(Semirings.integers(), BigInteger.ONE));
    return new Workload(() -> sorted(f.times(g).terms().values()))
        .peer(
            "Rings",
            SumProductRows.lazy(
                () -> {
                  var theirs =
                      cc.redberry.rings.poly.PolynomialMethods.polyPow(
                          MultivariatePolynomial.parse("1 + x + y + z + t", "x", "y", "z", "t"),
                          15);
                  return () ->
                      sorted(theirs.clone().multiply(theirs.clone().increment()).coefficients());
                }));
  }

  private static Supplier<Object> sorted(Iterable<? extends Number> numbers) {
    return () ->
        StreamSupport.stream(numbers.spliterator(), false)
            .mapToDouble(Number::doubleValue)
            .sorted()
            .toArray();
  }

  private static List<String> cyclic(int n) {
    return IntStream.rangeClosed(1, n)
        .mapToObj(
            degree ->
                IntStream.range(0, degree == n ? 1 : n)
                        .mapToObj(
                            first ->
                                IntStream.range(first, first + degree)
                                    .mapToObj(i -> "x" + i % n)
                                    .collect(Collectors.joining("*")))
                        .collect(Collectors.joining("+"))
                    + (degree == n ? "-1" : ""))
        .toList();
  }

  private static List<String> katsura(int n) {
    return IntStream.rangeClosed(0, n)
        .mapToObj(
            m ->
                IntStream.rangeClosed(-n, n)
                        .filter(i -> m == n || Math.abs(m - i) <= n)
                        .mapToObj(i -> "x" + Math.abs(i) + (m == n ? "" : "*x" + Math.abs(m - i)))
                        .collect(Collectors.joining("+"))
                    + (m == n ? "-1" : "-x" + m))
        .toList();
  }

  /** Both sides give the number of terms of each member. */
  private static Workload basis(int count, List<String> equations) {
    String[] names = IntStream.range(0, count).mapToObj(i -> "x" + i).toArray(String[]::new);
    List<SparsePolynomial<BigFraction>> ours =
        equations.stream().map(text -> SparsePolynomial.parse(Q, text, names)).toList();
    return new Workload(
            () ->
                GroebnerBasis.of(Q, MonomialOrder.DEGREVLEX, List.of(names), ours)
                    .polynomials()
                    .stream()
                    .mapToInt(member -> member.terms().size())
                    .sorted()
                    .toArray())
        .peer(
            "Rings",
            () ->
                cc.redberry.rings.poly.multivar.GroebnerBases.GroebnerBasis(
                        new ArrayList<>(
                            equations.stream()
                                .map(
                                    text ->
                                        MultivariatePolynomial.parse(
                                            text, cc.redberry.rings.Rings.Q, names))
                                .toList()),
                        cc.redberry.rings.poly.multivar.MonomialOrder.GREVLEX)
                    .stream()
                    .mapToInt(member -> member.size())
                    .sorted()
                    .toArray());
  }

  private static Workload grammar() {
    Semiring<BigInteger> z = Semirings.integers();
    Grammar<BigInteger> g = Grammar.over(z);
    Language<BigInteger> sums =
        g.define("E", g.rule("T").times(Language.of(z, "+")).times(g.rule("E")).plus(g.rule("T")))
            .define(
                "T", g.rule("F").times(Language.of(z, "*")).times(g.rule("T")).plus(g.rule("F")))
            .define(
                "F",
                Language.of(z, "(")
                    .times(g.rule("E"))
                    .times(Language.of(z, ")"))
                    .plus(Language.of(z, "n")))
            .build("E");
    String all = "n*(n+n)+n+".repeat(10_000) + "n";
    String tenth = all.substring(90_000);
    return new Workload(() -> sums.weight(all))
        .peer(
            "ten times 10,000",
            () ->
                IntStream.range(0, 10)
                    .mapToObj(i -> sums.weight(tenth))
                    .reduce(BigInteger.ONE, BigInteger::multiply));
  }
}
