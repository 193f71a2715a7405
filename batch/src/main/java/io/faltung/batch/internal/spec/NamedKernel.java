package io.faltung.batch.internal.spec;

import io.faltung.Kernels;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Spelling;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kernels that have names. */
public enum NamedKernel {
  IDENTITY("identity", "changes nothing"),
  BOX("box:N", "the mean of N samples on each axis; or one N an axis, slowest first"),
  GAUSSIAN(
      "gaussian:SIGMA",
      "a blur that reaches floor(4 SIGMA + 0.5) samples each way; or one SIGMA an axis"),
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
  BANDSTOP(
      "bandstop:LO,HI[,TAPS]", "a windowed sinc that removes what is between LO and HI (signals)"),
  SAVGOL(
      "savgol:N,DEGREE[,DERIVATIVE[,SPACING]]",
      "a Savitzky-Golay polynomial fit to N samples (signals)");

  private final String usage;
  private final String description;

  NamedKernel(String usage, String description) {
    this.usage = usage;
    this.description = description;
  }

  /** Returns a line for a list of kernels. */
  public String help() {
    return String.format("%-40s%s", usage, description);
  }

  /** Returns the kernel that a text names, or null if it starts with no such name. */
  public static @Nullable KernelSpec parse(String text) {
    String[] parts = text.split(":", 2);
    for (NamedKernel kind : values()) {
      if (kind.usage.split(":", 2)[0].equalsIgnoreCase(parts[0])) {
        String[] given = parts.length == 1 ? new String[0] : parts[1].split(",", -1);
        double[] arguments = new double[given.length];
        int least = kind.usage.split("\\[", -1)[0].replace(':', ',').split(",", -1).length - 1;
        int most =
            kind.takesAxes()
                ? Integer.MAX_VALUE
                : kind.usage.replace(':', ',').split(",", -1).length - 1;
        boolean valid = given.length >= least && given.length <= most;
        for (int i = 0; i < given.length; i++) {
          String number = Spelling.canonical(given[i].strip(), '.');
          arguments[i] = number == null ? Double.NaN : Double.parseDouble(number);
          valid &= arguments[i] >= 0 && Double.isFinite(arguments[i]);
        }
        if (!valid) {
          throw new IllegalArgumentException(
              "'" + text + "' should be " + kind.usage + ", with no number below zero");
        }
        return new KernelSpec.Named(kind, arguments);
      }
    }
    return null;
  }

  /** Tells whether this takes one size for each axis. */
  public boolean takesAxes() {
    return this == BOX || this == GAUSSIAN;
  }

  /** Returns the rank that this needs, or 0 if it suits any. */
  public int rank() {
    return description.endsWith("(pictures)") ? 2 : description.endsWith("(signals)") ? 1 : 0;
  }

  /** Tells whether its arguments are frequencies. */
  public boolean isInHertz() {
    return usage.contains("HZ") || usage.contains("LO,HI");
  }

  Taps at(double[] a, int rank, double rate, Limits limits) {
    if (rank() != 0 && rank() != rank) {
      throw new IllegalArgumentException(
          usage
              + " is for "
              + (rank() == 1 ? "signals" : "pictures")
              + ", and this data has "
              + rank
              + (rank == 1 ? " axis" : " axes; for an array, --axes picks some"));
    }
    if (isInHertz() && rate == 0) {
      throw new IllegalArgumentException(
          usage + " needs --sample-rate for data that does not give its own");
    }
    if (this == UNSHARP || this == DISK) {
      limits.requireTaps(Math.pow((this == DISK ? 2 : 8) * a[0] + 1, 2));
    }
    return switch (this) {
      case IDENTITY, BOX, GAUSSIAN -> everyAxis(a, rank, limits);
      case DISK -> Taps.of(Kernels.disk(a[0]));
      case SHARPEN -> Taps.of(Kernels.sharpen());
      case UNSHARP -> Taps.of(Kernels.unsharp(a[0], a.length > 1 ? a[1] : 1));
      case SOBEL_X, SOBEL_Y -> Taps.of(Kernels.sobel(this == SOBEL_X ? 1 : 0));
      case LAPLACIAN -> Taps.of(Kernels.laplacian());
      case LOWPASS -> Taps.of(Kernels.lowPass(taps(a, 1, rate, limits), a[0], rate));
      case HIGHPASS -> withoutConstant(Kernels.highPass(taps(a, 1, rate, limits), a[0], rate));
      case BANDPASS ->
          withoutConstant(Kernels.bandPass(taps(a, 2, rate, limits), a[0], a[1], rate));
      case BANDSTOP -> Taps.of(Kernels.bandStop(taps(a, 2, rate, limits), a[0], a[1], rate));
      case SAVGOL -> savitzkyGolay(a, limits);
    };
  }

  private Taps savitzkyGolay(double[] a, Limits limits) {
    limits.requireTaps(a[0] * (a[1] + 1));
    int derivative = a.length > 2 ? whole(a[2], limits) : 0;
    double scale = a.length > 3 ? Math.pow(a[3], derivative) : 1;
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException(usage + " needs a spacing above zero");
    }
    return Taps.of(
        Arrays.stream(Kernels.savitzkyGolay(whole(a[0], limits), whole(a[1], limits), derivative))
            .map(tap -> tap / scale)
            .toArray());
  }

  /**
   * A windowed sinc lets a thousandth of a constant through. A bell of that weight, taken away,
   * touches little else.
   */
  private static Taps withoutConstant(double[] taps) {
    double leak = Arrays.stream(taps).sum();
    double[] bell =
        Kernels.normalize(
            IntStream.range(0, taps.length)
                .mapToDouble(i -> 1 - Math.cos(2 * Math.PI * (i + 1) / (taps.length + 1)))
                .toArray());
    return Taps.of(
        IntStream.range(0, taps.length).mapToDouble(i -> taps[i] - leak * bell[i]).toArray());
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

  private Taps everyAxis(double[] sizes, int rank, Limits limits) {
    requireSizes(usage, sizes.length, rank);
    double[][] factors = new double[rank][];
    for (int axis = 0; axis < rank; axis++) {
      double size = this == IDENTITY ? 1 : sizes[axis % sizes.length];
      limits.requireTaps(this == GAUSSIAN ? 8 * size + 1 : size);
      factors[axis] = this == GAUSSIAN ? Kernels.gaussian(size) : Kernels.box(whole(size, limits));
    }
    return Taps.of(factors);
  }

  /** Throws unless there is one size for all axes, or one for each. */
  static void requireSizes(String what, int sizes, int rank) {
    if (sizes > 1 && sizes != rank) {
      throw new IllegalArgumentException(
          what
              + " has "
              + sizes
              + " sizes, and this data has "
              + rank
              + (rank == 1 ? " axis" : " axes")
              + (rank == 2 && sizes == 3 ? "; --stack makes a picture's slices one more" : ""));
    }
  }
}
