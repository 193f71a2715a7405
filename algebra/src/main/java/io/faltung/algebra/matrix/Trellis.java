package io.faltung.algebra.matrix;

import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Semiring;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Paths through the same states at each of many steps, as in a hidden Markov model.
 *
 * <pre>{@code
 * Grid<double[]> moves = Grid.of(new double[] {0, -3, -3, 0}, 2, 2);
 * Grid<double[]> evidence = Grid.of(new double[] {0, -2, -1, 0, 0, -2, -9, 0}, 4, 2);
 * Trellis.Route best = Trellis.of(Arithmetic.MAX_PLUS, new double[2], moves).best(evidence);
 * System.out.println(Arrays.toString(best.states()) + " " + best.weight()); // [0, 0, 0, 1] -4.0
 * }</pre>
 *
 * <p>A path's weight is the ⊗ of its first state's initial weight, its transitions, and the
 * emission of each state that it visits. On log-probabilities, {@code MAX_PLUS} gives Viterbi's
 * algorithm and {@code LOG_SUM} the forward algorithm. Immutable.
 */
public final class Trellis {
  /** A scaled sum below this may have lost terms to underflow. */
  private static final double SAFE_SUM = 1e-280;

  /** Up to this many states, most lanes of a register block would be idle. */
  private static final int FEW_STATES = 5;

  private final Arithmetic arithmetic;

  /** The sum of no terms of {@link #rows}. */
  private final double zero;

  private final Semiring<Double> s;
  private final double[] initial;
  private final double[] transitions;
  private final int states;
  private final BlockLeaf<double[]> leaf;
  private final int block;

  /**
   * The transitions as the leaf reads them, in whole blocks; in log-sum, as probabilities over the
   * greatest.
   */
  private final double[] rows;

  private final int[] offsets;
  private final double greatest;

  /** No weight from this one up underflows when a transition multiplies it. */
  private final double leastSafe;

  /**
   * A path.
   *
   * @param states the state at each step; the lower on ties
   * @param weight the semiring's zero if there is no path, whose states then mean nothing
   */
  public record Route(int[] states, double weight) {}

  private Trellis(Arithmetic arithmetic, double[] initial, double[] transitions) {
    this.arithmetic = arithmetic;
    this.initial = initial;
    this.transitions = transitions;
    s = arithmetic.semiring();
    states = initial.length;
    zero = sums() ? 0 : s.zero();
    leaf =
        sums()
            ? Providers.chosen().sumProduct(DoubleStorage.INSTANCE).block(1, SumProductLeaves.ALONG)
            : Providers.chosen().tropical(DoubleStorage.INSTANCE).block(arithmetic, false);
    block = BlockLeaf.VECTORS * Providers.lanes(Double.BYTES);
    greatest = Arrays.stream(transitions).filter(Double::isFinite).max().orElse(0);
    double least = Arrays.stream(transitions).map(Math::abs).filter(t -> t > 0).min().orElse(1);
    leastSafe = Double.MIN_NORMAL / Math.min(1, least);
    rows =
        Arrays.copyOf(
            arithmetic == Arithmetic.LOG_SUM
                ? Arrays.stream(transitions).map(t -> Math.exp(t - greatest)).toArray()
                : transitions,
            transitions.length + block);
    offsets = IntStream.range(0, states).map(state -> state * states).toArray();
  }

  /**
   * Returns a trellis with copies of these weights, each finite or the semiring's zero.
   *
   * @param transitions row i, column j is the weight of a step from state i to state j
   * @throws IllegalArgumentException if there is no state, the shapes differ, or a weight is not
   *     allowed
   */
  public static Trellis of(Arithmetic arithmetic, double[] initial, Grid<double[]> transitions) {
    require(arithmetic, "initial weights", Grid.of(initial, 1, initial.length), 1, initial.length);
    require(arithmetic, "transitions", transitions, initial.length, initial.length);
    return new Trellis(arithmetic, initial.clone(), transitions.data().clone());
  }

