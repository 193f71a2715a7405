package io.faltung.internal.plan;

import io.faltung.fft.internal.Blocks;
import io.faltung.simd.internal.Providers;

/**
 * Every figure that the planner's estimates are made of, in nanoseconds unless it is a ratio. One
 * with four values has them for the scalar twins and for 128, 256 and 512 bits; a "vector" is one
 * element for a twin. {@code bench/run --costs} measures them again. Nothing is timed at run time,
 * so a job is planned alike on every run.
 */
public enum Cost {
  /** Setting up anything but the plainest loop. */
  SETUP(1500),
  /** The work that makes one more thread worth waking. */
  THREAD(100_000),
  /** Laying out the tiles of a direct algorithm. */
  LAYOUT(500),
  /** Turning one tap into a step for a leaf. */
  PREPARE_TAP(9.5, 12, 32, 23),
  /** The same, where taps are also sorted or exponentiated. */
  TRANSFORM_TAP(30, 58, 95, 94),
  /** Reading a sample from memory and writing an output back. */
  TRAFFIC(0.12, 0.15, 0.048, 0.075),
  /** Reading or writing an element whose neighbours belong to other channels. */
  SCATTER(0.6),
  /** Starting to copy one row of a tile. */
  ROW(15, 16, 34, 18),
  /** Loading a vector of samples, which a chain of taps shares. */
  LOAD(0.22, 0.27, 0.26, 0.43),
  /** One tap on one vector, where loads do not hold it up. */
  MULTIPLY_ADD(0.18, 0.17, 0.23, 0.18),
  /** Two taps with one weight on one vector, whose samples are added first. */
  MIRRORED_TAPS(0.26, 0.21, 0.48, 0.32),
  /** Starting and storing a vector of outputs that follows the one before it. */
  STORE_ALONG(1.5, 1.9, 2, 1.4),
  /** The same, for a vector that lies a row below the one before it. */
  STORE_DOWN(2.1, 2.3, 6, 5.5),
  /** Fetching a vector from one more row of samples, for a block that lies along a row. */
  FAR_ROW(0.05, 0.3, 0.75, 1.5),
  /** Copying a vector, and transposing it into lanes or out of them. */
  TRANSPOSE(2),
  /** Finding the range of a vector of samples, and storing its outputs. */
  SCAN(3.8, 5.5, 3, 3.3),
  /** Keeping an element between two passes of a separable kernel. */
  BETWEEN_PASSES(0.2, 0.19, 0.16, 0.15),
  /** One vector in one pass over a row of a box. */
  BOX_PASS(0.36, 0.46, 1.2, 0.72),
  /** One vector of a dot product. */
  DOT_VECTOR(0.28, 0.34, 0.66, 0.63),
  /** Starting a run of terms, when outputs are made one at a time. */
  RUN_OF_TERMS(15, 14, 33, 23),
  /** One such term in primitive numbers. */
  SCALAR_TERM(1),
  /** One such term in logarithms. */
  LOG_TERM(8),
  /** One such term in a caller's own semiring. */
  OBJECT_TERM(10),
  /** One such term in small big integers. */
  BIG_TERM(30),
  /** What each pair of 32-bit words adds to that. */
  BIG_WORD(0.3),
  /** Cutting, convolving and carrying one limb of a big integer. */
  LIMB(30),
  /** The same for a whole number, while its size is not known. */
  LIMBS_OF_NUMBER(200),
  /** The ratio of integer register blocks to floating-point ones. */
  INTEGER_RATIO(1.6, 1.1, 1, 1.2),
  /** The same where longs are multiplied, which vectors under 512 bits do in several steps. */
  LONG_RATIO(1.6, 5, 6, 1.2),
  /** Storing an integer output from its block. */
  INTEGER_OUTPUT(0.5, 2.4, 2.4, 0.5),
  /** The same, with a reduction. */
  RESIDUE_OUTPUT(3),
  /** An exponential and a logarithm for one output. */
  LOG_OUTPUT(15, 14, 18, 8),
  /** Putting a complex output together from its parts. */
  COMPLEX_OUTPUT(2),
  /**
   * One tropical tap on one vector; in the narrow forms half of it, since most taps are skipped.
   */
  TROPICAL_TAP(0.55, 0.95, 0.46, 0.42),
  /** Loading or storing a vector of keys, for a moving extremum. */
  EXTREMUM_LOAD(0.33, 0.22, 0.41, 0.44),
  /** Reading, searching for and storing one output of a convex job. */
  CONVEX_OUTPUT(8),
  /** What each factor of e in the kernel's length adds to that. */
  CONVEX_LEVEL(2),
  /** One pair of bits in shift-and-or. */
  BIT_TERM(0.001),
  /** Packing one output bit. */
  BIT_OUTPUT(0.1),
  /** One shift of a block of bits. */
  SHIFT_STEP(7),
  /** One bit through the exact transform. */
  BIT_TRANSFORM(8),
  /** Setting that transform up. */
  BIT_TRANSFORM_SETUP(20_000),
  /** Starting a transform's block. */
  BLOCK(100, 140, 510, 300),
  /** The ratio of a level of butterflies beyond the first cache to one within it, less one. */
  BEYOND_CACHE(1.5, 0.5, 0.5, 1.6),
  /** One vector at one level of an FFT, there and back. */
  FFT_LEVEL(0.93, 0.7, 1.3, 0.57),
  /** Everything else that an FFT does to a double. */
  FFT_DOUBLE(3.1, 1.4, 2.2, 0.92),
  /** Everything else that an FFT does to a float. */
  FFT_FLOAT(4, 1.3, 0.9, 0.7),
  /** One vector at one level of an exact transform, there and back, for one prime. */
  EXACT_LEVEL(2.2, 1.7, 1.7, 0.97),
  /** Everything else that is done to an element for one prime. */
  EXACT_PRIME(4, 2, 4.9, 2),
  /** Reading and writing an element of an exact transform. */
  EXACT_ELEMENT(1);

  private final double scalar;
  private final double narrow;
  private final double middle;
  private final double wide;

  /** Replaces the table in the benchmark that fits it, and is NaN everywhere else. */
  @SuppressWarnings("ImmutableEnumChecker")
  private double assumed = Double.NaN;

  Cost(double nanos) {
    this(nanos, nanos, nanos, nanos);
  }

  Cost(double scalar, double narrow, double middle, double wide) {
    this.scalar = scalar;
    this.narrow = narrow;
    this.middle = middle;
    this.wide = wide;
  }

  /** Returns the figure for the kernels that this JVM runs. */
  public double nanos() {
    if (!Double.isNaN(assumed)) {
      return assumed;
    }
    return switch (Providers.bits()) {
      case 0 -> scalar;
      case 128 -> narrow;
      case 256 -> middle;
      default -> wide;
    };
  }

  /** Makes estimates use another figure. For the benchmark that fits them; not thread-safe. */
  public void assume(double nanos) {
    assumed = nanos;
  }

  /** Returns the cost of a transform's block, from those of an element. */
  public static Blocks.Cost ofBlocks(double perLevel, double perElement, int bytes, boolean real) {
    return new Blocks.Cost(
        BLOCK.nanos(), ROW.nanos(), perLevel, BEYOND_CACHE.nanos(), perElement, bytes, real);
  }
}
