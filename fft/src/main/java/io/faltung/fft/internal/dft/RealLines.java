package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.fft.internal.Twiddles;
import io.faltung.simd.internal.Providers;

/**
 * Transforms real lines of even length. Pairs of reals are taken for complex numbers, and the
 * spectra of the even and the odd samples are then untangled from their transform.
 *
 * @param <A> doubles or floats
 */
final class RealLines<A> implements LineTransform<A> {
  private final RealStorage<A> type;
  private final LineTransform<A> pairs;
  private final int n;
  private final boolean vectors;

  /** With t = −i·exp(−πi·k / n) / 2: (re t, re t) for each k, and then (−im t, im t) for each. */
  private final A factors;

  /** Prepares for lines of 2n reals, given the transform of n complex numbers. */
  RealLines(RealStorage<A> type, LineTransform<A> pairs, int n) {
    this.type = type;
    this.pairs = pairs;
    this.n = n;
    vectors = !(pairs instanceof JTransformsLines);
    double[] roots = Twiddles.phases(n / 2 + 1, k -> -0.25 - 0.5 * k / n);
    factors = type.allocate(2 * roots.length);
    for (int p = 0; p < roots.length; p++) {
      type.set(factors, p, roots[p & ~1] / 2);
      type.set(factors, roots.length + p, roots[p | 1] / (p % 2 == 0 ? -2 : 2));
    }
  }

  @Override
  public int batch() {
    return pairs.batch();
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    Worker<A> worker = pairs.worker(inverse, scratch, threads);
    return (in, out) -> {
      if (inverse) {
        untangle(in, out, -1);
        worker.transform(out, out);
      } else {
        worker.transform(in, out);
        untangle(out, out, 1);
      }
    };
  }

  private void untangle(Lines<A> in, Lines<A> out, int sign) {
    for (int line = 0; line < in.count; line++) {
      int from = in.starts[line];
      int to = out.starts[line];
      double first = type.get(in.data, from);
      if (sign > 0) {
        double second = type.get(in.data, from + in.imaginary);
        set(out, to, first + second, 0);
        set(out, to + n * out.step, first - second, 0);
      } else {
        double last = type.get(in.data, from + n * in.step);
        set(out, to, (first + last) / 2, (first - last) / 2);
      }
      int k =
          vectors && in.areRuns() && out.areRuns()
              ? Providers.chosen()
                  .panel(type)
                  .untangle(in.data, from, out.data, to, n, factors, sign)
              : 1;
      for (; k <= n / 2; k++) {
        untangleOne(in, from, out, to, k, sign);
      }
    }
  }

  private void untangleOne(Lines<A> in, int from, Lines<A> out, int to, int k, int sign) {
    int low = from + k * in.step;
    int high = from + (n - k) * in.step;
    double evenRe = (type.get(in.data, low) + type.get(in.data, high)) / 2;
    double evenIm =
        (type.get(in.data, low + in.imaginary) - type.get(in.data, high + in.imaginary)) / 2;
    double re = type.get(in.data, low) - type.get(in.data, high);
    double im = type.get(in.data, low + in.imaginary) + type.get(in.data, high + in.imaginary);
    double cosine = type.get(factors, 2 * k);
    double sine = sign * type.get(factors, type.length(factors) / 2 + 2 * k + 1);
    double oddRe = re * cosine - im * sine;
    double oddIm = im * cosine + re * sine;
    set(out, to + k * out.step, evenRe + oddRe, evenIm + oddIm);
    set(out, to + (n - k) * out.step, evenRe - oddRe, oddIm - evenIm);
  }

  private void set(Lines<A> lines, int at, double re, double im) {
    type.set(lines.data, at, re);
    type.set(lines.data, at + lines.imaginary, im);
  }
}
