package io.faltung.batch.internal.steps;

import io.faltung.Kernels;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.core.Grid;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kernels that have names. */
public enum NamedKernel {
  IDENTITY("identity", "changes nothing"),
  BOX("box:N", "the mean of N samples on each axis"),
  GAUSSIAN("gaussian:SIGMA", "a blur that reaches floor(4 SIGMA + 0.5) samples each way"),
  DISK("disk:R", "the mean within a radius (pictures)"),
  SHARPEN("sharpen", "3 x 3 sharpening (pictures)"),
  UNSHARP(
      "unsharp:SIGMA[,AMOUNT]",
      "adds AMOUNT (default 1) times the detail that a blur removes (pictures)"),
  SOBEL_X("sobel-x", "the slope from left to right (pictures)"),
  SOBEL_Y("sobel-y", "the slope from top to bottom (pictures)"),
  LAPLACIAN("laplacian", "the five-point Laplacian (pictures)"),
  LOWPASS("lowpass:HZ[,TAPS]", "a windowed sinc that keeps what is below HZ (signals)"),
  HIGHPASS("highpass:HZ[,TAPS]", "a windowed sinc that keeps what is above HZ (signals)"),
  BANDPASS(
      "bandpass:LO,HI[,TAPS]", "a windowed sinc that keeps what is between LO and HI (signals)"),
  SAVGOL("savgol:N,DEGREE[,DERIVATIVE]", "a Savitzky-Golay polynomial fit to N samples (signals)");

  /** Past this, an outer product is applied one axis at a time rather than written out. */
  private static final int LARGEST_PRODUCT = 1 << 16;

  private final String usage;
  private final String description;

  NamedKernel(String usage, String description) {
    this.usage = usage;
    this.description = description;
  }

  /** Returns a line for a list of kernels. */
  public String help() {
    return String.format("%-30s%s", usage, description);
  }

  /** Returns the kernel that a text names, or null if it starts with no such name. */
  public static @Nullable KernelSpec parse(String text) {
    String[] parts = text.split(":", 2);
    for (NamedKernel kind : values()) {
      if (kind.usage.split(":", 2)[0].equalsIgnoreCase(parts[0])) {
        double[] arguments =
            parts.length == 1
                ? new double[0]
                : Arrays.stream(parts[1].split(",", -1))
                    .map(part -> Spelling.canonical(part.strip(), '.'))
                    .mapToDouble(number -> number == null ? Double.NaN : Double.parseDouble(number))
                    .toArray();
        int most = kind.usage.split("[:,]", -1).length - 1;
        if (arguments.length > most
            || arguments.length < most - (kind.usage.endsWith("]") ? 1 : 0)
            || !Arrays.stream(arguments).allMatch(value -> value >= 0 && Double.isFinite(value))) {
          throw new IllegalArgumentException(
              "'" + text + "' should be " + kind.usage + ", with no number below zero");
        }
        return new KernelSpec.Named(kind, arguments);
      }
    }
    return null;
  }

  /** Returns the rank that this needs, or 0 if it suits any. */
  public int rank() {
    return description.endsWith("(pictures)") ? 2 : description.endsWith("(signals)") ? 1 : 0;
  }

  /** Tells whether its arguments are frequencies. */
  public boolean isInHertz() {
    return usage.contains("pass:");
  }

  List<Grid<double[]>> at(double[] a, Chain.Context context, Limits limits) {
    if (rank() != 0 && rank() != context.rank()) {
      throw new IllegalArgumentException(
          usage
              + " is for "
              + (rank() == 1 ? "signals" : "pictures")
              + ", and this data has "
              + context.rank()
              + (context.rank() == 1 ? " axis" : " axes"));
    }
    double rate = context.sampleRate();
    if (isInHertz() && rate == 0) {
      throw new IllegalArgumentException(usage + " needs --sample-rate for data that is not audio");
    }
    if (this == GAUSSIAN || this == UNSHARP || this == DISK) {
      limits.requireTaps(Math.pow((this == DISK ? 2 : 8) * a[0] + 1, Math.max(1, rank())));
    }
    return switch (this) {
      case IDENTITY -> everyAxis(new double[] {1}, context.rank());
      case BOX -> everyAxis(Kernels.box(whole(a[0], limits)), context.rank());
      case GAUSSIAN -> everyAxis(Kernels.gaussian(a[0]), context.rank());
      case DISK -> List.of(Kernels.disk(a[0]));
      case SHARPEN -> List.of(Kernels.sharpen());
      case UNSHARP -> List.of(Kernels.unsharp(a[0], a.length > 1 ? a[1] : 1));
      case SOBEL_X, SOBEL_Y -> List.of(Kernels.sobel(this == SOBEL_X ? 1 : 0));
      case LAPLACIAN -> List.of(Kernels.laplacian());
      case LOWPASS -> List.of(Grid.of(Kernels.lowPass(taps(a, 1, rate, limits), a[0], rate)));
      case HIGHPASS -> List.of(Grid.of(Kernels.highPass(taps(a, 1, rate, limits), a[0], rate)));
      case BANDPASS ->
          List.of(Grid.of(Kernels.bandPass(taps(a, 2, rate, limits), a[0], a[1], rate)));
      case SAVGOL -> {
        limits.requireTaps(a[0] * (a[1] + 1));
        yield List.of(
            Grid.of(
                Kernels.savitzkyGolay(
                    whole(a[0], limits),
                    whole(a[1], limits),
                    a.length > 2 ? whole(a[2], limits) : 0)));
      }
    };
  }

  /** By default, enough taps that each edge is a quarter as wide as the narrowest band. */
  private int taps(double[] a, int edges, double rate, Limits limits) {
    double narrowest =
        Math.min(Math.min(a[0], rate / 2 - a[edges - 1]), edges == 2 ? a[1] - a[0] : rate);
    // A Hamming window's edge is 3.3 / taps of the sample rate wide.
    return a.length > edges
        ? whole(a[edges], limits)
        : narrowest <= 0 ? 1 : whole(Math.ceil(4 * 3.3 * rate / narrowest), limits) | 1;
  }

  private int whole(double value, Limits limits) {
    limits.requireTaps(value);
    if (value != (int) value) {
      throw new IllegalArgumentException(
          usage + " needs a whole number, not " + Decimals.format(value));
    }
    return (int) value;
  }

  private static List<Grid<double[]>> everyAxis(double[] taps, int rank) {
    if (Math.pow(taps.length, rank) <= LARGEST_PRODUCT) {
      return List.of(Kernels.outer(Collections.nCopies(rank, taps).toArray(double[][]::new)));
    }
    return IntStream.range(0, rank)
        .mapToObj(
            along ->
                Grid.of(
                    taps,
                    IntStream.range(0, rank)
                        .map(axis -> axis == along ? taps.length : 1)
                        .toArray()))
        .toList();
  }
}
