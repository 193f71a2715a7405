package io.faltung.fft.internal.transform;

import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import java.util.List;

/**
 * The spectra of a block's inputs, which several outputs share. Each input goes forward once, and
 * each output is the inverse of a sum of products. One worker uses an instance.
 *
 * @param <A> doubles or floats
 */
public final class SharedSpectra<A> implements RemainderTree.Stage<A> {
  private final Transform<A> transform;
  private final A extended;
  private final Scratch scratch;
  private final boolean[] present;
  private List<KernelSpectrum<A>> kernels = List.of();
  private boolean storing;
  private int input;

  /** Makes room for the spectra of this many inputs, in a worker's arrays. */
  public SharedSpectra(Transform<A> transform, int inputs, Scratch scratch) {
    this.transform = transform;
    this.scratch = scratch;
    extended = scratch.get(Slot.SPECTRA, transform.storage, Shapes.size(inputs, 2, transform.size));
    present = new boolean[inputs];
  }

  /**
   * Transforms an input's block, which is spoilt, and keeps its spectrum. A silent one is left out.
   */
  public void store(int index, A block, int base, boolean silent, int threads) {
    present[index] = !silent;
    storing = true;
    input = index;
    if (!silent) {
      transform.run(block, base, this, scratch, threads);
    }
  }

  /**
   * Sets a block to the sum of the inputs' convolutions, each with its kernel. Some input is not
   * silent.
   */
  public void sum(List<KernelSpectrum<A>> spectra, A block, int base, int threads) {
    storing = false;
    kernels = spectra;
    transform.run(block, base, this, scratch, threads);
  }

  @Override
  public boolean splits() {
    return storing;
  }

  @Override
  public boolean joins() {
    return !storing;
  }

  @Override
  public void apply(RemainderTree<A> tree, A data, int base, int from, int to, Scratch own) {
    if (storing) {
      tree.leaves()
          .extend(
              data,
              base,
              tree.n(),
              tree.twiddles(),
              extended,
              2 * input * transform.size + tree.extendedAt(from),
              from,
              to);
      return;
    }
    boolean add = false;
    for (int i = 0; i < present.length; i++) {
      if (present[i]) {
        kernels
            .get(i)
            .multiplyInto(tree, extended, 2 * i * transform.size, data, base, from, to, add);
        add = true;
      }
    }
  }
}
