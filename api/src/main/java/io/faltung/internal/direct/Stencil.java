package io.faltung.internal.direct;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.plan.Cost;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A sum-product kernel as steps for the leaves. Taps that lie one block stride apart form a chain,
 * within which each load serves every tap. There is one pass for each length of chain.
 */
public final class Stencil<A> implements Sweep.Block<A> {
  private final List<Pass<A>> passes = new ArrayList<>();

  private record Pass<A>(BlockLeaf<A> leaf, int[] offsets, A weights) {}

  /**
   * Builds the steps.
   *
   * @param kept which taps of the flipped kernel to use
   * @param strides the layout of the samples that it will read
   */
  public Stencil(
      Storage<A> storage,
      Sweep<A> sweep,
      A flipped,
      int[] shape,
      IntPredicate kept,
      int[] strides) {
    boolean rows = sweep.layout == Sweep.Layout.ROWS;
    int taps = Shapes.size(shape);
    int link = rows ? Shapes.width(shape) : sweep.lanes;
    int line = rows ? link * shape[shape.length - 2] : Shapes.width(shape);

    // The length of the chain that starts at each tap.
    byte[] chains = new byte[taps];
    int[] counts = new int[SumProductLeaves.LONGEST_CHAIN + 1];
    for (int tap = 0; tap < taps; tap++) {
      int inLine = tap % line;
      if (kept.test(tap) && (inLine < link || !kept.test(tap - link))) {
        int run = 1;
        while (inLine + (long) run * link < line && kept.test(tap + run * link)) {
          run++;
        }
        for (int done = 0; done < run; ) {
          int chain = nextChain(run - done);
          chains[tap + done * link] = (byte) chain;
          counts[chain]++;
          done += chain;
        }
      }
    }
    SumProductLeaves<A> leaves = Providers.chosen().sumProduct(storage);
    for (int chain = 1; chain < counts.length; chain++) {
      if (counts[chain] > 0 || (chain == counts.length - 1 && passes.isEmpty())) {
        Pass<A> pass =
            new Pass<>(
                leaves.block(chain, rows ? strides[strides.length - 2] : SumProductLeaves.ALONG),
                new int[counts[chain]],
                storage.allocate(chain * counts[chain]));
        for (int tap = 0, step = 0; step < counts[chain]; tap++) {
          if (chains[tap] == chain) {
            for (int q = 0; q < chain; q++) {
              storage.move(flipped, tap + q * link, 1, pass.weights, step * chain + q, 1);
            }
            pass.offsets[step++] = Shapes.offset(tap, shape, strides);
          }
        }
        passes.add(pass);
      }
    }
  }

  /** Cuts a run into long chains of few different lengths. */
  private static int nextChain(int run) {
    if (run <= SumProductLeaves.LONGEST_CHAIN) {
      return run;
    }
    if (run == 6 || run == 9) {
      return 3;
    }
    return run % 4 != 0 && run > 7 && run != 11 ? 5 : 4;
  }

  /** Returns the sweep that does a dense kernel soonest. */
  public static <A> Sweep<A> sweep(Storage<A> storage, Geometry geometry) {
    int lanes = Providers.chosen().sumProduct(storage).lanes();
    Sweep<A> linear = Sweep.linear(storage, lanes, geometry);
    if (geometry.rank() == 1) {
      return linear;
    }
    Sweep<A> rows = new Sweep<>(storage, lanes, Sweep.Layout.ROWS);
    return nanos(rows, geometry) < nanos(linear, geometry) ? rows : linear;
  }

  /** Returns the estimated time of the arithmetic of a dense kernel. */
  public static double nanos(Sweep<?> sweep, Geometry geometry) {
    int[] kernel = geometry.kernel();
    boolean rows = sweep.layout == Sweep.Layout.ROWS;
    double chain =
        rows
            ? kernel[kernel.length - 2]
            : Math.max(1.0, (double) Shapes.width(kernel) / sweep.lanes);
    return sweep.vectors(geometry)
        * (geometry.taps() * nanosAVector(chain)
            + (rows ? Cost.STORE_DOWN : Cost.STORE_ALONG).nanos());
  }

  /**
   * Returns the time of one tap on one vector: bound by loads in short chains, by FMAs in long
   * ones.
   */
  public static double nanosAVector(double chain) {
    return Math.max(
        Cost.MULTIPLY_ADD.nanos(), Cost.LOAD.nanos() / chain + Cost.MULTIPLY_ADD.nanos() / 6);
  }

  @Override
  public void computeBlock(
      A in, int at, int stride, A out, int outAt, int outStride, Scratch scratch) {
    for (int i = 0; i < passes.size(); i++) {
      Pass<A> pass = passes.get(i);
      pass.leaf.accumulate(
          in,
          at,
          stride,
          pass.offsets,
          pass.weights,
          0,
          pass.offsets.length,
          out,
          outAt,
          outStride,
          i > 0);
    }
  }
}
