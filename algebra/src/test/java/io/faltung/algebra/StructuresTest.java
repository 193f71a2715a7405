package io.faltung.algebra;

import static io.faltung.algebra.Samples.MATRICES;
import static io.faltung.algebra.Samples.P;
import static io.faltung.algebra.Samples.Q;
import static io.faltung.algebra.Samples.Z;
import static io.faltung.algebra.Samples.disguised;
import static io.faltung.algebra.Samples.matrix;
import static io.faltung.algebra.Samples.q;
import static io.faltung.algebra.Samples.qs;
import static io.faltung.algebra.Samples.some;
import static io.faltung.algebra.Samples.z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.faltung.algebra.matrix.Matrix;
import io.faltung.algebra.poly.GroebnerBasis;
import io.faltung.algebra.poly.Monomial;
import io.faltung.algebra.poly.MonomialOrder;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.algebra.poly.SparsePolynomial;
import io.faltung.algebra.series.Series;
import io.faltung.core.Complex;
import io.faltung.core.Semiring;
import io.faltung.core.SemiringLaws;
import io.faltung.core.Semirings;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuresTest {
  @Test
  void everyStructureObeysTheLaws() {
    SemiringLaws.check(Q, r -> BigFraction.of(r.nextInt(-9, 9), r.nextInt(1, 9)));
    SemiringLaws.check(MATRICES, Samples::matrix);
    SemiringLaws.check(
        Weighted.semiring(Monoid.strings(), MATRICES),
        r ->
            Weighted.single(MATRICES, "a", matrix(r))
                .plus(Weighted.single(MATRICES, "ba".substring(r.nextInt(3)), matrix(r))));
    SemiringLaws.check(
        Polynomial.semiring(MATRICES), r -> Polynomial.of(MATRICES, some(r, 3, Samples::matrix)));
    SemiringLaws.check(Polynomial.ring(Z), r -> Polynomial.of(Z, some(r, 5, x -> z(x.nextLong()))));
    SemiringLaws.check(
        SparsePolynomial.ring(P),
        r ->
            SparsePolynomial.of(
                P,
                Map.of(
                    new Monomial(Map.of("x", r.nextInt(3))),
                    r.nextLong(),
                    new Monomial(Map.of("y", 1)),
                    r.nextLong())));
    SemiringLaws.check(
        Series.semiring(MATRICES),
        r -> Series.of(MATRICES, some(r, 3, Samples::matrix)),
        (a, b) -> a.coefficients(5).equals(b.coefficients(5)));
    SemiringLaws.check(
        Series.ring(P),
        r -> Series.of(P, some(r, 5, Random::nextLong)),
        (a, b) -> a.coefficients(9).equals(b.coefficients(9)));
    SemiringLaws.check(Digits.semiring(7), r -> Digits.of(7, new BigInteger(r.nextInt(60), r)));
    SemiringLaws.check(Dual.semiring(MATRICES), r -> new Dual<>(matrix(r), matrix(r)));
    SemiringLaws.check(Dual.ring(Z), r -> new Dual<>(z(r.nextInt()), z(r.nextInt())));
    Map<String, Matrix<Long>> symbols =
        Map.of("0", matrix(new Random(1)), "1", matrix(new Random(2)), "2", matrix(new Random(3)));
    SemiringLaws.check(
        Expression.semiring(),
        r -> Expression.symbol("" + r.nextInt(3)),
        (a, b) -> a.evaluate(MATRICES, symbols::get).equals(b.evaluate(MATRICES, symbols::get)));
    Function<Search<String, Long>, Object> found =
        search ->
            IntStream.range(0, 5)
                .mapToObj(
                    n ->
                        search.levels().skip(n).findFirst().map(Weighted::entries).orElse(Map.of()))
                .toList();
    SemiringLaws.check(
        Search.semiring(Monoid.strings(), P),
        r -> Search.of(P, "a").scale(r.nextLong(9)).or(Search.delay(P, () -> Search.of(P, "b"))),
        (a, b) -> found.apply(a).equals(found.apply(b)));
  }

  @Test
  void weightedFunctionsAreDistributions() {
    Weighted<Long, BigFraction> coin = Weighted.of(Q, Map.of(0L, q("1/2"), 1L, q("1/2")));
    Weighted<Long, BigFraction> two = coin.convolve(coin, Monoid.sums());
    assertThat(two.entries()).isEqualTo(Map.of(0L, q("1/4"), 1L, q("1/2"), 2L, q("1/4")));
    assertThat(coin.flatMap(a -> coin.map(b -> a + b))).isEqualTo(two);
    assertThat(coin.lift2(coin, Math::max).get(1L)).isEqualTo(q("3/4"));
    assertThat(two.plus(two.scale(q("-1"))).entries()).isEmpty();
  }

  @Test
  void polynomialsPrintAsPeopleWriteThem() {
    Polynomial<BigFraction> x3 = Polynomial.of(Q, qs("3 1"));
    assertThat(x3.power(7))
        .hasToString("x^7 + 21x^6 + 189x^5 + 945x^4 + 2835x^3 + 5103x^2 + 5103x + 2187");
    assertThat(Polynomial.of(Q, qs("1/2 -1 0 -2/3"))).hasToString("-(2/3)x^3 - x + 1/2");
    assertThat(x3.minus(x3)).hasToString("0");
    assertThat(x3.power(3).derivative().evaluate(q("-1"))).isEqualTo(q("12"));
    assertThat(x3.power(4).compose(Polynomial.of(Q, qs("-3 0 1")))).hasToString("x^8");
    SparsePolynomial<BigInteger> sum =
        Stream.of("x", "y", "z")
            .map(name -> SparsePolynomial.variable(Z, name))
            .reduce(SparsePolynomial::plus)
            .orElseThrow();
    assertThat(sum.power(3))
        .hasToString("x^3 + 3x^2y + 3x^2z + 3xy^2 + 6xyz + 3xz^2 + y^3 + 3y^2z + 3yz^2 + z^3");
    assertThat(sum.power(3).derivative("y").evaluate(Map.of("x", z(1), "y", z(2), "z", z(3))))
        .isEqualTo(z(108));
  }

  @Test
  void oneProductDenseSparseAndNested() {
    SparsePolynomial<BigInteger> x = SparsePolynomial.variable(Z, "x");
    SparsePolynomial<BigInteger> sparse =
        x.plus(SparsePolynomial.variable(Z, "y")).plus(SparsePolynomial.constant(Z, z(2))).power(5);
    Polynomial<Polynomial<BigInteger>> nested =
        Polynomial.of(
                Polynomial.ring(Z),
                List.of(Polynomial.of(Z, List.of(z(2), z(1))), Polynomial.constant(Z, z(1))))
            .power(5);
    Polynomial<BigInteger> dense =
        Polynomial.of(Z, List.of(z(2), z(1))).plus(Polynomial.x(Z).power(6)).power(5); // y = x^6
    assertThat(sparse.terms())
        .hasSize(21)
        .allSatisfy(
            (m, c) -> {
              assertThat(nested.get(m.exponent("y")).get(m.exponent("x"))).isEqualTo(c);
              assertThat(dense.get(m.exponent("x") + 6 * m.exponent("y"))).isEqualTo(c);
            });
  }

  @Test
  void stockProductsAgreeWithTheGenericOne() {
    agree(P, Random::nextLong);
    agree(Z, r -> z(r.nextLong()));
    agree(Semirings.booleans(), r -> r.nextInt(30) == 0);
    agree(Semirings.minPlus(), Random::nextDouble);
    agree(
        Semirings.reals(),
        r -> (double) r.nextInt(1 << r.nextInt(1, 3)) * (r.nextInt(200) == 0 ? 1e6 : 1));
    assertThat(Polynomial.of(Semirings.reals(), List.of(0.5, 0.5)).power(1000).get(1))
        .isCloseTo(1000 * 0x1p-1000, within(0x1p-1030));
    assertThat(
            Polynomial.of(Semirings.complex(), List.of(new Complex(0, 1), new Complex(1, 0)))
                .power(2)
                .get(1))
        .isEqualTo(new Complex(0, 2));
  }

  private static <T> void agree(Semiring<T> s, Function<Random, T> value) {
    Random random = new Random(1);
    List<T> a = Stream.generate(() -> value.apply(random)).limit(250).toList();
    assertThat(Polynomial.of(s, a).power(2).coefficients())
        .isEqualTo(Polynomial.of(disguised(s), a).power(2).coefficients());
  }

  @Property(seed = "1", tries = 30)
  void divisionLeavesASmallRemainder(@ForAll long seed) {
    Random random = new Random(seed);
    Polynomial<Long> a = Polynomial.of(P, some(random, 3000, Random::nextLong));
    Polynomial<Long> b =
        Polynomial.of(P, some(random, 1000, Random::nextLong)).plus(Polynomial.x(P));
    Polynomial.Division<Long> division = a.divide(b);
    assertThat(division.quotient().times(b).plus(division.remainder())).isEqualTo(a);
    assertThat(division.remainder().degree()).isLessThan(b.degree());
  }

  @TestFactory
  Stream<DynamicTest> groebnerBasesAreSymPys() throws IOException {
    return Files.readAllLines(Path.of(System.getProperty("project.root"), "testdata/groebner.txt"))
        .stream()
        .map(line -> line.split(" \\| ", -1))
        .map(
            f ->
                dynamicTest(
                    f[0] + " " + f[1],
                    () -> {
                      List<String> variables = List.of(f[2].split(" ", -1));
                      List<SparsePolynomial<BigFraction>> ideal = polynomials(f[3], variables);
                      GroebnerBasis<BigFraction> basis =
                          GroebnerBasis.of(Q, MonomialOrder.valueOf(f[1]), variables, ideal);
                      assertThat(basis.polynomials()).isEqualTo(polynomials(f[4], variables));
                      SparsePolynomial<BigFraction> member =
                          ideal.get(0).times(ideal.get(1)).minus(ideal.get(1));
                      SparsePolynomial<BigFraction> one = SparsePolynomial.constant(Q, Q.one());
                      assertThat(basis.contains(member)).isTrue();
                      assertThat(basis.normalForm(member.plus(one))).isEqualTo(one);
                    }));
  }

  private static List<SparsePolynomial<BigFraction>> polynomials(
      String text, List<String> variables) {
    return Arrays.stream(text.split("; ", -1))
        .map(
            terms ->
                SparsePolynomial.of(
                    Q,
                    Arrays.stream(terms.split(", ", -1))
                        .map(term -> term.split(" ", -1))
                        .collect(
                            Collectors.toMap(
                                words ->
                                    new Monomial(
                                        variables.stream()
                                            .collect(
                                                Collectors.toMap(
                                                    v -> v,
                                                    v ->
                                                        Integer.valueOf(
                                                            words[1 + variables.indexOf(v)])))),
                                words -> q(words[0])))))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 10, 1 << 16, 1_000_000_000, Integer.MAX_VALUE})
  void digitsMultiplyByConvolutionAndCarry(int base) {
    BigInteger a = new BigInteger(40_000, new Random(base));
    BigInteger b = BigInteger.valueOf(base).pow(900).subtract(BigInteger.ONE);
    assertThat(Digits.of(base, a).times(Digits.of(base, b)).toBigInteger())
        .isEqualTo(a.multiply(b));
    assertThat(Digits.multiply(a.negate(), a)).isEqualTo(a.pow(2).negate());
    assertThat(Digits.of(10, 1, 2, 3).times(Digits.of(10, 4, 5, 6))).hasToString("56088");
  }

  @Test
  void fairProductsReachEveryPair() {
    assertThat(
            Fair.product(
                    Stream.iterate(0, i -> i + 1),
                    Stream.iterate(0, i -> i + 1),
                    (a, b) -> a + "" + b)
                .limit(6))
        .containsExactly("00", "01", "10", "02", "11", "20");
    assertThat(Fair.product(Stream.of("a", "b", "c"), Stream.of("x"), String::concat))
        .containsExactly("ax", "bx", "cx");
    assertThat(Fair.product(Stream.iterate(0, i -> i + 1), Stream.empty(), (a, b) -> a)).isEmpty();
  }

  private static Search<Integer, BigInteger> from(int n) {
    return Search.of(Z, n).or(Search.delay(Z, () -> from(n + 1)));
  }

  @Test
  void searchIsFairAndNeedsNoStack() {
    Search<List<Integer>, BigInteger> triples =
        from(1)
            .flatMap(
                a ->
                    from(a)
                        .flatMap(
                            b ->
                                from(b)
                                    .filter(c -> a * a + b * b == c * c)
                                    .map(c -> List.of(a, b, c))));
    assertThat(triples.levels().flatMap(level -> level.entries().keySet().stream()).limit(2))
        .containsExactly(List.of(3, 4, 5), List.of(6, 8, 10));
    assertThat(
            from(0)
                .flatMap(a -> from(0).map(b -> a + b))
                .levels()
                .skip(9)
                .findFirst()
                .orElseThrow()
                .get(9))
        .isEqualTo(z(10));
    assertThat(from(0).levels().skip(100_000).findFirst().orElseThrow().entries())
        .containsOnlyKeys(100_000);
  }

  private static <T> T formula(Semiring<T> s, T x) {
    return s.times(s.plus(x, s.one()), s.power(x, 2));
  }

  @Test
  void oneFormulaIsEvaluatedPrintedAndDifferentiated() {
    assertThat(formula(Z, z(3))).isEqualTo(z(36));
    assertThat(formula(Expression.semiring(), Expression.symbol("x"))).hasToString("(x + 1)·x·x");
    assertThat(formula(Dual.semiring(Z), new Dual<>(z(3), z(1))).derivative()).isEqualTo(z(33));
  }
}
