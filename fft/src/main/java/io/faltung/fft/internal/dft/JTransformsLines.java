package io.faltung.fft.internal.dft;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * Transforms one line at a time by JTransforms, in doubles. It serves JVMs without vectors, and
 * grids too tiny to be worth their warm-up.
 *
 * @param <A> doubles or floats
 */
public final class JTransformsLines<A> implements LineTransform<A> {
  static {
    // Our jar has its own copy of JTransforms, so this leaves a program's other uses of it alone.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final RealStorage<A> type;
  private final int length;
  private final DoubleFFT_1D plan;

  JTransformsLines(RealStorage<A> type, int length) {
    this.type = type;
    this.length = length;
    plan = plan(length);
  }

  /** Returns a plan that runs on the calling thread alone. */
  public static DoubleFFT_1D plan(int length) {
    return new DoubleFFT_1D(length);
  }

  @Override
  public int batch() {
    return 1;
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    double[] line = scratch.get(Slot.PATCH, DoubleStorage.INSTANCE, 2 * length);
    return (in, out) -> {
      for (int k = 0, p = in.starts[0]; k < length; k++, p += in.step) {
        line[2 * k] = type.get(in.data, p);
        line[2 * k + 1] = type.get(in.data, p + in.imaginary);
      }
      if (inverse) {
        plan.complexInverse(line, true);
      } else {
        plan.complexForward(line);
      }
      for (int k = 0, p = out.starts[0]; k < length; k++, p += out.step) {
        type.set(out.data, p, line[2 * k]);
        type.set(out.data, p + out.imaginary, line[2 * k + 1]);
      }
    };
  }
}
