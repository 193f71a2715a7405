package io.faltung.simd.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sum-product leaves of a JVM that has done little yet.
 *
 * <p>Loading the Vector API and running it until C2 has compiled it costs about as much as a
 * billion scalar terms. So the first terms run on a fused scalar twin, one lane after another,
 * which gives the same bits. A short program never pays for vectors, and a long one pays little
 * more than it had to.
 */
final class ColdStart<A> implements SumProductLeaves<A> {
  /** Threads may lose each other's updates, which only delays the change. */
  private static volatile long termsLeft =
      "eager".equals(System.getProperty("faltung.vector")) ? 0 : 500_000_000;

  private final int lanes;
  private final SumProductLeaves<A> fused;
  private final Supplier<SumProductLeaves<A>> vector;

  ColdStart(int lanes, SumProductLeaves<A> fused, Supplier<SumProductLeaves<A>> vector) {
    this.lanes = lanes;
    this.fused = fused;
    this.vector = vector;
  }

  static boolean isOver() {
    return termsLeft <= 0;
  }

  @Override
  public int lanes() {
    return lanes;
  }

  @Override
  public void dot(A a, int aAt, A b, int bAt, int count, A sums) {
    vector.get().dot(a, aAt, b, bAt, count, sums);
  }

  @Override
  public BlockLeaf<A> block(int chain, int givenStride) {
    BlockLeaf<A> oneLane = fused.block(chain, 1);
    return new BlockLeaf<>() {
      private @Nullable BlockLeaf<A> allLanes;

      @Override
      public void accumulate(
          A in,
          int at,
          int stride,
          int[] offsets,
          A weights,
          int from,
          int to,
          A out,
          int outAt,
          int outStride,
          boolean resume) {
        BlockLeaf<A> leaf = allLanes;
        long left = termsLeft;
        if (leaf == null && left > 0) {
          termsLeft = left - (long) VECTORS * lanes * chain * (to - from);
          for (int lane = 0; lane < lanes; lane++) {
            oneLane.accumulate(
                in,
                at + lane,
                stride,
                offsets,
                weights,
                from,
                to,
                out,
                outAt + lane,
                outStride,
                resume);
          }
          return;
        }
        if (leaf == null) {
          leaf = vector.get().block(chain, givenStride);
          allLanes = leaf;
        }
        leaf.accumulate(in, at, stride, offsets, weights, from, to, out, outAt, outStride, resume);
      }
    };
  }
}
