package io.faltung.signal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An analogue low-pass filter with a cutoff of 1 and no zeros, from which digital filters are made
 * by the bilinear transform.
 *
 * @param poles one of each conjugate pair, and the real one
 * @param level the gain at frequency 0
 */
record Prototype(int order, List<Root> poles, double level) {
  private static final int HIGHEST_ORDER = 40;
  private static final Root ONE = new Root(1, 0);

  /** A pole or a zero. If it is not real, it stands for its conjugate too. */
  record Root(double re, double im) {
    Root plus(Root other) {
      return new Root(re + other.re, im + other.im);
    }

    Root times(double factor) {
      return new Root(re * factor, im * factor);
    }

    Root times(Root other) {
      return new Root(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Root inverse() {
      return new Root(re, -im).times(1 / (re * re + im * im));
    }

    Root sqrt() {
      double larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
      double smaller = larger == 0 ? 0 : im / (2 * larger);
      return re >= 0 ? new Root(larger, smaller) : new Root(smaller, larger);
    }

    /** Maps the analogue plane to the digital one, above the real axis. */
    Root digital() {
      Root z = plus(ONE).times(times(-1).plus(ONE).inverse());
      return new Root(z.re, Math.abs(z.im));
    }

    double distance(Root other) {
      return Math.hypot(re - other.re, im - other.im);
    }

    /** Returns the magnitude of its factor, and its conjugate's, at a point. */
    double factorAt(Root point) {
      return distance(point) * (im == 0 ? 1 : new Root(re, -im).distance(point));
    }
  }

  static Prototype butterworth(int order) {
    return onEllipse(order, 1, 1, 1);
  }

  static Prototype chebyshev(int order, double rippleDb) {
    if (!(rippleDb > 0 && rippleDb <= 100)) {
      throw new IllegalArgumentException("a ripple is above 0 and at most 100 dB, not " + rippleDb);
    }
    double inverse = 1 / Math.sqrt(Math.expm1(Math.log(10) * rippleDb / 10));
    double spread = Math.log(inverse + Math.hypot(inverse, 1)) / order;
    return onEllipse(
        order,
        Math.sinh(spread),
        Math.cosh(spread),
        order % 2 == 0 ? Math.pow(10, -rippleDb / 20) : 1);
  }

  private static Prototype onEllipse(int order, double width, double height, double level) {
    if (order < 1 || order > HIGHEST_ORDER) {
      throw new IllegalArgumentException(
          "an order is from 1 to " + HIGHEST_ORDER + ", not " + order);
    }
    return new Prototype(
        order,
        IntStream.range(0, (order + 1) / 2)
            .mapToDouble(k -> Math.PI * (order - 1 - 2 * k) / (2 * order))
            .mapToObj(angle -> new Root(-width * Math.cos(angle), height * Math.sin(angle)))
            .toList(),
        level);
  }

  /** Returns the analogue frequency that becomes a digital one, or refuses that. */
  static double warped(double frequency, double rate) {
    if (!(frequency > 0 && frequency < rate / 2 && Double.isFinite(rate))) {
      throw new IllegalArgumentException(
          "a frequency must lie above 0 and below the Nyquist frequency, "
              + rate / 2
              + " Hz, but is "
              + frequency
              + " Hz");
    }
    return Math.tan(Math.PI * frequency / rate);
  }

  double[] oneEdge(double cutoff, boolean high) {
    Root passed = new Root(high ? -1 : 1, 0);
    return sections(
        poles.stream().map(pole -> (high ? pole.inverse() : pole).times(cutoff).digital()).toList(),
        Collections.nCopies(order, passed.times(-1)),
        passed);
  }

  double[] band(double low, double high, boolean stop) {
    List<Root> moved = new ArrayList<>();
    for (Root pole : poles) {
      Root half = (stop ? pole.inverse() : pole).times((high - low) / 2);
      Root root = half.times(half).plus(new Root(-low * high, 0)).sqrt();
      moved.add(half.plus(root).digital());
      if (pole.im != 0 || root.im == 0) {
        moved.add(half.plus(root.times(-1)).digital());
      }
    }
    Root centre = new Root(0, Math.sqrt(low * high)).digital();
    List<Root> zeros = new ArrayList<>(Collections.nCopies(order, stop ? centre : ONE.times(-1)));
    zeros.addAll(Collections.nCopies(stop ? 0 : order, ONE));
    return sections(moved, zeros, stop ? ONE : centre);
  }

  /**
   * Pairs each pole with the zeros nearest to it. The poles nearest the unit circle come last, and
   * the gain first, as in SciPy.
   */
  private double[] sections(List<Root> allPoles, List<Root> allZeros, Root passed) {
    double gain = level;
    for (Root pole : allPoles) {
      gain *= pole.factorAt(passed);
    }
    for (Root zero : allZeros) {
      gain /= zero.factorAt(passed);
    }
    List<Root> left = new ArrayList<>(allPoles);
    List<Root> zeros = new ArrayList<>(allZeros);
    int degree = left.stream().mapToInt(pole -> pole.im == 0 ? 1 : 2).sum();
    if (degree % 2 == 1) {
      left.add(new Root(0, 0));
      zeros.add(new Root(0, 0));
    }
    double[] sos = new double[(degree + 1) / 2 * 6];
    for (int at = sos.length - 6; at >= 0; at -= 6) {
      Root pole = quadratic(left, root -> -Math.hypot(root.re, root.im), sos, at + 3);
      quadratic(zeros, pole::distance, sos, at);
      if (!(sos[at + 5] < 1
          && Math.abs(sos[at + 4]) < 1 + sos[at + 5]
          && gain >= Double.MIN_NORMAL)) {
        throw new IllegalArgumentException(
            "a band is too narrow beside the rate for doubles; lower the rate or the order");
      }
    }
    for (int i = 0; i < 3; i++) {
      sos[i] *= gain;
    }
    return sos;
  }

  /**
   * Takes the best root and its conjugate, or the next best real one, writes their polynomial, and
   * returns the first.
   */
  private static Root quadratic(
      List<Root> roots, ToDoubleFunction<Root> cost, double[] sos, int at) {
    Root first = Collections.min(roots, Comparator.comparingDouble(cost));
    roots.remove(first);
    Root second = new Root(first.re, -first.im);
    if (first.im == 0) {
      second =
          roots.stream()
              .filter(root -> root.im == 0)
              .min(Comparator.comparingDouble(cost))
              .orElseThrow();
      roots.remove(second);
    }
    sos[at] = 1;
    sos[at + 1] = -first.re - second.re;
    sos[at + 2] = first.times(second).re;
    return first;
  }
}
