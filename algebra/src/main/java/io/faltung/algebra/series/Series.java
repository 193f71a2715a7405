package io.faltung.algebra.series;

import io.faltung.algebra.internal.Needs;
import io.faltung.algebra.internal.ResidueList;
import io.faltung.algebra.internal.Structures;
import io.faltung.algebra.internal.Terms;
import io.faltung.algebra.poly.Polynomial;
import io.faltung.core.Field;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import io.faltung.core.StarSemiring;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * A formal power series, whose coefficients are computed when asked for and then kept. Safe to
 * share between threads, though only one computes at a time.
 *
 * <p>What goes wrong shows when a coefficient is asked for: {@link IllegalStateException} if a
 * definition needs its own value, {@link ArithmeticException} if there is no such series, and
 * {@link UnsupportedOperationException} if the coefficients are not the {@link Ring} or {@link
 * Field} needed. Series and polynomials over a field can be coefficients too, for a generating
 * function in several variables.
 *
 * @param <T> the coefficients
 */
public final class Series<T> {
  /** Down to e to minus this power, a double has all its digits and room to spare. */
  private static final double SAFE_EXPONENT = 512;

  private static final int MOST_CANCELLED = 1000;

  /** A lower power takes fewer products by squaring. */
  private static final int FEWEST_BY_LOGARITHM = 64;

  private static final AtomicLong DEFINITIONS = new AtomicLong();

  private final Semiring<T> s;
  private final Node<T> node;

  private Series(Node<T> node) {
    this.s = node.s;
    this.node = node;
  }

  /** Returns the series with these coefficients, the constant first, and zeros after them. */
  public static <T> Series<T> of(Semiring<T> semiring, List<T> coefficients) {
    return new Series<>(new Given<>(semiring, ResidueList.normalCopy(semiring, coefficients)));
  }

  /** Returns the series whose coefficient of xⁿ is a function of n. */
  public static <T> Series<T> generate(Semiring<T> semiring, IntFunction<T> coefficient) {
    return new Series<>(
        new Pointwise<>(
            semiring,
            Node.ENDLESS,
            List.of(),
            0,
            n -> Needs.normal(semiring, coefficient.apply(n))));
  }

  /** Returns a constant. */
  public static <T> Series<T> constant(Semiring<T> semiring, T value) {
    return of(semiring, List.of(value));
  }

  /** Returns the variable. */
  public static <T> Series<T> x(Semiring<T> semiring) {
    return of(semiring, List.of(semiring.zero(), semiring.one()));
  }

  /** Returns the series f with f = definition(f). Definitions may nest, for mutual recursion. */
  public static <T> Series<T> recursive(Semiring<T> semiring, UnaryOperator<Series<T>> definition) {
    long id = DEFINITIONS.getAndIncrement();
    List<Node<T>> body = new ArrayList<>();
    Node<T> unknown =
        new Deferred<>(
            semiring,
            id,
            List.of(),
            () -> {
              if (body.isEmpty()) {
                throw new IllegalStateException(
                    "the series is asked for a coefficient inside its own definition");
              }
              return body.get(0);
            });
    body.add(definition.apply(new Series<>(unknown)).node);
    Needs.same(semiring, body.get(0).s);
    long outer = body.get(0).oldestUnknown < id ? body.get(0).oldestUnknown : Node.CLOSED;
    return new Series<>(
        new Pointwise<>(semiring, Node.ENDLESS, outer, List.of(unknown), 0, unknown::at));
  }

  /**
   * Solves a differential equation of order k about zero.
   *
   * @param initial f(0), f′(0), and so on: k values
   * @param highest gives the k-th derivative from the list of f, f′, and so on
   */
  public static <T> Series<T> differentialEquation(
      Field<T> field, List<T> initial, Function<List<Series<T>>, Series<T>> highest) {
    Function<Series<T>, List<Series<T>>> integrate =
        top -> {
          Deque<Series<T>> derivatives = new ArrayDeque<>();
          for (int k = initial.size() - 1; k >= 0; k--) {
            derivatives.push(
                (derivatives.isEmpty() ? top : derivatives.element()).integral(initial.get(k)));
          }
          return List.copyOf(derivatives);
        };
    if (initial.isEmpty()) {
      throw new IllegalArgumentException(
          "a differential equation needs at least one initial value");
    }
    return integrate.apply(recursive(field, top -> highest.apply(integrate.apply(top)))).get(0);
  }

