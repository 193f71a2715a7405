package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.fft.internal.transform.RemainderTree;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import io.faltung.simd.internal.SpectrumLeaves;
import java.util.Arrays;

/**
 * Several sums of convolutions, between pieces of the samples and pieces of the taps. Each piece is
 * transformed once, the products are added as spectra, and each sum is transformed back once. The
 * sums take the pieces' places, so there is a block for each piece or each sum, whichever are more.
 */
final class SpectrumSums {
  /** The shares of a whole product's time that one transform takes, and one product of spectra. */
  private static final double TRANSFORM_SHARE = 0.35;

  private static final double PRODUCT_SHARE = 0.015;

  /** This many vectors of every spectrum are multiplied at a time, so that they stay in cache. */
  private static final int VECTORS = 32;

  private static final int STEPS_PER_TASK = 16;

  private static final RemainderTree.Stage<double[]> FORWARD = new OneWay(true);
  private static final RemainderTree.Stage<double[]> INVERSE = new OneWay(false);

  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final SpectrumLeaves leaves = Providers.chosen().spectra();
  private final RepairJob job;
  private double[][] blocks = {};
  private int[] bases = {};

  /** For each product in turn, the number of its piece of samples and of its piece of taps. */
  private final IntList products = new IntList();

  /** For each sum, its name, and where its products end. */
  private final IntList names = new IntList();

  private final IntList ends = new IntList();

  /** The names of the pieces that are used. A piece's number is its place here. */
  private final IntList samplePieces = new IntList();

  private final IntList tapPieces = new IntList();
  private int[] sampleNumbers = {};
  private int[] tapNumbers = {};

  /** Fills or reads the block of a piece or a sum, which the caller knows by a name. */
  interface BlockUser {
    void use(int name, double[] block, int base);
  }

  SpectrumSums(RepairJob job) {
    this.job = job;
  }

  /** Returns about how long so many transforms and products of spectra take. */
  static double nanos(int size, double transforms, double products) {
    return ProductLayout.nanos(size) * (TRANSFORM_SHARE * transforms + PRODUCT_SHARE * products);
  }

  /** Returns about how long the sums that have been listed take. */
  double nanos(int size) {
    return nanos(size, pieces() + names.size, products.size / 2.0);
  }

  private int pieces() {
    return samplePieces.size + tapPieces.size;
  }

  /** Starts a new list, for pieces whose names are below these numbers. */
  void clear(int sampleNames, int tapNames) {
    sampleNumbers = unnumbered(sampleNumbers, sampleNames);
    tapNumbers = unnumbered(tapNumbers, tapNames);
    products.size = 0;
    names.size = 0;
    ends.size = 0;
    samplePieces.size = 0;
    tapPieces.size = 0;
  }

  private static int[] unnumbered(int[] numbers, int count) {
    int[] room = numbers.length < count ? new int[count] : numbers;
    Arrays.fill(room, 0, count, -1);
    return room;
  }

  /** Lists a product for a sum. All products of one sum must follow one another. */
  void add(int sum, int samplePiece, int tapPiece) {
    if (names.size == 0 || names.values[names.size - 1] != sum) {
      names.add(sum);
      ends.add(0);
    }
    products.add(number(samplePiece, sampleNumbers, samplePieces));
    products.add(number(tapPiece, tapNumbers, tapPieces));
    ends.values[ends.size - 1] = products.size;
  }

  private static int number(int name, int[] numbers, IntList used) {
    if (numbers[name] < 0) {
      numbers[name] = used.size;
      used.add(name);
    }
    return numbers[name];
  }

  /** Has the pieces filled, computes the sums that have been listed, and hands each over. */
  void compute(int size, BlockUser fillSamples, BlockUser fillTaps, BlockUser takeSum) {
    job.spend(nanos(size));
    Transform<double[]> transform = job.transform(size);
    makeRoom(Math.max(pieces(), names.size), size);
    for (int i = 0; i < pieces(); i++) {
      Workers.checkInterrupt();
      if (i < samplePieces.size) {
        fillSamples.use(samplePieces.values[i], blocks[i], bases[i]);
      } else {
        fillTaps.use(tapPieces.values[i - samplePieces.size], blocks[i], bases[i]);
      }
      transform.run(blocks[i], bases[i], FORWARD, job.scratch(), job.threads);
    }
    multiply(transform);
    for (int i = 0; i < names.size; i++) {
      Workers.checkInterrupt();
      transform.run(blocks[i], bases[i], INVERSE, job.scratch(), job.threads);
      takeSum.use(names.values[i], blocks[i], bases[i]);
    }
  }

