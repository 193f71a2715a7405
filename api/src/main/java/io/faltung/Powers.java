package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Span;
import io.faltung.core.internal.Storage;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.ObjectElements;
import io.faltung.internal.element.ResidueElements;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.index.Repeated;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.tropical.TakenEntries;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Repeated full convolution in one dimension, of which only a window may be wanted.
 *
 * @param window the outputs that are wanted, or null for all
 */
record Powers<A>(Convolution<A> convolution, Outputs.@Nullable Window window) {
  static void requireExponent(long exponent) {
    if (exponent < 0) {
      throw new IllegalArgumentException("an exponent cannot be negative: " + exponent);
    }
  }

  /** Returns a run of an array as the semiring stores it, followed by its zero up to a length. */
  static <A, T> A stored(Elements<A, T> elements, A values, int from, int count, int length) {
    Storage<A> storage = elements.storage();
    A out = storage.allocateLike(values, length);
    if (elements instanceof ResidueElements residues) {
      residues.narrow((long[]) values, from, 1, (long[]) out, 0, count);
    } else if (count > 0) {
      storage.move(values, from, 1, out, 0, count);
    }
    if (count < length) {
      elements.set(out, count, elements.semiring().zero());
      storage.move(out, count, 0, out, count + 1, length - count - 1);
    }
    return out;
  }

  A power(A base, long exponent) {
    requireExponent(exponent);
    if (exponent == 0) {
      return unit(convolution.domain().elements(), base);
    }
    double full = (length(base) - 1.0) * exponent + 1;
    requireRoom(full);
    if (convolution.domain().transforms() && first() == 0 && end() > 0) {
      PowerSize.require(base, exponent, null, end() >= full);
    }
    if (isStar(base, exponent)) {
      return star(base);
    }
    return finish(repeated(full, List.of(base), exponent).power(start(base), exponent));
  }

  /**
   * Tells whether more copies could add nothing within the window, as in an unbounded knapsack: the
   * sum is an optimum, a copy may be left out at no cost, and no more than these fit.
   */
  private boolean isStar(A base, long exponent) {
    TropicalElements<A> tropical = convolution.domain().tropical();
    if (tropical == null
        || window == null
        || end() == 0
        || length(base) == 0
        || tropical.times(base, 0) != null) {
      return false;
    }
    int[] items = convolution.domain().support(base, length(base));
    return items.length > 1 && exponent >= (end() - 1) / items[1];
  }

  /** Solves y = 1 ⊕ y ⊗ base by feedback, which is the sum of all the powers. */
  private A star(A base) {
    Elements<A, ?> elements = convolution.domain().elements();
    try {
      A all =
          convolution
              .in(convolution.domain(), 0)
              .feedback(
                  stored(elements, base, 0, 1, end()),
                  stored(elements, base, 1, length(base) - 1, length(base) - 1));
      return finish(Grid.of(all, end()));
    } catch (ArithmeticException overflow) {
      if (first() == 0) {
        throw overflow;
      }
      // Entries before the window need not fit.
      return finish(
          repeated(Double.POSITIVE_INFINITY, List.of(base), end()).power(start(base), end()));
    }
  }

  /** Multiplies one factor after another, and notes which of its entries each optimum took. */
  Choices<A> choices(List<A> factors) {
    Domain<A> domain = convolution.domain();
    TropicalElements<A> tropical = domain.tropical();
    if (tropical == null) {
      throw new IllegalArgumentException(
          "choices need MIN_PLUS, MAX_PLUS or MAX_MIN, not " + domain.name());
    }
    requireRoom(factors.stream().mapToDouble(factor -> length(factor) - 1).sum() + 1);
    BinaryOperator<Grid<A>> times = times(domain, Double.POSITIVE_INFINITY, 0);
    A one = domain.storage().allocate(1);
    domain.elements().setOne(one, 0);
    Grid<A> product = Grid.of(one, 1);
    List<TakenEntries> taken = new ArrayList<>();
    for (A factor : factors) {
      Grid<A> kept = start(factor);
      Grid<A> next = times.apply(product, kept);
      taken.add(
          TakenEntries.of(
              tropical,
              product.data(),
              kept.data(),
              domain.support(kept.data(), kept.size()),
              next.data()));
      product = next;
    }
    A values = finish(product);
    BitSet reached = new BitSet();
    Arrays.stream(domain.support(values, length(values))).forEach(reached::set);
    return new Choices<>(values, length(values), reached, first(), taken);
  }

  A product(List<A> factors) {
    if (factors.isEmpty()) {
      return unit(convolution.domain().elements(), null);
    }
    double full = factors.stream().mapToDouble(factor -> length(factor) - 1).sum() + 1;
    requireRoom(full);
    return finish(repeated(full, factors, 1).product(factors.stream().map(this::start).toList()));
  }

  private int length(A array) {
    return convolution.domain().storage().length(Objects.requireNonNull(array, "factor"));
  }

  private int first() {
    return window == null ? 0 : window.from()[0];
  }

  private int end() {
    return window == null
        ? Integer.MAX_VALUE
        : Shapes.length((long) window.from()[0] + window.shape()[0]);
  }

  private void requireRoom(double full) {
    convolution
        .domain()
        .requireRoom(
            new int[] {
              Shapes.length((long) Math.max(0, window == null ? full : Math.min(full, end())))
            });
  }