  /** Returns the Taylor coefficients f⁽ⁿ⁾(point) / n! of a function written on series. */
  public static <T> Series<T> taylor(
      Semiring<T> semiring, UnaryOperator<Series<T>> function, T point) {
    return function.apply(of(semiring, List.of(point, semiring.one())));
  }

  /** Returns the series over a semiring. */
  public static <T> StarSemiring<Series<T>> semiring(Semiring<T> coefficients) {
    return structure(coefficients).withStar(Series::star);
  }

  /**
   * Returns the series over a ring. They have a star too, so that series of series can be starred.
   */
  public static <T> Ring<Series<T>> ring(Ring<T> coefficients) {
    return structure(coefficients).withNegationAndStar(Series::negate, Series::star);
  }

  private static <T> Structures<Series<T>> structure(Semiring<T> s) {
    return new Structures<>(
            List.of("series", s),
            of(s, List.of()),
            constant(s, s.one()),
            Series::plus,
            Series::times)
        .withCoefficients(
            s, series -> series.node.length == 0, series -> constant(s, s.one()).divide(series));
  }

  /** Returns this lazy definition, with a way to compute it on arrays if it is modulo a word. */
  private Series<T> orInBulk(List<Series<T>> sources, InBulk.Rule rule) {
    return new Series<>(
        InBulk.of(node, sources.stream().map(source -> source.node).toList(), rule));
  }

  /** Returns the coefficient of a power. */
  public T get(int power) {
    return node.coefficients(Objects.checkIndex(power, Node.ENDLESS), power + 1).get(0);
  }

  /** Returns the first coefficients. Asking for many at once is faster than one by one. */
  public List<T> coefficients(int count) {
    return node.coefficients(0, Objects.checkIndex(count, Node.ENDLESS));
  }

  /** Returns the first coefficients as a polynomial. */
  public Polynomial<T> truncate(int count) {
    return Polynomial.of(s, coefficients(count));
  }

  /** Returns the sum of the first terms at a point. */
  public T evaluate(T point, int count) {
    return truncate(count).evaluate(point);
  }

  /** Returns the series of a function of each coefficient. */
  public <R> Series<R> map(Semiring<R> semiring, Function<? super T, ? extends R> function) {
    boolean ends = node.length < Node.ENDLESS && semiring.isZero(function.apply(s.zero()));
    return new Series<>(
        new Pointwise<>(
            semiring,
            ends ? node.length : Node.ENDLESS,
            List.of(node),
            0,
            n -> Needs.normal(semiring, function.apply(node.at(n)))));
  }

  /** Returns the sum. */
  public Series<T> plus(Series<T> other) {
    Needs.same(s, other.s);
    if (node.length == 0 || other.node.length == 0) {
      return node.length == 0 ? other : this;
    }
    return new Series<>(
        new Pointwise<>(
            s,
            Math.max(node.length, other.node.length),
            List.of(node, other.node),
            0,
            n -> s.plus(node.at(n), other.node.at(n))));
  }

  /** Returns the negative. */
  public Series<T> negate() {
    Ring<T> ring = Needs.ring(s);
    return derived(0, n -> ring.negate(node.at(n)));
  }

  /** Returns the difference. */
  public Series<T> minus(Series<T> other) {
    return plus(other.negate());
  }

  /** Returns each coefficient multiplied by a factor on its left. */
  public Series<T> scale(T factor) {
    return derived(0, n -> s.times(factor, node.at(n)));
  }

  /** Returns this times a power of x. A negative power drops the first coefficients. */
  public Series<T> shift(int power) {
    return power == 0
        ? this
        : derived(Math.negateExact(power), n -> n < power ? s.zero() : node.at(n - power));
  }

