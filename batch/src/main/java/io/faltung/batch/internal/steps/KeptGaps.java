package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import java.io.IOException;
import java.util.Arrays;

/**
 * A step's rows with gaps exactly where its input has them, as {@link io.faltung.Gaps#keep} gives.
 */
final class KeptGaps extends Rows {
  private final Rows source;
  private final Rows filtered;
  private final double zoom;
  private final double tapSum;
  private final double firstRow;

  /** For each value of a row, the place in the source's row that it lies over, or −1. */
  private final int[] beneath;

  private final Object buffer = new Object();

  KeptGaps(Rows source, Rows filtered, Step.Prepared step, StepContext context) {
    super(filtered.shape());
    this.source = source;
    this.filtered = filtered;
    zoom = step.zoom();
    tapSum = step.tapSum();
    int[] from = source.shape();
    int[] to = shape();
    double[] shift = new double[to.length];
    for (int i = 0; i < context.axes().length; i++) {
      shift[context.axes()[i]] = step.shift(i);
    }
    firstRow = shift[0];
    beneath = new int[width()];
    Arrays.setAll(
        beneath,
        index -> {
          int place = 0;
          for (int axis = to.length - 1, rest = index, stride = 1;
              axis > 0;
              rest /= to[axis], stride *= from[axis--]) {
            int along = rest % to[axis] + (int) Math.ceil(shift[axis]);
            // A response may make several channels of one.
            along %= shift[axis] == 0 ? from[axis] : Integer.MAX_VALUE;
            if (along < 0 || along >= from[axis]) {
              return -1;
            }
            place += along * stride;
          }
          return place;
        });
  }

  @Override
  public long reach() {
    return filtered.reach();
  }

  @Override
  public double held(long count) {
    return filtered.held(count);
  }

  private long rowBeneath(int row) {
    return Math.round(firstRow + row / zoom);
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    boolean sawGaps = buffers.sawGaps;
    buffers.sawGaps = false;
    filtered.read(first, count, into, at, buffers);
    if (buffers.sawGaps) {
      putBack(first, count, into, at, buffers);
    }
    buffers.sawGaps |= sawGaps;
  }

  private void putBack(int first, int count, Values into, int at, Buffers buffers)
      throws IOException {
    int top = (int) Math.max(0, rowBeneath(first));
    int end = (int) Math.min(source.rows(), rowBeneath(first + count - 1) + 1);
    if (end <= top) {
      return;
    }
    Values stored = buffers.values(buffer, source.size(end - top));
    source.read(top, end - top, stored, 0, buffers);
    for (int y = 0; y < count; y++) {
      long row = rowBeneath(first + y);
      if (row < top || row >= end) {
        continue;
      }
      for (int x = 0, start = source.size(row - top), to = at + size(y);
          x < beneath.length;
          x++, to++) {
        if (beneath[x] >= 0
            && (Double.isNaN(stored.get(start + beneath[x])) || Double.isNaN(into.get(to)))) {
          // A gap gives NaN. A sample whose whole window is gaps stands for each of them.
          into.set(to, tapSum * stored.get(start + beneath[x]));
        }
      }
    }
  }
}
