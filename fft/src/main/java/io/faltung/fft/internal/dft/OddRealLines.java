package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;

/**
 * Transforms real lines of odd length, as complex lines with no imaginary part. A real line's
 * samples lie half of its {@link Lines#step} apart.
 *
 * @param <A> doubles or floats
 */
record OddRealLines<A>(RealStorage<A> type, LineTransform<A> complex, int length)
    implements LineTransform<A> {
  @Override
  public int batch() {
    return complex.batch();
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    Worker<A> worker = complex.worker(inverse, scratch, threads);
    A data = scratch.get(Slot.OUTPUT, type, Shapes.size(batch(), 2, length));
    Lines<A> whole = new Lines<>(data, batch(), 2, 1);
    A zero = type.allocate(1);
    int half = length / 2 + 1;
    return (in, out) -> {
      whole.moveTo(0, 2 * length, in.count);
      type.move(zero, 0, 0, data, 0, 2 * length * in.count);
      for (int line = 0; line < in.count; line++) {
        int at = whole.starts[line];
        if (inverse) {
          // The other half is this one's conjugate, which adds the same real parts again.
          type.moveRows(in.data, in.starts[line], in.step, 1, data, at, 2, half, 2);
          type.set(data, at + 1, 0);
          type.add(data, at + 2, 1, data, at + 2, 2 * half - 2);
        } else {
          type.moveRows(in.data, in.starts[line], in.step / 2, 1, data, at, 2, length, 1);
        }
      }
      worker.transform(whole, whole);
      for (int line = 0; line < in.count; line++) {
        type.moveRows(
            data,
            whole.starts[line],
            2,
            1,
            out.data,
            out.starts[line],
            inverse ? out.step / 2 : out.step,
            inverse ? length : half,
            inverse ? 1 : 2);
      }
    };
  }
}
