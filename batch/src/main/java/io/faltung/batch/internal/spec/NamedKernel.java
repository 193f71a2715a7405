package io.faltung.batch.internal.spec;

import io.faltung.Kernels;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Limits;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kernels that have names. */
public enum NamedKernel {
  IDENTITY(0, Signature.of(), "changes nothing") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return onEveryAxis(new double[] {1}, rank, size -> Kernels.box(1));
    }
  },
  BOX(
      0,
      Signature.perAxis("N"),
      "the mean of N samples on each axis; or one N an axis, slowest first") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return onEveryAxis(args, rank, size -> Kernels.box(whole(size, limits)));
    }
  },
  GAUSSIAN(
      0,
      Signature.perAxis("SIGMA"),
      "a blur that reaches floor(4 SIGMA + 0.5) samples each way; or one SIGMA an axis") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return onEveryAxis(
          args,
          rank,
          sigma -> {
            limits.requireRoomFor(8 * sigma + 1);
            return Kernels.gaussian(sigma);
          });
    }
  },
  FWHM(
      0,
      Signature.perAxis("WIDTH"),
      "a Gaussian by its full width at half maximum; or one WIDTH an axis") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      requireSizes(usage(), args.length, rank);
      return GAUSSIAN.make(
          Arrays.stream(args).map(width -> width / Math.sqrt(8 * Math.log(2))).toArray(),
          rank,
          rate,
          limits);
    }
  },
  DISK(2, Signature.of("R"), "the mean within a radius") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      limits.requireRoomFor(Math.pow(2 * args[0] + 1, 2));
      return Taps.of(Kernels.disk(args[0]));
    }
  },
  SHARPEN(2, Signature.of(), "3 x 3 sharpening") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return Taps.of(Kernels.sharpen());
    }
  },
  UNSHARP(
      0,
      Signature.of("SIGMA").optional("AMOUNT"),
      "adds AMOUNT (default 1) times the detail that a blur removes") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      limits.requireRoomFor(Math.pow(8 * args[0] + 1, rank));
      return Taps.of(Kernels.unsharp(args[0], args.length > 1 ? args[1] : 1, rank));
    }
  },
  SOBEL_X(2, Signature.of(), "the slope from left to right") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return Taps.of(Kernels.sobel(1));
    }
  },
  SOBEL_Y(2, Signature.of(), "the slope from top to bottom") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return Taps.of(Kernels.sobel(0));
    }
  },
  LAPLACIAN(0, Signature.of(), "the sum of the second differences along each axis") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      limits.requireTaps(Math.pow(3, rank));
      return Taps.of(Kernels.laplacian(rank));
    }
  },
  LOG(0, Signature.of("SIGMA"), "the Laplacian of a Gaussian") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      limits.requireRoomFor(Math.pow(8 * args[0] + 1, rank));
      return Taps.of(Kernels.laplacianOfGaussian(args[0], rank));
    }
  },
  DOG(0, Signature.of("NARROW", "WIDE"), "a narrow Gaussian less a wide one") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      limits.requireRoomFor(Math.pow(8 * args[1] + 1, rank));
      return Taps.of(Kernels.differenceOfGaussians(args[0], args[1], rank));
    }
  },
  GABOR(
      2,
      Signature.of("SIGMA", "ANGLE", "LENGTH").optional("ASPECT", "PHASE"),
      "a wave under a Gaussian; angles in degrees") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      double aspect = args.length > 3 ? args[3] : 1;
      limits.requireRoomFor(Math.pow(8 * args[0] / (aspect > 0 ? Math.min(1, aspect) : 1) + 1, 2));
      return Taps.of(
          Kernels.gabor(
              args[0],
              Math.toRadians(args[1]),
              args[2],
              aspect,
              args.length > 4 ? Math.toRadians(args[4]) : 0));
    }
  },
  LOWPASS(1, Signature.hertz("HZ"), "a windowed sinc that keeps what is below HZ") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return Taps.of(Kernels.lowPass(sincTaps(args, rate, limits), args[0], rate));
    }
  },
  HIGHPASS(1, Signature.hertz("HZ"), "a windowed sinc that keeps what is above HZ") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return withoutConstant(Kernels.highPass(sincTaps(args, rate, limits), args[0], rate));
    }

    @Override
    public boolean removesConstant() {
      return true;
    }
  },
  BANDPASS(1, Signature.hertz("LO", "HI"), "a windowed sinc that keeps what is between LO and HI") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return withoutConstant(
          Kernels.bandPass(sincTaps(args, rate, limits), args[0], args[1], rate));
    }

    @Override
    public boolean removesConstant() {
      return true;
    }
  },
  BANDSTOP(
      1, Signature.hertz("LO", "HI"), "a windowed sinc that removes what is between LO and HI") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      return Taps.of(Kernels.bandStop(sincTaps(args, rate, limits), args[0], args[1], rate));
    }
  },
  SAVGOL(
      1,
      Signature.of("N", "DEGREE").optional("DERIVATIVE", "SPACING"),
      "a Savitzky-Golay polynomial fit to N samples") {
    @Override
    Taps make(double[] args, int rank, double rate, Limits limits) {
      limits.requireTaps(args[0] * (args[1] + 1));
      int derivative = args.length > 2 ? whole(args[2], limits) : 0;
      double scale = args.length > 3 ? Math.pow(args[3], derivative) : 1;
      if (!(scale > 0 && Double.isFinite(scale))) {
        throw new IllegalArgumentException(usage() + " needs a spacing above zero");
      }
      return Taps.of(
          Arrays.stream(
                  Kernels.savitzkyGolay(whole(args[0], limits), whole(args[1], limits), derivative))
              .map(tap -> tap / scale)
              .toArray());
    }

    @Override
    public void explain(double[] args, StepContext context) {
      if (args.length == 3 && args[2] > 0) {
        context
            .task()
            .note(
                "the derivative is per "
                    + (context.audio() ? "sample" : "row")
                    + "; a fourth number, as in savgol:5,2,1,0.01, gives their spacing");
      }
    }
  };

  private final int rank;

  @SuppressWarnings("ImmutableEnumChecker") // Its lists cannot be changed.
  private final Signature signature;

  private final String description;

  NamedKernel(int rank, Signature signature, String description) {
    this.rank = rank;
    this.signature = signature;
    this.description = description;
  }

  /** Returns the taps, for arguments that fit the signature and data of a rank that suits. */
  abstract Taps make(double[] args, int rank, double rate, Limits limits);

  /** Tells whether it takes any constant to exactly zero, although it is no slope. */
  public boolean removesConstant() {
    return false;
  }

  /** Notes what a user might misread in the result. */
  public void explain(double[] args, StepContext context) {}

  /** Returns the name that a user types. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  final String usage() {
    return word() + signature.usage();
  }

  /** Returns a line for a list of kernels. */
  public String help() {
    return String.format(
        "%-43s%s", usage(), description + (rank == 0 ? "" : " (" + dataName() + ")"));
  }

  private String dataName() {
    return rank == 1 ? "signals" : "pictures";
  }

  /** Returns the kernel that a text names, or null if it starts with no such name. */
  public static @Nullable KernelSpec parse(String text) {
    String[] parts = text.split(":", 2);
    for (NamedKernel kind : values()) {
      if (kind.word().equalsIgnoreCase(parts[0])) {
        double[] arguments =
            kind.signature.parse(parts.length == 1 ? new String[0] : parts[1].split(",", -1));
        if (arguments == null) {
          throw new IllegalArgumentException(
              "'" + text + "' should be " + kind.usage() + ", with no number below zero");
        }
        return new KernelSpec.Named(kind, arguments);
      }
    }
    return null;
  }

  /** Returns the rank that this needs, or 0 if it suits any. */
  public int rank() {
    return rank;
  }

  /** Tells whether its arguments are frequencies. */
  public boolean isInHertz() {
    return signature.inHertz();
  }

  Taps at(double[] args, int dataRank, double rate, Limits limits) {
    if (rank != 0 && rank != dataRank) {
      throw new IllegalArgumentException(
          usage()
              + " is for "
              + dataName()
              + ", and this data has "
              + dataRank
              + (dataRank == 1
                  ? " axis"
                  : " axes; inline numbers such as '1,0,-1' filter each slice, and for a .npy, --axes picks some"));
    }
    if (isInHertz() && rate == 0) {
      throw new IllegalArgumentException(
          usage() + " needs --sample-rate for data that does not give its own");
    }
    return make(args, dataRank, rate, limits);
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
  final int sincTaps(double[] args, double rate, Limits limits) {
    int edges = signature.required().size();
    double narrowest =
        Math.min(
            Math.min(args[0], rate / 2 - args[edges - 1]), edges == 2 ? args[1] - args[0] : rate);
    // A Hamming window's edge is 3.3 / taps of the sample rate wide.
    return args.length > edges
        ? whole(args[edges], limits)
        : narrowest <= 0 ? 1 : whole(Math.ceil(4 * 3.3 * rate / narrowest), limits) | 1;
  }

  final int whole(double value, Limits limits) {
    limits.requireTaps(value);
    if (value != (int) value) {
      throw new IllegalArgumentException(
          usage() + " needs a whole number, not " + Decimals.format(value));
    }
    return (int) value;
  }

  final Taps onEveryAxis(
      double[] sizes, int dataRank, java.util.function.DoubleFunction<double[]> factor) {
    requireSizes(usage(), sizes.length, dataRank);
    double[][] factors = new double[dataRank][];
    for (int axis = 0; axis < dataRank; axis++) {
      factors[axis] = factor.apply(sizes[axis % sizes.length]);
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
