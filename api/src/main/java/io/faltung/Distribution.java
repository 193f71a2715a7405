package io.faltung;

import io.faltung.core.internal.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A probability law on the integers, with accurate tails. Immutable.
 *
 * <pre>{@code
 * Distribution coin = Distribution.of(0, new double[] {0.5, 0.5});
 * System.out.println((float) coin.sumOf(100).atLeast(100)); // 7.888609E-31
 * }</pre>
 *
 * <p>Each probability above 10⁻²⁸⁰ is right to six digits. A law from {@link #compoundPoisson}
 * knows single values up to a limit, and beyond it only their total; a question that needs more
 * throws {@link IllegalArgumentException}.
 */
public final class Distribution {
  /**
   * A total this near 1 differs from it by rounding alone, which a sum of many copies would
   * magnify.
   */
  private static final double ROUNDING = 1e-12;

  /** Probabilities that were once floats may add up to this. */
  private static final double MOST_MASS = 1 + 1e-6;

  private final Masses law;
  private final double mass;
  private final double mean;
  private final int threads;

  /** The sums up to each value, and from it on. Made on first use. */
  private volatile double @Nullable [][] tails;

  private Distribution(Masses law, double mass, double mean, int threads) {
    this.law = law;
    this.mass = mass;
    this.mean = mean;
    this.threads = threads;
  }

  /**
   * Returns the law with a copy of these probabilities, for {@code first} and the integers after
   * it. If they add up to less than 1, the rest belongs to no value.
   *
   * @throws IllegalArgumentException if one is negative or not finite, or they add up to 0 or to
   *     more than 1
   */
  public static Distribution of(long first, double[] probabilities) {
    for (int i = 0; i < probabilities.length; i++) {
      if (!(probabilities[i] >= 0 && Double.isFinite(probabilities[i]))) {
        throw new IllegalArgumentException(
            "the probability of "
                + (first + i)
                + " is "
                + probabilities[i]
                + "; each must be finite and not negative");
      }
    }
    double mass = Arrays.stream(probabilities).sum();
    if (!(mass > 0 && mass <= MOST_MASS)) {
      throw new IllegalArgumentException(
          "the probabilities add up to " + mass + "; divide them by their sum");
    }
    double mean =
        first
            + IntStream.range(0, probabilities.length).mapToDouble(i -> i * probabilities[i]).sum()
                / mass;
    return new Distribution(
        Masses.of(first, probabilities, 0, Masses.NO_LIMIT),
        mass > 1 - ROUNDING ? 1 : mass,
        mean,
        Workers.CORES);
  }

  /**
   * Allows at most this many threads, for this law and those made from it. By default large jobs
   * use every core.
   */
  public Distribution threads(int threads) {
    return new Distribution(law, mass, mean, Workers.requireThreads(threads));
  }

  /**
   * Returns the law of the sum of independent draws from this and another.
   *
   * @throws ArithmeticException if its values do not fit a long
   */
  public Distribution plus(Distribution other) {
    return new Distribution(
        law.plus(other.law, threads).withTotal(mass * other.mass),
        mass * other.mass,
        mean + other.mean,
        threads);
  }

  /**
   * Returns the law of the sum of so many independent draws. Its cost follows its width, not the
   * number of copies.
   */
  public Distribution sumOf(long copies) {
    if (copies < 0) {
      throw new IllegalArgumentException("a sum needs zero or more copies, not " + copies);
    }
    law.requireRoomFor((double) copies);
    Distribution sum = new Distribution(Masses.CERTAIN_ZERO, 1, 0, threads);
    for (long bit = Long.highestOneBit(copies); bit > 0; bit >>= 1) {
      sum = sum.plus(sum);
      sum = (copies & bit) == 0 ? sum : sum.plus(this);
    }
    return sum;
  }

  /**
   * Returns the law of the sum of a Poisson number of draws, such as a year's claims.
   *
   * @param rate the mean number
   * @param upTo the greatest value whose own probability is wanted
   * @throws IllegalArgumentException if a draw may be negative, the rate is not from 0 to 10¹², or
   *     {@code upTo} is negative
   */
  public Distribution compoundPoisson(double rate, long upTo) {
    if (!(rate >= 0 && rate <= 1e12) || upTo < 0 || law.first() < 0) {
      throw new IllegalArgumentException(
          "a compound law needs a rate from 0 to 1e12, and a limit and draws of 0 or more, not "
              + rate
              + ", "
              + upTo
              + " and draws from "
              + law.first());
    }
    requireKnown(upTo);
    // The period is halved until a part holds one draw at most on average, however many there are
    // in all: more are too unlikely to count.
    double most = rate + 40 * Math.sqrt(rate) + 170;
    int halvings = Math.getExponent(most) + 1;
    int terms = 0;
    for (double left = most; left > 1e-8; left *= Math.scalb(most, -halvings) / (terms + 1)) {
      terms++;
    }
    Masses sum = exponential(Math.scalb(rate, -halvings), terms, upTo);
    for (int halving = halvings; halving >= 0; halving--) {
      sum =
          (halving == halvings ? sum : sum.plus(sum, threads).upTo(upTo))
              .withTotal(Math.exp(Math.scalb(rate, -halving) * (mass - 1)));
    }
    return new Distribution(sum, Math.exp(rate * (mass - 1)), rate * mass * mean, threads);
  }

  /**
   * Returns Σ rateʲ / j! times the law of j draws, to at least so many. No term is negative, and
   * none starts from exp(−rate). Horner's rule goes three terms at a time, as Paterson and
   * Stockmeyer's does, which saves half the products.
   */
  private Masses exponential(double rate, int terms, long upTo) {
    Masses one = law.upTo(upTo);
    Masses two = one.plus(one, threads).upTo(upTo);
    Masses three = two.plus(one, threads).upTo(upTo);
    Masses sum = Masses.CERTAIN_ZERO;
    for (int j = (terms - 1) / 3 * 3; j >= 0; j -= 3) {
      Masses rest = sum.plus(three, threads).upTo(upTo).times(rate / (j + 3));
      sum =
          rest.or(two).times(rate / (j + 2)).or(one).times(rate / (j + 1)).or(Masses.CERTAIN_ZERO);
    }
    return sum;
  }

  /** Returns the probability of a value. */
  public double probability(long k) {
    requireKnown(k);
    return k < law.first() || k > law.last() ? 0 : law.values()[(int) (k - law.first())];
  }

  /** Returns the probability of this value or a greater one. */
  public double atLeast(long k) {
    if (k <= law.first()) {
      return mass;
    }
    requireKnown(k - 1);
    return k > law.last() ? law.beyond() : Math.min(mass, tails()[1][(int) (k - law.first())]);
  }

  /** Returns the probability of this value or a smaller one. */
  public double atMost(long k) {
    requireKnown(k);
    return k < law.first()
        ? 0
        : Math.min(mass, tails()[0][(int) (Math.min(k, law.last()) - law.first())]);
  }

  /** Returns the least value that has this probability of not being exceeded, from 0 to 1. */
  public long quantile(double p) {
    if (!(p >= 0 && p <= 1) || !isReached(law.last(), p)) {
      throw new IllegalArgumentException(
          "there is no quantile "
              + p
              + ": the values up to "
              + law.last()
              + " have probability "
              + atMost(law.last()));
    }
    long low = law.first();
    for (long high = law.last(); low < high; ) {
      long middle = low + (high - low) / 2;
      if (isReached(middle, p)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Asks the smaller tail, which is the accurate one, and forgives its rounding. */
  private boolean isReached(long k, double p) {
    return p <= 0.5
        ? atMost(k) >= p * (1 - ROUNDING)
        : (k == law.last() ? law.beyond() : atLeast(k + 1)) <= (mass - p) * (1 + ROUNDING);
  }

  /** Returns the mean, which counts the values beyond any limit too. */
  public double mean() {
    return mean;
  }

  private void requireKnown(long k) {
    if (k > law.limit()) {
      throw new IllegalArgumentException(
          "this law was computed up to " + law.limit() + ", and " + k + " is needed; raise upTo");
    }
  }

  private double[][] tails() {
    double[][] known = tails;
    if (known == null) {
      double[] below = law.values().clone();
      double[] above = law.values().clone();
      above[above.length - 1] += law.beyond();
      for (int i = 1, j = above.length - 2; j >= 0; i++, j--) {
        below[i] += below[i - 1];
        above[j] += above[j + 1];
      }
      known = new double[][] {below, above};
      tails = known;
    }
    return known;
  }
}
