package io.faltung;

import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The design of filters by an ideal response and a window. Frequencies are in cycles a sample. */
final class WindowedSinc {
  private WindowedSinc() {}

  /** Passes what lies between each pair of edges, with gain one at {@code unit}. */
  static double[] passing(int taps, WindowFunction window, double unit, double... edges) {
    double[] kernel =
        tapered(
            taps,
            window,
            x -> {
              double ideal = 0;
              for (int i = 0; i < edges.length; i++) {
                double below =
                    x == 0 ? 2 * edges[i] : Math.sin(2 * Math.PI * edges[i] * x) / (Math.PI * x);
                ideal += i % 2 == 0 ? -below : below;
              }
              return ideal;
            });
    double[] wave = Kernels.centred(taps, x -> Math.cos(2 * Math.PI * unit * x));
    double gain = IntStream.range(0, taps).mapToDouble(i -> kernel[i] * wave[i]).sum();
    Kernels.require(
        Math.abs(gain) > 0, "the window " + window + " leaves nothing of " + taps + " taps");
    return Arrays.stream(kernel).map(tap -> tap / gain).toArray();
  }

  static double[] tapered(int taps, WindowFunction window, DoubleUnaryOperator ideal) {
    double[] kernel = Kernels.centred(taps, ideal);
    double[] taper = window.values(taps);
    Arrays.setAll(kernel, i -> kernel[i] * taper[i]);
    return kernel;
  }

  static double cycles(double frequency, double sampleRate) {
    Kernels.require(
        frequency > 0 && frequency < sampleRate / 2,
        "the frequency "
            + frequency
            + " must lie between 0 and half the sample rate, "
            + sampleRate / 2);
    return frequency / sampleRate;
  }

  static void requireBand(double low, double high) {
    Kernels.require(
        low < high, "the band's low edge, " + low + ", must be below its high edge, " + high);
  }

  /** Returns Kaiser's estimate of the β that gives an attenuation in dB. */
  static double beta(double attenuation) {
    double excess = Math.max(0, attenuation - 21);
    return attenuation > 50
        ? 0.1102 * (attenuation - 8.7)
        : 0.5842 * Math.pow(excess, 0.4) + 0.07886 * excess;
  }

  /** Returns Kaiser's estimate of the taps that give it across an edge of this width. */
  static int taps(double attenuation, double width) {
    return Shapes.length(
        (long) Math.ceil((attenuation - 7.95) / (2.285 * 2 * Math.PI * width) + 1));
  }
}
