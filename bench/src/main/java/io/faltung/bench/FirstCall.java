package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Times the first call in a new JVM, 4M doubles by 32 taps. Prints the milliseconds and a checksum.
 */
final class FirstCall {
  private FirstCall() {}

  public static void main(String[] arguments) {
    double[] x = new double[1 << 22];
    double[] k = new double[32];
    for (int i = 0; i < x.length; i++) {
      x[i] = i % 13;
      k[i % 32] = i % 5;
    }
    long start = System.nanoTime();
    double[] y =
        arguments[0].equals(Workload.OURS)
            ? Convolution.ofDoubles().mode(Mode.VALID).threads(1).apply(x, k)
            : blocked(x, k);
    long end = System.nanoTime();
    System.out.println((end - start) / 1e6 + " " + Arrays.hashCode(y));
  }

  private static double[] blocked(double[] x, double[] k) {
    double[] y = new double[x.length - k.length + 1];
    int i = 0;
    for (; i + 4 <= y.length; i += 4) {
      four(x, k, y, i);
    }
    four(x, k, y, y.length - 4);
    return y;
  }

  private static void four(double[] x, double[] k, double[] y, int i) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int j = 0; j < k.length; j++) {
      double tap = k[k.length - 1 - j];
      a += x[i + j] * tap;
      b += x[i + j + 1] * tap;
      c += x[i + j + 2] * tap;
      d += x[i + j + 3] * tap;
    }
    y[i] = a;
    y[i + 1] = b;
    y[i + 2] = c;
    y[i + 3] = d;
  }

  static Result measure() throws IOException {
    List<String[]> runs = new ArrayList<>();
    for (int i = 0; i < 14; i++) {
      runs.add(
          Processes.output(
                  Processes.java(
                      System.getProperty("java.home"),
                      FirstCall.class,
                      i < 7 ? Workload.OURS : "loop"))
              .split(" ", -1));
    }
    if (runs.stream().map(run -> run[1]).distinct().count() != 1) {
      throw new IllegalStateException("the first calls disagree");
    }
    DoubleUnaryOperator time =
        first ->
            Processes.median(
                runs.stream()
                    .skip((long) first)
                    .limit(7)
                    .mapToDouble(run -> Double.parseDouble(run[0])));
    return new Result(
        "first-call",
        "the first call in a new JVM, 4M by 32",
        0.5,
        time.applyAsDouble(0),
        Map.of("a blocked scalar loop", time.applyAsDouble(7)));
  }
}
