package io.faltung.internal.direct;

import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Cost;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RowLeaf;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sum-product kernel, arranged so that a leaf loads each vector of samples as seldom as it can.
 *
 * <p>Take a register block whose eight vectors lie in eight rows, and a 3 × 3 kernel. The three
 * taps of one column of the kernel read the rows 0 to 7, 1 to 8 and 2 to 9. Taken together they
 * need 10 loads for 24 multiply-adds, instead of 24. Taps that lie as far apart as the block's
 * vectors do are called a chain, and one step of a leaf adds one chain. This kernel has three
 * chains of three.
 *
 * <p>A leaf is compiled for one length of chain. So there is one pass over the block for each
 * length that occurs, and each later pass resumes from the sums of the one before.
 *
 * @param <A> the array
 */
public final class Stencil<A> implements Sweep.Block<A> {
  /**
   * The most steps in a call of a leaf, over all its blocks; between calls, interrupts are heeded.
   */
  private static final int STEPS = 512;

  /** The outputs of this many blocks stay in the first-level cache from pass to pass. */
  private static final int BLOCKS = 16;

  /** The leaf for few taps reads up to this many rows side by side at no extra cost. */
  private static final int ROWS_SIDE_BY_SIDE = 5;

  private final Storage<A> storage;
  private final int vectorStride;

  private final LeafKind kind;

  /** How many blocks a call of a leaf does. */
  private final int together;

  private final List<Pass<A>> passes = new ArrayList<>();

  /** Every term in the order of the passes, as a {@link RowLeaf} takes them. */
  private final int[] termOffsets;

  private final int[] termMirrors;
  private final A termWeights;

  /** Made on first use, so that a cold JVM does not load them. Threads may each make their own. */
  private @Nullable List<RunLeaf<A>> leaves;

  /** Whether every leaf has been found ready, which then stays so. */
  private boolean warm;

  private record Pass<A>(int chain, boolean mirrored, int[] offsets, A weights) {
    int steps() {
      return mirrored ? offsets.length / 2 : offsets.length;
    }
  }

  /**
   * Builds the steps.
   *
   * @param strides the layout of the samples
   * @param offsets where each tap reads
   * @param mirrored whether chains with the same weights add their samples first
   */
  public Stencil(Sweep<A> sweep, int[] strides, int[] offsets, A weights, boolean mirrored) {
    storage = sweep.storage;
    vectorStride = sweep.vectorStride(strides);
    int link = vectorStride == SumProductLeaves.ALONG ? lanes(storage) : vectorStride;
    kind = mirrored ? LeafKind.BLOCKS : LeafKind.of(sweep, offsets, link);
    List<List<int[]>> chains = kind.chains(offsets, link);
    int[] order = new int[offsets.length];
    int[] mirrors = new int[offsets.length];
    int terms = 0;
    int paired = 0;
    // Mirrored passes go first, as the row leaf has them.
    for (boolean pairs : mirrored ? new boolean[] {true, false} : new boolean[] {false}) {
      for (int chain = 1; chain < chains.size(); chain++) {
        List<int[]> steps =
            pairs
                ? Chains.takePairs(chains.get(chain), (RealStorage<A>) storage, weights)
                : chains.get(chain);
        int each = pairs ? 2 : 1;
        int[] starts = new int[steps.size()];
        int first = terms;
        for (int i = 0; i < starts.length; i++) {
          starts[i] = offsets[steps.get(i)[0]];
          for (int tap : steps.get(i)) {
            if (i % each == 0) {
              order[terms++] = tap;
            } else {
              mirrors[paired++] = offsets[tap];
            }
          }
        }
        if (starts.length > 0 || (offsets.length == 0 && chain == 1)) {
          passes.add(
              new Pass<>(
                  chain,
                  pairs,
                  starts,
                  storage.picked(weights, Arrays.copyOfRange(order, first, terms))));
        }
      }
    }
    together =
        kind == LeafKind.BLOCKS
            ? Math.max(1, Math.min(BLOCKS, STEPS / Math.max(1, offsets.length)))
            : STEPS;
    order = Arrays.copyOf(order, terms);
    termOffsets = IntStorage.INSTANCE.picked(offsets, order);
    termMirrors = Arrays.copyOf(mirrors, paired);
    termWeights = storage.picked(weights, order);
  }

  /** Returns the elements in a vector of the sum-product leaves. */
  public static int lanes(Storage<?> storage) {
    return Providers.lanes(
        storage instanceof FloatStorage || storage instanceof IntStorage
            ? Integer.BYTES
            : Long.BYTES);
  }

  /** Returns the sweep that does a dense kernel soonest. */
  public static <A> Sweep<A> sweep(Storage<A> storage, Geometry geometry) {
    int lanes = lanes(storage);
    Sweep<A> best = Sweep.linear(storage, lanes, geometry);
    boolean chainsPay =
        lanes == 1 || (Providers.isWide() && !LeafKind.isFew(storage, geometry.taps()));
    if (geometry.channels() > 1 && chainsPay) {
      Sweep<A> spaced = new Sweep<>(storage, lanes, Sweep.Layout.SPACED, geometry);
      // Its leaves check more bounds, which only long chains make up for.
      if (spaced.chain(geometry) >= 3) {
        best = sooner(best, spaced, geometry);
      }
      if (geometry.channels() < lanes && lanes % geometry.channels() != 0) {
        best =
            sooner(best, new Sweep<>(storage, lanes, Sweep.Layout.OVERLAPPED, geometry), geometry);
      }
    }
    return geometry.rowAxis() == 0
        ? best
        : sooner(best, new Sweep<>(storage, lanes, Sweep.Layout.ROWS, geometry), geometry);
  }

