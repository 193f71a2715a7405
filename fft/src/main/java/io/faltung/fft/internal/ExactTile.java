package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.TileKernel;
import io.faltung.fft.internal.transform.KernelSpectrum;
import io.faltung.fft.internal.transform.Primes;
import io.faltung.fft.internal.transform.RemainderTree;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.ModularLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;
import java.util.List;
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
  private static final Slot[] DIGITS = {Slot.PATCH, Slot.DIGIT_1, Slot.DIGIT_2, Slot.DIGIT_3};

  /** Values are converted in pieces that stay in the first-level cache. */
  private static final int PIECE = 1024;

  private final ModularLeaves leaves = Providers.chosen().modular();
  private final ScanLeaves<long[]> scan = Providers.chosen().scan(LongStorage.INSTANCE);
  private final ScanLeaves<double[]> doubles = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final AtomicReferenceArray<@Nullable Product> transforms =
      new AtomicReferenceArray<>(DIGITS.length);
  private final Blocks blocks;
  private final Taps<A> taps;
  private final Primes family;
  private final long modulus;
  private final boolean ownPrime;
  private final Mover<A, long[]> widen;
  private final Mover<long[], A> narrow;
  private final Recombination recombination;

  /**
   * A kernel.
   *
   * @param mass Σ|tap| or more
   * @param <A> the array
   */
  public record Taps<A>(A values, double mass) {}

  /**
   * Prepares a job.
   *
   * @param modulus the modulus, or 0 for integers
   * @param widen reads values as longs; with a modulus that is not the transform's prime, as the
   *     residues of least magnitude
   * @param narrow writes results, and throws if one does not fit
   */
  public ExactTile(
      Blocks blocks,
      Taps<A> taps,
      Primes family,
      long modulus,
      Mover<A, long[]> widen,
      Mover<long[], A> narrow) {
    this.blocks = blocks;
    this.taps = taps;
    this.family = family;
    this.modulus = modulus;
    this.widen = widen;
    this.narrow = narrow;
    ownPrime = Primes.serves(modulus, blocks.size / leaves.lanes());
    recombination = new Recombination(leaves, family, modulus);
  }

  /** Returns Σ|value|, which bounds a convolution with samples of magnitude one. */
  public static double sumOfMagnitudes(long[] values) {
    return Providers.forScanOf(values.length)
        .scan(LongStorage.INSTANCE)
        .sumOfMagnitudes(values, 0, values.length);
  }

  @Override
  public void computeTile(Tile<A> tile) {
    Scratch scratch = tile.scratch;
    long[] piece = scratch.get(Slot.PATCH, LongStorage.INSTANCE, PIECE);
    double[][] all = new double[DIGITS.length][];
    int primes = 1;
    for (int i = 0; i < primes; i++) {
      all[i] = scratch.get(DIGITS[i], DoubleStorage.INSTANCE, blocks.size + leaves.lanes());
      int base = Alignment.of(tile, doubles, all[0], blocks.size, blocks.nanos());
      Reader reader = new Reader(piece, prime(i), i == 0 && !ownPrime);
      blocks.read(tile, tile.signal, reader, all[i], base);
      primes = Math.max(primes, family.needed(reader.peak * taps.mass));
      Arrays.fill(all[i], base + blocks.used, base + blocks.size, 0);
      Product product = product(i);
      product.transform.run(all[i], base, product.kernel, tile.scratch, tile.threads);
    }
    double[][] digits = Arrays.copyOf(all, primes);
    for (int at = 0; at < blocks.size && !ownPrime; at += PIECE) {
      recombination.toDigits(digits, tile.aligned + at, Math.min(PIECE, blocks.size - at));
    }
    // Only the outputs that are kept are put together, so that no other can overflow.
    blocks.write(
        tile,
        (double[][] source, int from, int step, A out, int to, int count) -> {
          for (int done = 0; done < count; done += PIECE) {
            int run = Math.min(PIECE, count - done);
            if (narrow instanceof LongStorage) {
              recombination.join(source, from + done * step, step, (long[]) out, to + done, run);
            } else {
              recombination.join(source, from + done * step, step, piece, 0, run);
              narrow.move(piece, 0, 1, out, to + done, run);
            }
          }
        },
        digits,
        tile.aligned);
  }

  /** Reads samples as their residues to one prime. */
  private final class Reader implements Mover<A, double[]> {
    private final long[] piece;
    private final long[] range = new long[2];
    private final long p;
    private final boolean measures;

    /** Whether no sample so far has needed reducing. */
    private boolean small = true;

    /** The greatest magnitude of a sample so far, if that is measured. */
    double peak;

    Reader(long[] piece, long p, boolean measures) {
      this.piece = piece;
      this.p = p;
      this.measures = measures;
    }

    @Override
    public void move(A source, int from, int step, double[] target, int to, int count) {
      int distinct = step == 0 ? Math.min(1, count) : count;
      for (int done = 0; done < distinct; done += PIECE) {
        int run = Math.min(PIECE, distinct - done);
        if (step == 1 && widen instanceof LongStorage) {
          enter((long[]) source, from + done, target, to + done, run);
        } else {
          widen.move(source, from + done * step, step, piece, 0, run);
          enter(piece, 0, target, to + done, run);
        }
      }
      if (distinct < count) {
        Arrays.fill(target, to + 1, to + count, target[to]);
      }
    }

    private void enter(long[] values, int from, double[] target, int to, int count) {
      if (measures) {
        scan.range(values, from, from + count, range);
        peak = Math.max(peak, Math.max(-(double) range[0], (double) range[1]));
      }
      small = small && leaves.enterSmall(values, from, target, to, count, p);
      if (!small) {
        leaves.enter(values, from, target, to, count, p);
      }
    }
  }

  private long prime(int index) {
    return ownPrime ? modulus : family.get(index);
  }

  /** The product by the kernel, modulo one prime. */
  private record Product(Transform<double[]> transform, KernelSpectrum<double[]> kernel) {}

  /** Transforms the kernel for a prime when a tile first needs it. */
  private Product product(int index) {
    synchronized (transforms) {
      Product product = transforms.get(index);
      if (product == null) {
        long p = prime(index);
        int nodes = blocks.size / leaves.lanes();
        double inverse = Primes.balanced(Residues.power(nodes % p, p - 2, p), p);
        ModularLeaves butterflies =
            ModularLeaves.isSparse(p) ? Providers.chosen().sparseModular() : leaves;
        Transform<double[]> transform =
            new Transform<>(
                DoubleStorage.INSTANCE,
                blocks.size,
                inverse,
                List.of(
                    new RemainderTree<>(butterflies, blocks.size, Twiddles.modular(nodes, p), 0)),
                null);
        Reader residues = new Reader(new long[Math.min(PIECE, blocks.size)], p, false);
        product = new Product(transform, blocks.spectrum(transform, taps.values, residues, true));
        transforms.set(index, product);
      }
      return product;
    }
  }
}