  private static void require(
      Arithmetic arithmetic, String what, Grid<double[]> weights, int rows, int states) {
    if (weights.size() == 0
        || weights.data().length != weights.size()
        || !Arrays.equals(weights.shape(), new int[] {rows, states})) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " need at least one row, and shape ["
              + rows
              + ", "
              + states
              + "], but are a "
              + weights);
    }
    double zero = arithmetic.semiring().zero();
    for (double weight : weights.data()) {
      if (!Double.isFinite(weight) && weight != zero) {
        throw new IllegalArgumentException(
            "the "
                + what
                + " hold "
                + weight
                + ", which is neither finite nor the zero of "
                + arithmetic);
      }
    }
  }

  private boolean sums() {
    return arithmetic == Arithmetic.SUM_PRODUCT || arithmetic == Arithmetic.LOG_SUM;
  }

  /**
   * Returns the ⊕ of the paths that end in each state at each step, given emissions of shape
   * [steps, states].
   *
   * @throws ArithmeticException in {@code SUM_PRODUCT}, if a step's greatest weight is too small or
   *     large for a double
   */
  public Grid<double[]> forward(Grid<double[]> emissions) {
    return Grid.of(weights(emissions, 0), emissions.shape());
  }

  /**
   * Returns the ⊕ of all paths.
   *
   * @throws ArithmeticException in {@code SUM_PRODUCT}, if that is too small or large for a double
   */
  public double total(Grid<double[]> emissions) {
    double[] all = weights(emissions, emissions.shape()[0] - 1);
    double total =
        Arrays.stream(all, all.length - states, all.length).reduce(s::plus).orElseThrow();
    if (arithmetic == Arithmetic.SUM_PRODUCT && !Double.isFinite(total)) {
      throw outOfRange(all.length / states - 1);
    }
    return total;
  }

  /** Returns the weights at every step, of which those from one step on are sure to be right. */
  private double[] weights(Grid<double[]> emissions, int firstWanted) {
    require(arithmetic, "emissions", emissions, emissions.shape()[0], states);
    double[] emitted = emissions.data();
    double[] all = new double[emitted.length];
    double[] arriving = Arrays.copyOf(initial, states + block);
    double[] leaving = new double[states];
    double[] scaled = new double[states];
    boolean inRange = true;
    for (int at = 0; at < all.length; at += states) {
      Workers.checkInterrupt();
      if (at > 0) {
        advance(leaving, scaled, arriving);
      }
      for (int state = 0; state < states; state++) {
        leaving[state] = times(arriving[state], emitted[at + state]);
        all[at + state] = leaving[state];
        if (arithmetic == Arithmetic.SUM_PRODUCT) {
          double size = Math.abs(leaving[state]);
          inRange &=
              (size >= leastSafe && size <= Double.MAX_VALUE)
                  || (size == 0 && (arriving[state] == 0 || emitted[at + state] == 0));
        }
      }
    }
    return inRange ? all : byLogarithms(emitted, firstWanted);
  }

  /**
   * Returns the same for products of which some leave the range of a double. Later steps may bring
   * them back, or they may not matter beside the other states.
   */
  private double[] byLogarithms(double[] emitted, int firstWanted) {
    int steps = emitted.length / states;
    if (Stream.of(initial, transitions, emitted)
        .flatMapToDouble(Arrays::stream)
        .anyMatch(w -> w < 0)) {
      throw outOfRange(steps - 1);
    }
    double[] logs =
        new Trellis(Arithmetic.LOG_SUM, logarithms(initial), logarithms(transitions))
            .weights(Grid.of(logarithms(emitted), steps, states), 0);
    for (int step = firstWanted; step < steps; step++) {
      double top = Arrays.stream(logs, step * states, (step + 1) * states).max().orElseThrow();
      double weight = Math.exp(top);
      if (Double.isFinite(top) && !(weight >= Double.MIN_NORMAL && Double.isFinite(weight))) {
        throw outOfRange(step);
      }
    }
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  private static double[] logarithms(double[] weights) {
    return Arrays.stream(weights).map(Math::log).toArray();
  }

  private static ArithmeticException outOfRange(int step) {
    return new ArithmeticException(
        "by step "
            + step
            + " the paths' weights leave the range of a double; give their logarithms to a LOG_SUM"
            + " trellis");
  }

  /**
   * Returns the best path.
   *
   * @throws IllegalArgumentException unless the arithmetic is min-plus, max-plus or max-min
   */
  public Route best(Grid<double[]> emissions) {
    if (sums()) {
      throw new IllegalArgumentException(
          "a best path needs MIN_PLUS, MAX_PLUS or MAX_MIN, not " + arithmetic);
    }
    double[] all = forward(emissions).data();
    int[] path = new int[all.length / states];
    double sign = arithmetic == Arithmetic.MIN_PLUS ? -1 : 1;
    for (int step = path.length - 1; step >= 0; step--) {
      double best = Double.NEGATIVE_INFINITY;
      for (int state = 0; state < states; state++) {
        double weight = all[step * states + state];
        weight =
            sign
                * (step == path.length - 1
                    ? weight
                    : times(weight, transitions[state * states + path[step + 1]]));
        if (weight > best) {
          best = weight;
          path[step] = state;
        }
      }
    }
    return new Route(path, all[all.length - states + path[path.length - 1]]);
  }

  private double times(double a, double b) {
    return arithmetic == Arithmetic.SUM_PRODUCT
        ? a * b
        : arithmetic == Arithmetic.MAX_MIN ? Math.min(a, b) : a + b;
  }

  /**
   * Multiplies the states' weights by the transitions. Logarithms go as scaled probabilities, where
   * those are accurate.
   */
  private void advance(double[] leaving, double[] scaled, double[] arriving) {
    if (arithmetic != Arithmetic.LOG_SUM) {
      multiply(leaving, arriving);
      return;
    }
    double top = Double.NEGATIVE_INFINITY;
    for (double weight : leaving) {
      top = weight > top && Double.isFinite(weight) ? weight : top;
    }
    top = Double.isFinite(top) ? top : 0;
    for (int state = 0; state < states; state++) {
      scaled[state] = Math.exp(leaving[state] - top);
    }
    multiply(scaled, arriving);
    for (int state = 0; state < states; state++) {
      arriving[state] =
          arriving[state] > SAFE_SUM
              ? Math.log(arriving[state]) + top + greatest
              : termByTerm(leaving, state);
    }
  }

  private void multiply(double[] weights, double[] arriving) {
    if (states > FEW_STATES) {
      for (int first = 0; first < states; first += block) {
        leaf.accumulate(rows, first, 0, offsets, weights, 0, states, arriving, first, 0, false);
      }
      return;
    }
    for (int to = 0; to < states; to++) {
      double total = zero;
      for (int from = 0; from < states; from++) {
        double row = rows[from * states + to];
        total = sums() ? total + weights[from] * row : better(total, times(weights[from], row));
      }
      arriving[to] = total;
    }
  }

  private double better(double best, double other) {
    return (arithmetic == Arithmetic.MIN_PLUS ? other < best : other > best) ? other : best;
  }

  private double termByTerm(double[] leaving, int state) {
    return IntStream.range(0, states)
        .mapToDouble(from -> leaving[from] + transitions[from * states + state])
        .filter(Double::isFinite)
        .reduce(s::plus)
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