  /** Returns a factor without the entries that lie beyond the window. */
  private Grid<A> start(A factor) {
    int kept = Math.min(end(), length(factor));
    return Grid.of(
        kept == length(factor) ? factor : convolution.domain().storage().copy(factor, kept), kept);
  }

  /** Returns the window of a result, padded with the semiring's zero. */
  private A finish(Grid<A> result) {
    int from = first();
    return stored(
        convolution.domain().elements(),
        result.data(),
        from,
        Math.max(0, Math.min(result.size(), end()) - from),
        window == null ? result.size() : window.shape()[0]);
  }

  @SuppressWarnings(
      "unchecked") // With no array to go by, the class of the semiring's one stands for that of its
  // values.
  private <T> A unit(Elements<A, T> elements, @Nullable A like) {
    T one = elements.semiring().one();
    A unit =
        like != null
            ? elements.storage().allocateLike(like, 1)
            : elements instanceof ObjectElements
                ? (A) Array.newInstance(one.getClass(), 1)
                : elements.storage().allocate(1);
    elements.setOne(unit, 0);
    return finish(Grid.of(unit, 1));
  }

  /**
   * Returns the share of the tolerance that one product may use. Its error is multiplied by the
   * masses of the other factors, and comes back in every copy that squaring makes of it.
   */
  private double toleranceOfOneProduct(double fullLength, List<A> factors, long exponent) {
    if (convolution.tolerance() == 0) {
      return 0;
    }
    double mass =
        factors.stream()
            .mapToDouble(factor -> Math.max(1, mass(factor)))
            .reduce(1, (a, b) -> a * b);
    double share =
        Math.min(convolution.tolerance(), 1 / fullLength)
            / (8.0 * exponent * factors.size() * Math.pow(mass, (double) exponent));
    return Double.isNaN(share) ? 0 : share;
  }

  private static double mass(Object numbers) {
    double[] values =
        numbers instanceof float[] floats
            ? FloatStorage.INSTANCE.widened(floats)
            : (double[]) numbers;
    return Arrays.stream(values).map(Math::abs).sum();
  }

  private Repeated<A> repeated(double fullLength, List<A> factors, long exponent) {
    double tolerance = toleranceOfOneProduct(fullLength, factors, exponent);
    return new Repeated<>(
        convolution.domain(),
        first(),
        end(),
        new Repeated.Products() {
          @Override
          public <B> BinaryOperator<Grid<B>> in(Domain<B> domain) {
            return times(domain, fullLength, tolerance);
          }
        });
  }

  private <B> BinaryOperator<Grid<B>> times(Domain<B> domain, double fullLength, double tolerance) {
    Convolution<B> full = convolution.in(domain, tolerance);
    RealStorage<B> reals = domain.reals();
    return (a, b) -> {
      int length = (int) Math.min(end(), Span.fullLength(a.size(), b.size()));
      if (reals != null
          && (long) a.size() * b.size() > Planner.SHORT_TERMS
          && isDense(reals, b.data())) {
        return trimmed(full, reals, a, b, length);
      }
      if (reals != null && length > 0 && length == a.size() + b.size() - 1) {
        return Grid.of(full.apply(a.data(), b.data()), length);
      }
      // The other factors move an entry up by no more than their lengths, so lower ones cannot
      // reach the window.
      int unused = (int) Math.max(0, Math.min(length, first() - (fullLength - length)));
      Grid<B> kept = full.window(new int[] {unused}, new int[] {length - unused}).apply(a, b);
      if (unused == 0) {
        return kept;
      }
      B all = stored(domain.elements(), kept.data(), 0, 0, length);
      domain.storage().move(kept.data(), 0, 1, all, unused, kept.size());
      return Grid.of(all, length);
    };
  }

  /** A sparse factor takes less time than looking for the tails would. */
  private static <B> boolean isDense(RealStorage<B> type, B values) {
    return IntStream.range(0, type.length(values))
        .filter(i -> type.get(values, i) != 0)
        .skip(16)
        .findAny()
        .isPresent();
  }

  /** The tails of a distribution soon underflow to zeros, which are most of its length. */
  private static <B> Grid<B> trimmed(
      Convolution<B> full, RealStorage<B> type, Grid<B> a, Grid<B> b, int length) {
    int[] x = support(type, a.data());
    int[] y = support(type, b.data());
    if (x == null || y == null) {
      return full.window(new int[1], new int[] {length}).apply(a, b);
    }
    B out = type.allocate(length);
    int count = (int) Math.min(length - x[0] - (long) y[0], Span.fullLength(x[1], y[1]));
    if (count > 0) {
      B product =
          full.window(new int[1], new int[] {count})
              .apply(cut(type, a.data(), x), cut(type, b.data(), y));
      type.move(product, 0, 1, out, x[0] + y[0], count);
    }
    return Grid.of(out, length);
  }

  private static <B> B cut(RealStorage<B> type, B values, int[] run) {
    B part = type.allocate(run[1]);
    type.move(values, run[0], 1, part, 0, run[1]);
    return part;
  }

  /**
   * Returns the start and the length of what lies between the zeros at the ends, or null unless all
   * is finite.
   */
  private static <B> int @Nullable [] support(RealStorage<B> type, B values) {
    int first = 0;
    int end = type.length(values);
    while (first < end && type.get(values, first) == 0) {
      first++;
    }
    while (end > first && type.get(values, end - 1) == 0) {
      end--;
    }
    for (int i = first; i < end; i++) {
      if (!Double.isFinite(type.get(values, i))) {
        return null;
      }
    }
    return new int[] {first, end - first};
  }
}