  /** Returns the product. */
  public Series<T> times(Series<T> other) {
    Needs.same(s, other.s);
    return new Series<>(
        new Product<>(node, other.node, Math.min(node.oldestUnknown, other.node.oldestUnknown)));
  }

  /** Returns a power; the exponent is not negative. */
  public Series<T> power(int exponent) {
    Series<T> squared = structure(s).power(this, exponent);
    return exponent < FEWEST_BY_LOGARITHM
        ? squared
        : squared.orInBulk(List.of(this), (series, f, n) -> series.power(f.get(0), exponent, n));
  }

  /** Returns 1 + f + f² + …. A constant term other than zero needs a {@link StarSemiring}. */
  public Series<T> star() {
    return fromHead(
        head ->
            s.isZero(head) ? new Series<>(new Star<>(node)) : geometric(Needs.star(s, head), this));
  }

  /** Returns (c·rest)*·c, where rest is a series less its constant term. */
  private Series<T> geometric(T c, Series<T> series) {
    Series<T> star =
        new Series<>(
            new Star<>(
                series.derived(
                        0,
                        n ->
                            n == 0
                                ? s.zero()
                                : c.equals(s.one())
                                    ? series.node.at(n)
                                    : s.times(c, series.node.at(n)))
                    .node));
    return c.equals(s.one()) ? star : star.derived(0, n -> s.times(star.node.at(n), c));
  }

  /** Returns the q with q × divisor = this. Leading zeros that both share are cancelled first. */
  public Series<T> divide(Series<T> divisor) {
    Needs.same(s, divisor.s);
    return divide(divisor, 0)
        .orInBulk(
            List.of(this, divisor),
            (series, f, n) ->
                node.length == 1 && f.get(0)[0] == 1
                    ? series.inverse(f.get(1), n)
                    : series.quotient(f.get(0), f.get(1), n));
  }

  private Series<T> divide(Series<T> divisor, int zeros) {
    long oldest = Math.min(node.oldestUnknown, divisor.node.oldestUnknown);
    Series<T> top = shift(-zeros);
    Series<T> bottom = divisor.shift(-zeros);
    return new Series<>(
        new Deferred<>(
            s,
            oldest,
            List.of(bottom.node),
            () -> {
              if (!s.isZero(bottom.node.at(0))) {
                return top.over(bottom, Needs.inverse(s, bottom.node.at(0))).node;
              }
              return new Deferred<>(
                  s,
                  oldest,
                  List.of(top.node),
                  () -> {
                    if (!s.isZero(top.node.at(0)) || zeros == MOST_CANCELLED) {
                      throw new ArithmeticException(
                          "the divisor starts with "
                              + (zeros == MOST_CANCELLED
                                  ? MOST_CANCELLED + " zeros"
                                  : "more zeros than the dividend")
                              + ", so the quotient is no power series");
                    }
                    return divide(divisor, zeros + 1).node;
                  });
            }));
  }

  /**
   * Long division rounds far less than multiplying by an inverse, whose coefficients may be huge.
   */
  private Series<T> over(Series<T> divisor, T inverse) {
    if (Needs.rounds(s)) {
      return recursive(s, q -> minus(q.times(divisor.shift(-1)).shift(1)).scale(inverse));
    }
    Series<T> reciprocal = geometric(inverse, divisor.negate());
    return node.length != 1
        ? times(reciprocal)
        : fromHead(head -> head.equals(s.one()) ? reciprocal : reciprocal.scale(head));
  }

  /**
   * Returns this with another series in place of x. Unless this is finite, that one must start with
   * zero.
   */
  public Series<T> compose(Series<T> inner) {
    Needs.same(s, inner.s);
    Series<T> lazy = composeFrom(0, inner);
    return node.length < 16
        ? lazy
        : lazy.orInBulk(
            List.of(this, inner),
            (series, f, n) -> f.get(1)[0] == 0 ? series.compose(f.get(0), f.get(1), n) : null);
  }

