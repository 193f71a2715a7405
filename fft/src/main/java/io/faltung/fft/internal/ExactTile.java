package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.ModularLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Exact integer convolution by number-theoretic transforms. Each tile uses as many primes as its
 * own samples need; {@link Primes#needed} and {@link ModularLeaves} hold the bounds that make it
 * exact.
 *
 * @param <A> the array
 */
public final class ExactTile<A> implements TileKernel<A> {
  private static final Slot[] DIGITS = {Slot.PATCH, Slot.FIRST, Slot.SECOND, Slot.THIRD};

  private final ModularLeaves leaves = Providers.chosen().modular();
  private final ScanLeaves<long[]> scan = Providers.chosen().scan(LongStorage.INSTANCE);
  private final ScanLeaves<double[]> doubles = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final AtomicReferenceArray<@Nullable Cyclic<double[]>> transforms =
      new AtomicReferenceArray<>(DIGITS.length);
  private final Blocks blocks;
  private final long[] kernel;
  private final double kernelSum;
  private final long modulus;
  private final boolean ownPrime;
  private final Mover<A, long[]> widen;
  private final Mover<long[], A> narrow;
  private final Recombination recombination;

  /**
   * Prepares a job.
   *
   * @param modulus the modulus, or 0 for integers
   * @param widen reads values as longs; with a modulus, as the residues of least size
   * @param narrow writes results, and throws if one does not fit
   */
  public ExactTile(
      Blocks blocks, long[] kernel, long modulus, Mover<A, long[]> widen, Mover<long[], A> narrow) {
    this.blocks = blocks;
    this.kernel = kernel;
    this.modulus = modulus;
    this.widen = widen;
    this.narrow = narrow;
    kernelSum = sumOfSizes(kernel);
    ownPrime = Primes.serves(modulus, blocks.size / leaves.lanes());
    recombination = new Recombination(leaves, modulus);
  }

  /** Returns Σ|value|, which bounds a convolution with samples of size one. */
  public static double sumOfSizes(long[] values) {
    double sum = 0;
    for (long value : values) {
      sum += Math.abs((double) value);
    }
    return sum;
  }

  @Override
  public void computeTile(Tile<A> tile) {
    Scratch scratch = tile.scratch;
    long[] values = scratch.get(Slot.PATCH, LongStorage.INSTANCE, blocks.size);
    blocks.read(tile, widen, values, 0);
    long[] range = scratch.get(Slot.RANGE, LongStorage.INSTANCE, 2);
    scan.range(values, 0, blocks.used, range);
    double peak = Math.max(-(double) range[0], (double) range[1]);
    int primes = ownPrime ? 1 : Primes.needed(peak * kernelSum);

    double[][] digits = new double[primes][];
    for (int i = 0; i < primes; i++) {
      digits[i] = scratch.get(DIGITS[i], DoubleStorage.INSTANCE, blocks.size + leaves.lanes());
      int base =
          i > 0
              ? tile.aligned
              : Alignment.of(tile, doubles, digits[0], blocks.size, blocks.nanos());
      residues(values, 0, digits[i], base, blocks.used, prime(i));
      Arrays.fill(digits[i], base + blocks.used, base + blocks.size, 0);
      transform(i).convolve(digits[i], base, tile.scratch, tile.threads);
    }
    recombination.toDigits(digits, ownPrime, tile.aligned, blocks.size);
    // Only the outputs that are kept are put together, so that no other can overflow.
    blocks.write(
        tile,
        (double[][] source, int from, int step, A out, int to, int count) -> {
          for (int done = 0; done < count; done += 2048) {
            int piece = Math.min(2048, count - done);
            recombination.join(source, from + done * step, step, values, piece);
            narrow.move(values, 0, 1, out, to + done, piece);
          }
        },
        digits,
        tile.aligned);
  }

  private long prime(int index) {
    return ownPrime ? modulus : Primes.get(index);
  }

  private static void residues(long[] values, int from, double[] block, int to, int count, long p) {
    double inverse = 1.0 / p;
    for (int i = 0; i < count; i++) {
      long value = values[from + i];
      // An estimate of the quotient leaves a remainder of at most p. Adding 1.5 × 2^52 converts
      // without a cast.
      long small =
          value >= -p && value <= p ? value : value - p * Recombination.whole(value * inverse);
      block[to + i] = Double.longBitsToDouble(0x4338_0000_0000_0000L + small) - 0x1.8p52;
    }
  }

  /** Transforms the kernel for a prime when a tile first needs it. */
  private Cyclic<double[]> transform(int index) {
    synchronized (transforms) {
      Cyclic<double[]> transform = transforms.get(index);
      if (transform == null) {
        long p = prime(index);
        double[] block = new double[blocks.size];
        blocks.layKernel(
            kernel,
            (long[] source, int from, int step, double[] target, int to, int count) ->
                residues(source, from, target, to, count, p),
            block);
        int nodes = blocks.size / leaves.lanes();
        double inverse = Primes.balanced(Residues.power(nodes % p, p - 2, p), p);
        transform =
            new TreeCyclic<>(
                leaves,
                DoubleStorage.INSTANCE,
                blocks.size,
                Twiddles.modular(nodes, p),
                inverse,
                block);
        transforms.set(index, transform);
      }
      return transform;
    }
  }
}
