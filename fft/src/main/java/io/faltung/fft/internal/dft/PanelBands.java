package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.PanelLeaves;
import io.faltung.simd.internal.Providers;

/**
 * Transforms the columns of a large grid in bands of several panels. One panel takes a single cache
 * line from each row, which memory serves far more slowly than a run of them.
 *
 * @param <A> doubles or floats
 */
final class PanelBands<A> implements LineTransform<A> {
  /** The bytes of a band: about as many as a second-level cache holds. */
  private static final int BAND_BYTES = 600_000;

  private static final int MOST_PANELS = 8;

  private final RealStorage<A> type;
  private final PanelLeaves<A> leaves;
  private final PanelTransform<A> single;
  private final int length;
  private final int panels;

  PanelBands(RealStorage<A> type, int length) {
    this.type = type;
    this.length = length;
    leaves = Providers.chosen().panel(type);
    single = new PanelTransform<>(type, length);
    panels = panels(type, length);
  }

  /** Returns how many panels a band of columns of this length has. */
  static int panels(RealStorage<?> type, int length) {
    return Math.min(
        MOST_PANELS, BAND_BYTES / (2 * type.bytes() * Providers.lanes(type.bytes())) / length);
  }

  @Override
  public int batch() {
    return panels * leaves.lanes();
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    int lanes = leaves.lanes();
    Worker<A> one = single.worker(inverse, scratch, threads);
    int size = Panel.size(length, lanes);
    A band = scratch.get(Slot.SWEEP, type, (panels + 1) * size + lanes);
    int first = Alignment.of(Providers.chosen().scan(type), band, size, 16.0 * size) + size;
    return (in, out) -> {
      if (!in.areSideBySide() || !out.areSideBySide()) {
        for (int line = 0; line < in.count; line += lanes) {
          one.transform(in.part(line, lanes), out.part(line, lanes));
        }
        return;
      }
      for (int k = 0; k < length; k++) {
        leaves.transposePairs(
            in.data,
            in.starts[0] + k * in.step,
            2 * lanes,
            band,
            first + 2 * lanes * k,
            size,
            panels);
      }
      // Each panel ends where it was, or all move down into the room before them.
      int moved = single.changesPlace() ? size : 0;
      for (int at = first; at < first + panels * size; at += size) {
        single.transform(band, at, moved == 0 ? first - size : at - size, inverse);
      }
      for (int k = 0; k < length; k++) {
        leaves.transposePairs(
            band,
            first - moved + 2 * lanes * k,
            size,
            out.data,
            out.starts[0] + k * out.step,
            2 * lanes,
            panels);
      }
    };
  }
}
