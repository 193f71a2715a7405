package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.PanelLeaves;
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
    if (pairs instanceof PanelTransform<A> panels) {
      return inPanels(panels, inverse, scratch);
    }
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

  /** In a panel, every line is untangled at once. */
  private Worker<A> inPanels(PanelTransform<A> panels, boolean inverse, Scratch scratch) {
    PanelLeaves<A> leaves = Providers.chosen().panel(type);
    int lanes = leaves.lanes();
    Panel<A> panel = panels.panel(scratch);
    A zero = type.allocate(1);
    return (in, out) -> {
      panel.load(in, inverse ? n + 1 : n);
      if (inverse) {
        // The first and the last element are real, whatever their imaginary parts say.
        type.moveRows(zero, 0, 0, 0, panel.data, panel.at + lanes, 2 * n * lanes, 2, lanes);
        leaves.untanglePanel(panel.data, panel.at, n, factors, -1);
        panels.transform(panel, true);
      } else {
        panels.transform(panel, false);
        type.move(panel.data, panel.at, 1, panel.data, panel.at + 2 * n * lanes, 2 * lanes);
        leaves.untanglePanel(panel.data, panel.at, n, factors, 1);
      }
      panel.store(out, inverse ? n : n + 1);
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
