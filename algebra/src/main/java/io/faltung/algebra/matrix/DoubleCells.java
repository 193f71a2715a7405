package io.faltung.algebra.matrix;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Doubles, multiplied by the convolution leaves: a row of the left matrix is a list of taps, and
 * each tap's offset picks a row of a packed panel of the right.
 */
final class DoubleCells extends Cells<Double> {
  /** The rows of a panel, which then fits the first-level cache. */
  private static final int DEPTH = 64;

  private static final int BAND = 64;

  private final Arithmetic arithmetic;
  private final double[] values;

  DoubleCells(Arithmetic arithmetic, int rows, int columns) {
    super(arithmetic.semiring(), rows, columns, 0);
    this.arithmetic = arithmetic;
    values = new double[Shapes.size(rows, columns)];
    Arrays.fill(values, s.zero());
  }

  @Override
  Double get(int row, int column) {
    return values[row * columns + column];
  }

  @Override
  void set(int row, int column, Double value) {
    values[row * columns + column] = value;
  }

  @Override
  void copy(
      Cells<Double> from, int fromRow, int fromColumn, int row, int column, int height, int width) {
    for (int i = 0; i < height; i++) {
      System.arraycopy(
          ((DoubleCells) from).values,
          (fromRow + i) * from.columns + fromColumn,
          values,
          (row + i) * columns + column,
          width);
    }
  }

  double[] range() {
    double[] range = new double[2];
    if (values.length == 0) {
      return range;
    }
    Providers.forScanOf(values.length)
        .scan(DoubleStorage.INSTANCE)
        .range(values, 0, values.length, range);
    return range;
  }

  @Override
  void addProduct(Cells<Double> left, Cells<Double> right, int threads) {
    DoubleCells a = (DoubleCells) left;
    DoubleCells b = (DoubleCells) right;
    if (values.length == 0 || a.columns == 0) {
      return;
    }
    boolean sums = arithmetic == Arithmetic.SUM_PRODUCT;
    // A zero can be passed over, unless it would turn an infinity into NaN.
    boolean skips = !sums || Arrays.stream(b.range()).allMatch(Double::isFinite);
    boolean nan =
        !sums
            && Stream.of(a, b, this)
                .flatMapToDouble(m -> Arrays.stream(m.range()))
                .anyMatch(Double::isNaN);
    SumProductLeaves<double[]> leaves = Providers.chosen().sumProduct(DoubleStorage.INSTANCE);
    BlockLeaf<double[]> leaf =
        sums
            ? leaves.block(1, SumProductLeaves.ALONG)
            : Providers.chosen().tropical(DoubleStorage.INSTANCE).block(arithmetic, nan);
    int width = BlockLeaf.VECTORS * leaves.lanes();
    int panels = Shapes.ceilDiv(columns, width);
    double[] packed = new double[Shapes.size(panels, b.rows, width)];
    for (int k = 0; k < b.rows; k++) {
      for (int panel = 0; panel < panels; panel++) {
        System.arraycopy(
            b.values,
            k * columns + panel * width,
            packed,
            (panel * b.rows + k) * width,
            Math.min(width, columns - panel * width));
      }
    }
    Workers.share(
        Shapes.ceilDiv(rows, BAND),
        (double) values.length * a.columns > 4e6 ? threads : 1,
        scratch -> new Band(a, packed, leaf, leaves.lanes(), skips)::run);
  }

  /** One worker's rows. */
  private final class Band {
    private final DoubleCells a;
    private final double[] packed;
    private final BlockLeaf<double[]> leaf;
    private final int lanes;
    private final int width;
    private final boolean skips;
    private final int[] offsets;
    private final double[] weights;
    private final int[] ends = new int[BAND + 1];
    private final double[] edge;

    Band(DoubleCells a, double[] packed, BlockLeaf<double[]> leaf, int lanes, boolean skips) {
      this.a = a;
      this.packed = packed;
      this.leaf = leaf;
      this.lanes = lanes;
      this.skips = skips;
      width = BlockLeaf.VECTORS * lanes;
      offsets = new int[Math.min(BAND, rows) * Math.min(DEPTH, a.columns)];
      weights = new double[offsets.length];
      edge = new double[width];
    }

    void run(int band) {
      int first = band * BAND;
      int count = Math.min(BAND, rows - first);
      for (int depth = 0; depth < a.columns; depth += DEPTH) {
        gather(first, count, depth);
        for (int column = 0; column < columns; column += width) {
          multiply(first, count, column);
        }
      }
    }

    private void gather(int first, int count, int depth) {
      double zero = s.zero();
      for (int i = 0, next = 0; i < count; ends[++i] = next) {
        for (int k = depth; k < Math.min(a.columns, depth + DEPTH); k++) {
          weights[next] = a.values[(first + i) * a.columns + k];
          offsets[next] = k * width;
          next += skips && weights[next] == zero ? 0 : 1;
        }
      }
    }

    private void multiply(int first, int count, int column) {
      int kept = Math.min(width, columns - column);
      // A leaf writes a whole block, so a short last panel is computed aside.
      boolean aside = kept < width;
      for (int i = 0; i < count; i++) {
        int at = (first + i) * columns + column;
        if (aside) {
          System.arraycopy(values, at, edge, 0, kept);
        }
        leaf.accumulate(
            packed,
            column * a.columns,
            lanes,
            offsets,
            weights,
            ends[i],
            ends[i + 1],
            aside ? edge : values,
            aside ? 0 : at,
            lanes,
            true);
        if (aside) {
          System.arraycopy(edge, 0, values, at, kept);
        }
      }
    }
  }
}
