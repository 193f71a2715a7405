package io.faltung.fft.internal.transform;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.Butterflies;
import io.faltung.simd.internal.FourierLeaves;
import org.jspecify.annotations.Nullable;

/**
 * A kernel's spectrum. As a stage it is the fused path: a block goes forward, is multiplied and
 * comes back in one walk. Threads may share it once it is set.
 *
 * @param <A> the array
 */
public final class KernelSpectrum<A> implements RemainderTree.Stage<A> {
  /**
   * A block of up to this many vectors has its spectrum extended once; twice that would leave the
   * cache.
   */
  private static final int EXTENDED_UP_TO = 1 << 12;

  private final Storage<A> storage;
  private final Forward forward = new Forward();
  private A values;
  private int base;
  private double scale;
  private @Nullable A extended;

  /** Creates one that holds no kernel yet. */
  public KernelSpectrum(Storage<A> storage) {
    this.storage = storage;
    values = storage.allocate(0);
  }

  /**
   * Takes over a block that holds a kernel from {@code at} on, and transforms it. It will serve
   * many blocks by itself if it is {@code kept}.
   */
  public KernelSpectrum<A> set(
      Transform<A> transform, A block, int at, boolean kept, Scratch scratch, int threads) {
    values = block;
    base = at;
    scale = transform.scale;
    extended =
        kept && transform.size <= EXTENDED_UP_TO * transform.lanes()
            ? storage.allocate(2 * transform.size)
            : null;
    transform.run(block, at, forward, scratch, threads);
    return this;
  }

  @Override
  public boolean splits() {
    return true;
  }

  @Override
  public boolean joins() {
    return true;
  }

  @Override
  public void apply(
      RemainderTree<A> tree, A data, int dataBase, int from, int to, Scratch scratch) {
    Butterflies<A> leaves = tree.leaves();
    if (extended != null) {
      leaves.multiply(
          data, dataBase, tree.n(), tree.twiddles(), extended, tree.extendedAt(from), from, to);
      return;
    }
    A work =
        scratch.get(Slot.LEAF, storage, leaves.extension() * RemainderTree.SMALL * leaves.lanes());
    leaves.extend(values, base + tree.offset(), tree.n(), tree.twiddles(), work, 0, from, to);
    leaves.multiply(data, dataBase, tree.n(), tree.twiddles(), work, 0, from, to);
  }

  /**
   * Sets some coefficients of a real block to their product with a signal's extended spectrum, or
   * adds that to them.
   */
  public void multiplyInto(
      RemainderTree<A> tree,
      A signal,
      int signalAt,
      A data,
      int dataBase,
      int from,
      int to,
      boolean add) {
    ((FourierLeaves<A>) tree.leaves())
        .multiplyInto(
            values,
            base + tree.offset(),
            tree.n(),
            signal,
            signalAt + tree.extendedAt(from),
            from,
            to,
            data,
            dataBase,
            add);
  }

  private final class Forward implements RemainderTree.Stage<A> {
    @Override
    public boolean splits() {
      return true;
    }

    @Override
    public boolean joins() {
      return false;
    }

    @Override
    public void apply(
        RemainderTree<A> tree, A data, int dataBase, int from, int to, Scratch scratch) {
      tree.leaves().scale(data, dataBase, tree.n(), tree.twiddles(), scale, from, to);
      if (extended != null) {
        tree.leaves()
            .extend(
                data,
                dataBase,
                tree.n(),
                tree.twiddles(),
                extended,
                tree.extendedAt(from),
                from,
                to);
      }
    }
  }
}
