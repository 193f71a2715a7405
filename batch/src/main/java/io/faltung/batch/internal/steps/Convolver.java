package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Gaps;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Convolves planes with one kernel. Its plans and buffers serve every channel of a file, in turn.
 */
final class Convolver {
  private final Grid<double[]> kernel;
  private final Chain chain;
  private @Nullable Prepared last;

  private record Prepared(
      int[] shape,
      Convolution<double[]> convolution,
      Plan<double[]> plan,
      double[] in,
      double[] out) {}

  Convolver(Grid<double[]> kernel, Chain chain) {
    this.kernel = kernel;
    this.chain = chain;
  }

  Plane apply(Plane source) throws IOException {
    int[] n = source.shape();
    int[] m = kernel.shape();
    int[] start = new int[n.length];
    int[] shape = new int[n.length];
    for (int axis = 0; axis < n.length; axis++) {
      if (chain.mode == Mode.VALID && m[axis] > n[axis]) {
        throw new IOException(
            "--mode valid needs a kernel no larger than the data, but "
                + Arrays.toString(m)
                + " is larger than "
                + Arrays.toString(n));
      }
      start[axis] = start(m[axis]);
      shape[axis] =
          chain.mode == Mode.SAME || n[axis] == 0
              ? n[axis]
              : Math.addExact(n[axis], m[axis] - 1 - 2 * start[axis]);
    }
    int overlap = m[0] - 1;
    return new Plane(shape, source.shift() + start[0] - overlap / 2, source.reach() + overlap) {
      @Override
      public void read(int first, int count, double[] into, int at) throws IOException {
        if (count == 0 || width() == 0) {
          return;
        }
        // A strip that is a little short reuses the last plan, and its extra rows are thrown away.
        Prepared p = last;
        if (p == null || p.shape[0] < count + overlap || p.shape[0] > 2L * count + overlap) {
          int[] from = start.clone();
          from[0] = overlap;
          Convolution<double[]> strip =
              Convolution.ofDoubles()
                  .boundary(chain.boundary)
                  .threads(chain.threads)
                  .window(from, withRows(count));
          int[] padded = source.withRows(count + overlap);
          p =
              new Prepared(
                  padded,
                  strip,
                  strip.plan(kernel, padded),
                  new double[source.size(padded[0])],
                  new double[size(count)]);
          last = p;
        }
        int filled = (count + overlap) * source.width();
        extend(source, (long) first + start[0] - overlap, count + overlap, p.in);
        Arrays.fill(p.in, filled, p.in.length, 0);
        if (chain.skipNan) {
          System.arraycopy(
              skipGaps(p, source, (long) first + start[0] - overlap, count + overlap),
              0,
              into,
              at,
              count * width());
        } else if (at == 0 && into.length == p.out.length) {
          p.plan.apply(p.in, into);
        } else {
          p.plan.apply(p.in, p.out);
          System.arraycopy(p.out, 0, into, at, count * width());
        }
      }
    };
  }

  /** Returns the first output's index in the full result. */
  private int start(int taps) {
    return chain.mode == Mode.FULL ? 0 : chain.mode == Mode.SAME ? (taps - 1) / 2 : taps - 1;
  }

  /**
   * Rows of padding are not data, so with a zero boundary the strip is cut back to the real rows.
   */
  private double[] skipGaps(Prepared p, Plane source, long first, int count) {
    int before = chain.boundary.equals(Boundary.ZERO) ? (int) Math.max(0, -first) : 0;
    int rows =
        (chain.boundary.equals(Boundary.ZERO)
                ? (int) Math.min(count, source.rows() - first)
                : count)
            - before;
    int[] m = kernel.shape();
    int[] from = Arrays.stream(m).map(this::start).toArray();
    from[0] = m[0] - 1 - before;
    int[] shape = p.plan.outputShape();
    shape[0] = count - m[0] + 1;
    double[] real =
        Arrays.copyOfRange(p.in, before * source.width(), (before + rows) * source.width());
    return Gaps.skip(
            p.convolution.window(from, shape), Grid.of(real, source.withRows(rows)), kernel)
        .values()
        .data();
  }

  /** Reads rows that may lie beyond the source's ends. */
  private void extend(Plane source, long first, int count, double[] into) throws IOException {
    int width = source.width();
    int[] rows = new int[count];
    int low = Integer.MAX_VALUE;
    int high = -1;
    int inside = (int) Math.max(0, Math.min(count, -first));
    int end = (int) Math.max(inside, Math.min(count, source.rows() - first));
    if (end > inside) {
      source.read((int) (first + inside), end - inside, into, inside * width);
    }
    for (int side = 0; side < 2; side++, low = Integer.MAX_VALUE, high = -1) {
      int from = side == 0 ? 0 : end;
      int to = side == 0 ? inside : count;
      for (int i = from; i < to; i++) {
        rows[i] = chain.boundary.source(first + i, source.rows());
        low = Math.min(low, rows[i]);
        high = Math.max(high, rows[i]);
      }
      if (high < 0) {
        Arrays.fill(
            into,
            from * width,
            to * width,
            chain.boundary.value() instanceof Number constant ? constant.doubleValue() : 0);
        continue;
      }
      boolean held = low >= first + inside && high < first + end;
      double[] edge = held ? into : new double[source.size(high - low + 1L)];
      if (!held) {
        source.read(low, high - low + 1, edge, 0);
      }
      for (int i = from; i < to; i++) {
        System.arraycopy(
            edge, (int) (rows[i] - (held ? first : low)) * width, into, i * width, width);
      }
    }
  }
}
