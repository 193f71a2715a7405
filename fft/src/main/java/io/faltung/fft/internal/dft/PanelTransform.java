package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.PanelLeaves;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.List;

/**
 * Transforms as many lines at once as a vector has lanes, by Stockham's mixed-radix passes.
 *
 * @param <A> doubles or floats
 */
final class PanelTransform<A> implements LineTransform<A> {
  /**
   * A radix takes time in proportion to itself. Beyond this prime, a chirp transform is quicker.
   */
  private static final int LARGEST_RADIX = 127;

  private final RealStorage<A> type;
  private final PanelLeaves<A> leaves;
  private final int length;
  private final List<PanelLeaves.Pass<A>> passes = new ArrayList<>();

  PanelTransform(RealStorage<A> type, int length) {
    this.type = type;
    this.length = length;
    leaves = Providers.chosen().panel(type);
    A roots = type.narrowed(Twiddles.phases(length, k -> -(double) k / length));
    for (int span = 1, radix; span < length; span *= radix) {
      radix = length / span % 4 == 0 ? 4 : leastFactor(length / span);
      passes.add(new PanelLeaves.Pass<>(length, radix, span, roots, turns(radix)));
    }
  }

  private A turns(int radix) {
    int half = radix / 2;
    return type.narrowed(
        Twiddles.phases(
            half * half,
            i -> (double) ((Math.floorDiv(i, half) + 1) * (i % half + 1) % radix) / radix));
  }

  private static int leastFactor(int n) {
    int factor = 2;
    while (factor <= LARGEST_RADIX && n % factor != 0) {
      factor++;
    }
    return factor;
  }

  /** Tells whether a length has only small factors. */
  static boolean serves(int length) {
    int rest = length;
    while (rest > 1 && leastFactor(rest) <= LARGEST_RADIX) {
      rest /= leastFactor(rest);
    }
    return rest == 1;
  }

  /** Tells whether there are vectors of this type, and they can be transposed. */
  static boolean isAvailable(RealStorage<?> type) {
    int lanes = Providers.lanes(type.bytes());
    return lanes >= 4 && lanes <= 16 && Providers.hasMasks(lanes);
  }

  @Override
  public int batch() {
    return leaves.lanes();
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    Panel<A> panel = panel(scratch);
    return (in, out) -> {
      panel.load(in, length);
      transform(panel, inverse);
      panel.store(out, length);
    };
  }

  Panel<A> panel(Scratch scratch) {
    return new Panel<>(type, leaves, length, scratch);
  }

  /** Transforms the lines that a panel holds. */
  void transform(Panel<A> panel, boolean inverse) {
    transform(panel.data, panel.at, panel.spare, inverse);
    if (changesPlace()) {
      panel.turnOver();
    }
  }

  /** Tells whether a transform ends in the spare room, and not where it began. */
  boolean changesPlace() {
    return passes.size() % 2 == 1;
  }

  /** Transforms the panel that starts at one place of an array, with spare room at another. */
  void transform(A data, int at, int spare, boolean inverse) {
    for (int i = 0; i < passes.size(); i++) {
      boolean back = i % 2 == 1;
      leaves.butterflies(
          passes.get(i), data, back ? spare : at, back ? at : spare, inverse ? leaves.lanes() : 0);
    }
    if (inverse) {
      leaves.scale(data, changesPlace() ? spare : at, 2 * length * leaves.lanes(), 1.0 / length);
    }
  }
}
