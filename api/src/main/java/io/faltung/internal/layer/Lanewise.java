package io.faltung.internal.layer;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Epilogue;
import io.faltung.simd.internal.LayerLeaves;
import io.faltung.simd.internal.LayerLeaves.Pixels;
import io.faltung.simd.internal.Providers;
import org.jspecify.annotations.Nullable;

/** Sets of weights that each multiply some vectors of every pixel in a window, lane by lane. */
final class Lanewise<A> {
  /** Where each term's vector lies in a window. */
  final int[] offsets;

  private final LayerLeaves<A> leaves;
  private final int apart;
  private final int chain;
  private final int setSize;
  private final A weights;

  /** Writes one vector of weights. */
  @FunctionalInterface
  interface Filler<A> {
    void fill(int set, int tap, int vector, A weights, int to);
  }

  /**
   * Prepares sets whose bias is zero.
   *
   * @param strides the layout of the samples
   * @param vectors how many of each pixel's are read
   */
  Lanewise(
      RealStorage<A> type, Geometry g, int[] strides, int vectors, int sets, Filler<A> filler) {
    leaves = Providers.chosen().layer(type);
    int lanes = leaves.lanes();
    int width = g.kernel()[g.rank() - 2];
    int[] taps = Shapes.offsets(g.kernel(), strides);
    apart = strides[g.rank() - 2];
    chain = width == 3 || width == 5 ? width : 1;
    offsets = new int[taps.length * vectors];
    setSize = (1 + offsets.length) * lanes;
    weights = type.allocate(Shapes.size(sets, setSize));
    for (int term = 0; term < offsets.length; term++) {
      // The taps of a row follow one another, so that they form a chain.
      int tap = term / (width * vectors) * width + term % width;
      int vector = term / width % vectors;
      offsets[term] = taps[tap] + vector * lanes;
      for (int set = 0; set < sets; set++) {
        filler.fill(
            set, taps.length - 1 - tap, vector, weights, set * setSize + (1 + term) * lanes);
      }
    }
  }

  /** Returns the time of one term. */
  static double nanos(Geometry g) {
    int width = g.kernel()[g.rank() - 2];
    return Cost.LOAD.nanos() / (!g.strided() && (width == 3 || width == 5) ? 1.5 : 1);
  }

  /** Gives a set a vector of an epilogue's bias. */
  void setBias(int set, Epilogue<A> epilogue, int firstChannel) {
    epilogue.type().move(epilogue.bias(), firstChannel, 1, weights, set * setSize, leaves.lanes());
  }

  /** Computes one vector for each pixel of a register block. */
  void sum(
      int set,
      Pixels<A> pixels,
      int first,
      int inShift,
      int outShift,
      LayerLeaves.@Nullable Clamp clamp) {
    int[] corners = pixels.corners();
    boolean neighbours = true;
    for (int pixel = first + 1; pixel < first + LayerLeaves.PIXELS; pixel++) {
      neighbours &= corners[pixel] - corners[pixel - 1] == apart;
    }
    leaves.lanewise(
        neighbours ? chain : 1,
        pixels,
        first,
        inShift,
        apart,
        weights,
        set * setSize,
        outShift,
        clamp);
  }
}