  private Series<T> composeFrom(int first, Series<T> inner) {
    if (first >= node.length) {
      return of(s, List.of());
    }
    Series<T> rest = shift(-first);
    boolean endless = node.length == Node.ENDLESS;
    return new Series<>(
        new Deferred<>(
            s,
            Math.min(node.oldestUnknown, inner.node.oldestUnknown),
            endless ? List.of(rest.node, inner.node) : List.of(rest.node),
            () -> {
              if (endless && !s.isZero(inner.node.at(0))) {
                throw new ArithmeticException(
                    "an endless series can be composed only with one that starts with zero, not "
                        + inner.node.at(0));
              }
              Series<T> later = composeFrom(first + 1, inner);
              return constant(s, rest.node.at(0))
                  .plus(endless ? later.times(inner.shift(-1)).shift(1) : later.times(inner))
                  .node;
            }));
  }

  /**
   * Returns the g with this(g) = x. This must start with zero, and then with a coefficient that has
   * an inverse.
   */
  public Series<T> revert() {
    return lazyReversion()
        .orInBulk(
            List.of(this), (series, f, n) -> f.get(0)[0] == 0 ? series.revert(f.get(0), n) : null);
  }

  private Series<T> lazyReversion() {
    return fromHead(
        head -> {
          if (!s.isZero(head)) {
            throw new ArithmeticException(
                "revert needs a series that starts with zero, not " + head);
          }
          return shift(-1)
              .fromHead(
                  slope -> {
                    T inverse = Needs.inverse(s, slope);
                    // With g = x·t and this = slope·x + x²·h, slope·t = 1 − x·h(g)·t².
                    return recursive(
                            s,
                            t ->
                                constant(s, s.one())
                                    .minus(shift(-2).compose(t.shift(1)).times(t.times(t)).shift(1))
                                    .scale(inverse))
                        .shift(1);
                  });
        });
  }

  /**
   * Returns the square root. After an even number of zeros, the first coefficient must be one, a
   * positive real, or the square of a rational; the root's is then positive.
   */
  public Series<T> sqrt() {
    return sqrt(0);
  }

  private Series<T> sqrt(int zeros) {
    Series<T> rest = shift(-zeros);
    return rest.node.length == 0
        ? rest
        : rest.fromHead(
            head -> {
              if (s.isZero(head) && zeros < MOST_CANCELLED) {
                return sqrt(zeros + 1);
              }
              if (s.isZero(head) || zeros % 2 == 1) {
                throw new ArithmeticException(
                    "sqrt needs a series that starts with an even number of zeros, below "
                        + MOST_CANCELLED
                        + ", not "
                        + zeros);
              }
              T root = root(head);
              T half = Needs.inverse(s, s.plus(root, root));
              return constant(s, root)
                  .plus(
                      recursive(s, t -> rest.shift(-1).minus(t.times(t).shift(1)).scale(half))
                          .shift(1))
                  .orInBulk(List.of(rest), (series, f, n) -> series.sqrt(f.get(0), n))
                  .shift(zeros / 2);
            });
  }

  @SuppressWarnings("unchecked") // The head is a fraction, so T is.
  private T root(T head) {
    if (head instanceof BigFraction fraction) {
      BigFraction root =
          BigFraction.of(
              fraction.getNumerator().abs().sqrt(), fraction.getDenominator().abs().sqrt());
      if (root.multiply(root).equals(fraction)) {
        return (T) root;
      }
    }
    return valueAt("sqrt", head, s.one(), s.one(), Math::sqrt, Series::sqrt);
  }

  /** Returns the derivative. */
  public Series<T> derivative() {
    return derived(1, n -> s.times(whole(n + 1L), node.at(n + 1)));
  }

  /** Returns the integral that has a given value at zero. */
  public Series<T> integral(T constant) {
    BinaryOperator<T> divide = Needs.division(s);
    return derived(
        -1, n -> n == 0 ? Needs.normal(s, constant) : divide.apply(node.at(n - 1), whole(n)));
  }

  /** Returns e to this series, whose constant term must be zero, unless it is real. */
  public Series<T> exp() {
    return fromHead(this::expFrom)
        .orInBulk(
            List.of(this), (series, f, n) -> f.get(0)[0] == 0 ? series.exp(f.get(0), n) : null);
  }

