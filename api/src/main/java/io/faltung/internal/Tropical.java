package io.faltung.internal;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.TileKernel;
import io.faltung.simd.internal.KeyLeaves;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the algorithms need to know of one array type in min-plus, max-plus or max-min.
 *
 * @param <A> the array
 */
public abstract class Tropical<A> {
  Tropical() {}

  abstract Arithmetic arithmetic();

  abstract Storage<A> storage();

  /** Returns the storage of the integers that {@link KeyLeaves} maps this type to. */
  abstract Storage<?> keys();

  abstract boolean isZero(A values, int index);

  /** Tells whether two values are equal, which NaN is not even to itself. */
  abstract boolean same(A a, int i, A b, int j);

  /** Tells whether a[i] ⊗ b[j] is values[k], counting NaN as itself. */
  abstract boolean gives(A a, int i, A b, int j, A values, int k);

  /**
   * Returns the mover that multiplies forward runs by one value, or null if that is the identity.
   */
  abstract @Nullable Mover<A, A> times(A values, int index);

  abstract Plain.Sums<A> sums();

  /** Returns the dense tile kernel, over the given taps of the flipped kernel. */
  abstract TileKernel<A> dense(Algorithm.Job<A> job, Patches<A> patches, int[] taps);

  abstract Monge<A, ?> monge();

  /** Returns the taps of the flipped kernel that are not zero. */
  final int[] support(A kernel, int taps) {
    return IntStream.range(0, taps).filter(tap -> !isZero(kernel, taps - 1 - tap)).toArray();
  }
}
