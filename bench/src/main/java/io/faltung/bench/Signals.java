package io.faltung.bench;

import io.faltung.Kernels;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Seeded data that looks like its users': music, dark pictures and probability laws. */
final class Signals {
  static final int RATE = 48_000;

  private Signals() {}

  static double[] of(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  static double[] normal(int count) {
    Random random = new Random(count + 1);
    return of(count, i -> random.nextGaussian());
  }

  private static double[] shaped(int count, IntToDoubleFunction level) {
    double[] noise = normal(count);
    return of(count, i -> noise[i] * level.applyAsDouble(i));
  }

  /** Returns noise that decays by 120 dB. */
  static double[] response(int taps) {
    return shaped(taps, j -> Math.pow(10, -6.0 * j / taps));
  }

  /** Returns two seconds of noise and two of silence, in turn. */
  static double[] onAndOff(int count) {
    return shaped(count, i -> i % (4 * RATE) < 2 * RATE ? 1 : 0);
  }

  /** Returns tones of two seconds that each decay by 160 dB. */
  static double[] notes(int count) {
    int length = 2 * RATE;
    return of(
        count,
        i ->
            Math.sin((0.03 + 0.011 * Math.floorDiv(i, length) % 0.4) * (i % length))
                * Math.pow(10, -8.0 * (i % length) / length));
  }

  /** Returns noise that fades in from −200 dB and out again. */
  static double[] fade(int count) {
    return shaped(count, i -> Math.pow(10, -20 * Math.abs(i - count / 2.0) / count));
  }

  /** Returns a Gaussian out to this many standard deviations. */
  static double[] gaussian(int count, double reach) {
    return of(count, i -> Math.exp(-0.5 * Math.pow(reach * (2.0 * i / (count - 1) - 1), 2)));
  }

  /** Returns the binomial law of count − 1 trials. */
  static double[] binomial(int count, double p) {
    return law(count, (int) (p * count), k -> (count - 1.0 - k) / (k + 1) * p / (1 - p));
  }

  /** Returns a Poisson law, out to forty standard deviations above its mean. */
  static double[] poisson(int mean) {
    return law(mean + (int) (40 * Math.sqrt(mean)), mean, k -> mean / (k + 1.0));
  }

  private static double[] law(int count, int mode, IntToDoubleFunction nextOverThis) {
    double[] logs = new double[count];
    for (int k = mode; k + 1 < count; k++) {
      logs[k + 1] = logs[k] + Math.log(nextOverThis.applyAsDouble(k));
    }
    for (int k = mode; k > 0; k--) {
      logs[k - 1] = logs[k] - Math.log(nextOverThis.applyAsDouble(k - 1));
    }
    return Kernels.normalize(Arrays.stream(logs).map(Math::exp).toArray());
  }

  /** Returns a sky of this level, in which a share of the pixels are stars of 6e4. */
  static double[] stars(int count, double share, double sky) {
    Random random = new Random(count);
    return of(count, i -> random.nextDouble() < share ? 6e4 : sky * random.nextDouble());
  }

  /** Returns a square of zeros with disks of ones. */
  static double[] mask(int side) {
    return of(
        side * side,
        i -> Math.hypot(i % side % 300 - 150, Math.floorDiv(i, side) % 260 - 130) < 70 ? 1 : 0);
  }

  /** Returns a square Gaussian that is stretched along a diagonal, and so is no outer product. */
  static double[] psf(int side) {
    return Kernels.normalize(
        of(
            side * side,
            i -> {
              double x = (i % side - side / 2.0) * 8 / side;
              double y = (Math.floorDiv(i, side) - side / 2.0) * 8 / side;
              return Math.exp(-0.5 * (x * x + y * y + 0.6 * x * y));
            }));
  }
}