  /**
   * Every coefficient of the exponential grows out of the first. If that would underflow, though
   * later ones may not, it squares the exponential of half the series.
   */
  private Series<T> expFrom(T head) {
    Object innermost = head;
    while (innermost instanceof Series<?> inner) {
      innermost = inner.node.at(0);
    }
    if (innermost instanceof Double number && Double.isFinite(number) && number < -SAFE_EXPONENT) {
      T two = whole(2);
      Series<T> half = derived(0, n -> Needs.division(s).apply(node.at(n), two)).exp();
      return half.times(half);
    }
    return recursive(
        s,
        y ->
            derivative()
                .times(y)
                .integral(valueAt("exp", head, s.zero(), s.one(), Math::exp, Series::exp)));
  }

  /**
   * Returns the logarithm of this series, whose constant term must be one, unless it is real and
   * positive.
   */
  public Series<T> log() {
    return fromHead(
            head ->
                derivative()
                    .divide(this)
                    .integral(valueAt("log", head, s.one(), s.zero(), Math::log, Series::log)))
        .orInBulk(
            List.of(this), (series, f, n) -> f.get(0)[0] == 1 ? series.log(f.get(0), n) : null);
  }

  /** Returns the sine of this series, whose constant term must be zero, unless it is real. */
  public Series<T> sin() {
    return fromHead(
        head ->
            wave(
                valueAt("sin", head, s.zero(), s.zero(), Math::sin, Series::sin),
                valueAt("sin", head, s.zero(), s.one(), Math::cos, Series::cos)));
  }

  /** Returns the cosine of this series, whose constant term must be zero, unless it is real. */
  public Series<T> cos() {
    return fromHead(
        head ->
            wave(
                valueAt("cos", head, s.zero(), s.one(), Math::cos, Series::cos),
                valueAt(
                    "cos", head, s.zero(), s.zero(), a -> -Math.sin(a), a -> a.sin().negate())));
  }

  /** Solves y′ = f′·z and z′ = −f′·y. */
  private Series<T> wave(T y0, T z0) {
    Series<T> slope = derivative();
    return recursive(s, y -> slope.times(slope.times(y).negate().integral(z0)).integral(y0));
  }

  @SuppressWarnings("unchecked") // T is the head's own class.
  private T valueAt(
      String name,
      T head,
      T point,
      T value,
      DoubleUnaryOperator real,
      UnaryOperator<Series<?>> nested) {
    if (head instanceof Series<?> inner) {
      return (T) nested.apply(inner);
    }
    if (head instanceof Double number && Double.isFinite(real.applyAsDouble(number))) {
      return (T) Double.valueOf(real.applyAsDouble(number));
    }
    if (!s.isZero(Needs.ring(s).minus(head, point))) {
      throw new ArithmeticException(
          name + " needs a series that starts with " + point + ", not " + head);
    }
    return value;
  }

  private T whole(long n) {
    return s.multiple(s.one(), n);
  }

  private Series<T> derived(int ahead, IntFunction<T> rule) {
    return new Series<>(
        new Pointwise<>(
            s,
            node.length == Node.ENDLESS ? Node.ENDLESS : (long) node.length - ahead,
            List.of(node),
            ahead,
            rule));
  }

  private Series<T> fromHead(Function<T, Series<T>> make) {
    return new Series<>(
        new Deferred<>(s, node.oldestUnknown, List.of(node), () -> make.apply(node.at(0)).node));
  }

  /** Returns the terms below a power, as in {@code 1 + x + (1/2)x^2 + O(x^3)}. */
  public String toString(int count) {
    Terms terms = new Terms(List.of("x"));
    List<T> first = coefficients(count);
    IntStream.range(0, count).forEach(i -> terms.add(s, first.get(i), Terms.power("x", i)));
    return terms.orZero(s) + " + O(" + (count == 0 ? "1" : Terms.power("x", count)) + ")";
  }

  /** Names the semiring, and computes nothing. */
  @Override
  public String toString() {
    return "a series over " + s;
  }
}
