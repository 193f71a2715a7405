package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;

/**
 * Real block products on JTransforms, for JVMs without vectors. The two halves of a block are the
 * real and imaginary parts of a polynomial modulo xⁿ − i, which a twist makes cyclic.
 */
final class DftCyclic<A> implements Cyclic<A> {
  private final Mover<A, double[]> widen;
  private final Mover<double[], A> narrow;
  private final Dft dft;
  private final double[] twist;
  private final double[] spectrum;

  DftCyclic(A kernel, int size, Mover<A, double[]> widen, Mover<double[], A> narrow) {
    this.widen = widen;
    this.narrow = narrow;
    dft = Dft.of(size / 2);
    twist = Dft.phases(dft.n, j -> j / (2.0 * size));
    double[] work = new double[workSize()];
    forward(kernel, 0, work);
    spectrum = Arrays.copyOf(work, size);
  }

  private int workSize() {
    return Shapes.length(2L * dft.n + Math.max(2 * dft.n, dft.workSize()));
  }

  private void forward(A block, int base, double[] work) {
    int n = dft.n;
    widen.move(block, base, 1, work, 2 * n, 2 * n);
    for (int j = 0; j < n; j++) {
      work[2 * j] = work[2 * n + j];
      work[2 * j + 1] = work[3 * n + j];
    }
    Dft.multiply(work, 0, twist, n);
    dft.run(work, 0, work, 2 * n);
  }

  @Override
  public void convolve(A block, int base, Scratch scratch, int threads) {
    int n = dft.n;
    double[] work = scratch.get(Scratch.Slot.LEAF, DoubleStorage.INSTANCE, workSize());
    forward(block, base, work);
    Dft.multiply(work, 0, spectrum, n);
    Dft.conjugate(work, 0, n, 1.0 / n);
    dft.run(work, 0, work, 2 * n);
    Dft.multiply(work, 0, twist, n);
    for (int j = 0; j < n; j++) {
      work[2 * n + j] = work[2 * j];
      work[3 * n + j] = -work[2 * j + 1];
    }
    narrow.move(work, 2 * n, 1, block, base, 2 * n);
  }
}