  private static <A> Sweep<A> sooner(Sweep<A> a, Sweep<A> b, Geometry geometry) {
    return nanos(b, geometry) < nanos(a, geometry) ? b : a;
  }

  /** Returns the estimated time of the arithmetic of a dense kernel. */
  public static double nanos(Sweep<?> sweep, Geometry geometry) {
    double taps = geometry.taps() * nanosAVector(sweep.chain(geometry));
    return LeafKind.of(sweep, geometry) == LeafKind.FEW_DOWN
        ? sweep.vectors(geometry) * (taps + Cost.STORE_ALONG.nanos())
        : nanos(sweep, geometry, taps);
  }

  /** Returns the estimated time of a sweep whose taps take this long for each vector. */
  public static double nanos(Sweep<?> sweep, Geometry geometry, double taps) {
    int rows = Shapes.count(geometry.kernel(), geometry.rowAxis());
    boolean sideBySide =
        sweep.layout == Sweep.Layout.ALONG
            && LeafKind.isFew(sweep.storage, geometry.taps())
            && rows <= ROWS_SIDE_BY_SIDE;
    int farRows = sideBySide ? 0 : rows - 1;
    double rest =
        sweep.layout == Sweep.Layout.ROWS
            ? Cost.STORE_DOWN.nanos()
            : Cost.STORE_ALONG.nanos() + farRows * Cost.FAR_ROW.nanos();
    return sweep.vectors(geometry) * (taps + rest);
  }

  /**
   * Returns the time of one tap on one vector: bound by loads in short chains, by FMAs in long
   * ones.
   */
  public static double nanosAVector(double chain) {
    return Math.max(
        Cost.MULTIPLY_ADD.nanos(), Cost.LOAD.nanos() / chain + Cost.MULTIPLY_ADD.nanos() / 6);
  }

  /**
   * Tells whether rows should go to {@link #computeRows}, because the vector leaves are not yet
   * worth it.
   */
  public boolean isCold() {
    if (warm || ColdStart.isSkipped() || !(storage instanceof RealStorage<A> type)) {
      return false;
    }
    if (ColdStart.lasts()) {
      return true;
    }
    List<RunLeaf<A>> found = leaves == null ? findLeaves() : leaves;
    boolean ready = true;
    for (int i = 0; i < passes.size(); i++) {
      ready &= ColdStart.isReady(type, found.get(i), passes.get(i).chain, passes.get(i).steps());
    }
    warm = ready;
    return !ready;
  }

  /** Computes runs of outputs, a stride apart, with the bits that blocks would give. */
  void computeRows(
      A in,
      int at,
      int stride,
      A out,
      int outAt,
      int outStride,
      int rows,
      int count,
      Scratch scratch) {
    ColdStart.spend((RealStorage<A>) storage, scratch, rows, count, termOffsets.length)
        .sum(
            in,
            at,
            stride,
            termOffsets,
            termMirrors,
            termWeights,
            out,
            outAt,
            outStride,
            rows,
            count);
  }

  @Override
  public void computeBlock(
      A in, int at, int stride, A out, int outAt, int outStride, Scratch scratch) {
    computeBlocks(in, at, stride, out, outAt, outStride, 1, 0, scratch);
  }

  @Override
  public void computeBlocks(
      A in,
      int at,
      int stride,
      A out,
      int outAt,
      int outStride,
      int blocks,
      int advance,
      Scratch scratch) {
    List<RunLeaf<A>> found = leaves == null ? findLeaves() : leaves;
    for (int block = 0; block < blocks; block += together) {
      int run = Math.min(together, blocks - block);
      int shift = block * advance;
      for (int i = 0; i < passes.size(); i++) {
        Pass<A> pass = passes.get(i);
        int steps = pass.steps();
        for (int step = 0; step == 0 || step < steps; step += STEPS) {
          if (step > 0) {
            Workers.checkInterrupt();
          }
          found
              .get(i)
              .accumulate(
                  in,
                  at + shift,
                  stride,
                  pass.offsets,
                  pass.weights,
                  step,
                  Math.min(steps, step + STEPS),
                  out,
                  outAt + shift,
                  outStride,
                  i > 0 || step > 0,
                  run,
                  advance);
        }
      }
    }
  }

  private List<RunLeaf<A>> findLeaves() {
    SumProductLeaves<A> all = Providers.chosen().sumProduct(storage);
    List<RunLeaf<A>> found = new ArrayList<>();
    for (Pass<A> pass : passes) {
      found.add(
          switch (kind) {
            case FEW_ALONG -> all.fewAlong(pass.steps());
            case FEW_DOWN -> all.fewDown(pass.steps(), pass.chain);
            case BLOCKS ->
                pass.mirrored
                    ? all.mirrored(pass.chain, vectorStride)
                    : all.block(pass.chain, vectorStride);
          });
    }
    // An immutable list can be handed to other threads without a lock.
    leaves = List.copyOf(found);
    return found;
  }
}
