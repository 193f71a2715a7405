package io.faltung.fft.internal.dft;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.fft.internal.transform.Twiddles;
import io.faltung.simd.internal.PanelLeaves;
import io.faltung.simd.internal.Providers;

/**
 * Transforms one long line as a matrix: down its columns, times twiddles, and along its rows into
 * the columns of the result. Both steps have lines enough to fill panels.
 *
 * @param <A> doubles or floats
 */
final class FourStep<A> implements LineTransform<A> {
  private final RealStorage<A> type;
  private final PanelLeaves<A> leaves;
  private final int height;
  private final int width;
  private final PanelTransform<A> columns;
  private final PanelTransform<A> rows;

  /** A twiddle is the product of one for its lane and one for its panel's first column. */
  private final A laneTwiddles;

  private final A panelTwiddles;

  FourStep(RealStorage<A> type, int length) {
    this.type = type;
    leaves = Providers.chosen().panel(type);
    int lanes = leaves.lanes();
    height = height(length, lanes);
    width = length / height;
    columns = new PanelTransform<>(type, height);
    rows = new PanelTransform<>(type, width);
    double[] pairs =
        Twiddles.phases(
            height * lanes,
            j -> -(double) (Panel.lineOf(j % lanes, lanes) * Math.floorDiv(j, lanes)) / length);
    laneTwiddles = type.allocate(pairs.length);
    for (int row = 0; row < 2 * height; row++) {
      type.narrow(pairs, row / 2 * 2 * lanes + row % 2, 2, laneTwiddles, row * lanes, lanes);
    }
    panelTwiddles =
        type.narrowed(
            Twiddles.phases(
                Shapes.ceilDiv(width, lanes) * height,
                j -> -(double) (j % height) * lanes * Math.floorDiv(j, height) / length));
  }

  /** Returns the factor nearest the square root, or one that fills its panels better. */
  private static int height(int length, int lanes) {
    int best = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int height = 1; height <= length / height; height++) {
      int width = length / height;
      double ragged =
          (height % lanes == 0 ? 0 : (double) lanes / height)
              + (width % lanes == 0 ? 0 : (double) lanes / width);
      double cost = ragged + 0.01 * width / height;
      if (length % height == 0 && cost < least) {
        least = cost;
        best = height;
      }
    }
    return best;
  }

  @Override
  public int batch() {
    return 1;
  }

  @Override
  public Worker<A> worker(boolean inverse, Scratch scratch, int threads) {
    // Rows a little more than a power of two apart fall into different cache sets.
    int pitch = 2 * width + leaves.lanes();
    A matrix = scratch.get(Slot.SPECTRA, type, Shapes.size(height, pitch));
    return (in, out) -> {
      transformColumns(in, matrix, pitch, inverse, threads);
      transformRows(matrix, pitch, out, inverse, threads);
    };
  }

  private void transformColumns(Lines<A> line, A matrix, int pitch, boolean inverse, int threads) {
    int lanes = leaves.lanes();
    Workers.share(
        Shapes.ceilDiv(width, lanes),
        threads,
        scratch -> {
          Panel<A> panel = columns.panel(scratch);
          Lines<A> in = new Lines<>(line.data, lanes, width * line.step, line.imaginary);
          Lines<A> out = new Lines<>(matrix, lanes, pitch, 1);
          return index -> {
            int first = index * lanes;
            in.moveTo(
                line.starts[0] + first * line.step, line.step, Math.min(lanes, width - first));
            out.moveTo(2 * first, 2, in.count);
            panel.load(in, height);
            columns.transform(panel, inverse);
            leaves.twiddle(
                panel.data,
                panel.at,
                inverse ? lanes : 0,
                height,
                laneTwiddles,
                panelTwiddles,
                2 * index * height);
            panel.store(out, height);
          };
        });
  }

  private void transformRows(A matrix, int pitch, Lines<A> line, boolean inverse, int threads) {
    int lanes = leaves.lanes();
    Workers.share(
        Shapes.ceilDiv(height, lanes),
        threads,
        scratch -> {
          Worker<A> worker = rows.worker(inverse, scratch, 1);
          Lines<A> in = new Lines<>(matrix, lanes, 2, 1);
          Lines<A> out = new Lines<>(line.data, lanes, height * line.step, line.imaginary);
          return index -> {
            int first = index * lanes;
            in.moveTo(first * pitch, pitch, Math.min(lanes, height - first));
            out.moveTo(line.starts[0] + first * line.step, line.step, in.count);
            worker.transform(in, out);
          };
        });
  }
}