  /** Makes enough blocks of a size. If that takes large new ones, it lets all others go. */
  private void makeRoom(int count, int size) {
    if (blocks.length < count) {
      blocks = Arrays.copyOf(blocks, count);
      bases = new int[count];
    }
    boolean grew = false;
    for (int i = 0; i < count; i++) {
      if (blocks[i] == null || blocks[i].length < size + scan.lanes()) {
        blocks[i] = new double[size + scan.lanes()];
        grew = true;
      }
      bases[i] = Alignment.of(scan, blocks[i], size, 12.0 * size);
    }
    if (grew && size > 1 << 20) {
      blocks = Arrays.copyOf(blocks, count);
    }
  }

  /** Replaces the pieces' spectra by those of the sums, a few vectors of every block at a time. */
  private void multiply(Transform<double[]> transform) {
    double[] twists = Twiddles.twists(transform);
    int n = transform.trees().get(0).n();
    int step = Math.min(n, VECTORS * leaves.lanes());
    // An odd number of groups, so that the rows fall into different sets of the cache.
    int pitch = 2 * (step + (step == n ? 0 : SpectrumLeaves.GROUP * leaves.lanes()));
    int[] places = new int[products.size];
    Arrays.setAll(places, p -> pitch * (products.values[p] + p % 2 * samplePieces.size));
    int steps = transform.size / 2 / step;
    Workers.share(
        Shapes.ceilDiv(steps, STEPS_PER_TASK),
        job.threads,
        scratch -> {
          int length = pitch * (pieces() + names.size);
          double[] rows = scratch.get(Slot.LEAF, DoubleStorage.INSTANCE, length + scan.lanes());
          int base = Alignment.of(scan, rows, length, nanos(transform.size));
          Step work = new Step(transform, twists, step, rows, base, pitch, places);
          return task -> {
            int first = task * STEPS_PER_TASK;
            for (int i = first; i < Math.min(steps, first + STEPS_PER_TASK); i++) {
              multiply(work, i * step / n, i * step % n);
            }
          };
        });
  }

  /**
   * What one worker needs for a step.
   *
   * @param count the coefficients in a step
   * @param rows from {@code base} on and {@code pitch} apart, each piece's values and each sum's
   * @param places where the factors of each product lie in those rows
   */
  private record Step(
      Transform<double[]> transform,
      double[] twists,
      int count,
      double[] rows,
      int base,
      int pitch,
      int[] places) {}

  private void multiply(Step step, int treeNumber, int coefficient) {
    RemainderTree<double[]> tree = step.transform.trees().get(treeNumber);
    int at = tree.offset() + coefficient;
    int twist = at + coefficient;
    for (int i = 0; i < pieces(); i++) {
      int row = step.base + i * step.pitch;
      leaves.evaluate(
          blocks[i], bases[i] + at, tree.n(), step.twists, twist, step.rows, row, step.count);
    }
    int sums = step.base + pieces() * step.pitch;
    for (int x = 0; x < 2 * step.count; x += 2 * SpectrumLeaves.GROUP * leaves.lanes()) {
      for (int i = 0, first = 0; i < names.size; first = ends.values[i++]) {
        int row = sums + i * step.pitch;
        leaves.sumProducts(step.rows, step.places, first, ends.values[i], step.base + x, row + x);
      }
    }
    double scale = step.transform.scale;
    for (int i = 0; i < names.size; i++) {
      int row = sums + i * step.pitch;
      leaves.interpolate(
          step.rows,
          row,
          step.twists,
          twist,
          scale,
          blocks[i],
          bases[i] + at,
          tree.n(),
          step.count);
    }
  }

  /** A transform one way, which does nothing to the spectrum. */
  private record OneWay(boolean splits) implements RemainderTree.Stage<double[]> {
    @Override
    public boolean joins() {
      return !splits;
    }

    @Override
    public void apply(
        RemainderTree<double[]> tree, double[] data, int base, int from, int to, Scratch scratch) {}
  }

  private static final class IntList {
    int[] values = new int[16];
    int size;

    void add(int value) {
      values = size < values.length ? values : Arrays.copyOf(values, 2 * size);
      values[size++] = value;
    }
  }
}
