package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Gaps;
import io.faltung.Kernels;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows convolved with one kernel, by the library's plans, which every worker shares. */
final class Convolved extends Rows {
  /** A larger kernel may be transformed, which is too slow to do for every strip. */
  private static final int MOST_TERMS_TO_REPLAN = 130;

  private final Rows source;
  private final Taps taps;
  private final int[] axes;
  private final Edges edges;
  private final boolean skipGaps;
  private final double tolerance;

  /** The kernel's axis that lies along the rows, or −1. */
  private final int down;

  private final int overlap;
  private final Map<List<Integer>, Plan<Object>> plans = new HashMap<>();
  private final Object input = new Object();
  private final Object output = new Object();

  Convolved(Rows source, Taps taps, int[] axes, Edges edges, boolean skipGaps, double tolerance)
      throws IOException {
    super(shape(source, taps, axes, edges));
    this.source = source;
    this.taps = taps;
    this.axes = axes;
    this.edges = edges;
    this.skipGaps = skipGaps;
    this.tolerance = tolerance;
    down = StepContext.rowAxis(axes);
    overlap = down < 0 ? 0 : taps.shape()[down] - 1;
  }

  private static int[] shape(Rows source, Taps taps, int[] axes, Edges edges) throws IOException {
    int[] shape = source.shape();
    for (int i = 0; i < axes.length; i++) {
      if (edges.mode() == Mode.VALID && taps.shape()[i] > shape[axes[i]]) {
        throw new IOException(
            "--mode valid needs a kernel no larger than the data, but "
                + Arrays.toString(taps.shape())
                + " is larger than "
                + Arrays.toString(Arrays.stream(axes).map(axis -> source.shape()[axis]).toArray()));
      }
      shape[axes[i]] = length((double) edges.mode().length(shape[axes[i]], taps.shape()[i]));
    }
    return shape;
  }

  @Override
  public long reach() {
    return source.reach() + overlap;
  }

  @Override
  public double held(long count) {
    double padded = (double) (count + overlap) * source.width();
    // A long kernel's transform has blocks about as large as the strip; skipping gaps takes several
    // copies.
    return source.held(count + overlap)
        + padded * (skipGaps ? 7 : overlap > 1000 ? 2.5 : 1.1)
        + (source.reach() > 0 ? padded : 0);
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    if (size(count) == 0) {
      return;
    }
    long top = down < 0 ? first : (long) first + edges.start(overlap + 1) - overlap;
    Values in = buffers.values(input, source.size((long) count + overlap));
    extend(top, count + overlap, in, buffers);
    if (skipGaps && (Double.isNaN(edges.constant()) || in.hasNan())) {
      skip(in, top, count, buffers).copy(0, into, at, size(count));
    } else if (at == 0 && into.length() == size(count)) {
      plan(count, buffers).apply(in.array(), into.array());
    } else {
      Values out = buffers.values(output, size(count));
      plan(count, buffers).apply(in.array(), out.array());
      out.copy(0, into, at, out.length());
    }
  }

  /** Returns the convolution of a strip whose first output has this index along the rows. */
  @SuppressWarnings("unchecked") // It is given only the arrays of values of the same precision.
  private Convolution<Object> convolution(int start, int count, Buffers buffers) {
    int[] from = new int[axes.length];
    int[] lengths = new int[axes.length];
    for (int i = 0; i < axes.length; i++) {
      from[i] = i == down ? start : edges.start(taps.shape()[i]);
      lengths[i] = i == down ? count : shape()[axes[i]];
    }
    Convolution<?> plain = buffers.single ? Convolution.ofFloats() : Convolution.ofDoubles();
    return (Convolution<Object>)
        plain.axes(axes).window(from, lengths).boundary(edges.boundary()).threads(buffers.threads);
  }

  private synchronized Plan<Object> plan(int count, Buffers buffers) {
    List<Integer> key = List.of(count, buffers.threads, buffers.single ? 1 : 0);
    Plan<Object> plan = plans.get(key);
    if (plan == null) {
      plan = plan(convolution(overlap, count, buffers), source.with(0, count + overlap), buffers);
      plans.put(key, plan);
    }
    return plan;
  }

  private Plan<Object> plan(Convolution<Object> strip, int[] shape, Buffers buffers) {
    List<Object> factors = new ArrayList<>();
    for (double[] factor : taps.factors()) {
      factors.add(buffers.single ? Kernels.toFloats(factor) : factor);
    }
    Plan<Object> plan =
        taps.isSeparable()
            ? strip.separable(factors, shape)
            : strip.plan(Grid.of(factors.get(0), taps.shape()), shape);
    return plan.within(tolerance);
  }

  /** Each strip is a window on the whole source, with a plan of its own. */
  @Override
  public ByteStrips.@Nullable Reader rounded() {
    byte[] stored = source.bytes();
    boolean inRange = taps.staysInRange() && edges.constant() >= 0 && edges.constant() <= 255;
    if (stored == null || down < 0 || skipGaps || !inRange || taps.terms() > MOST_TERMS_TO_REPLAN) {
      return null;
    }
    return (first, count, into, buffers) ->
        plan(convolution(first + edges.start(overlap + 1), count, buffers), source.shape(), buffers)
            .on(SampleType.UNSIGNED_BYTE)
            .apply(stored, into);
  }

  /**
   * Rows of padding are not data, so with a zero boundary the strip is cut back to the real rows.
   */
  private Values skip(Values in, long top, int count, Buffers buffers) {
    boolean clipped = edges.boundary().equals(Boundary.ZERO);
    int before = clipped ? (int) Math.max(0, -top) : 0;
    int rows =
        (int) (clipped ? Math.min(count + overlap, source.rows() - top) : count + overlap) - before;
    Values real = new Values(in.single, source.size(rows));
    in.copy(source.size(before), real, 0, real.length());
    double[] all = taps.written().data();
    Grid<Object> kernel = Grid.of(in.single ? Kernels.toFloats(all) : all, taps.shape());
    return Values.of(
        Gaps.skip(
                convolution(overlap - before, count, buffers),
                Grid.of(real.array(), source.with(0, rows)),
                kernel)
            .values()
            .data());
  }

  /** Reads rows that may lie beyond the source's ends. */
  private void extend(long first, int count, Values into, Buffers buffers) throws IOException {
    int inside = (int) Math.max(0, Math.min(count, -first));
    int end = (int) Math.max(inside, Math.min(count, source.rows() - first));
    if (end > inside) {
      source.read((int) (first + inside), end - inside, into, source.size(inside), buffers);
    }
    pad(first, 0, inside, inside, end, into, buffers);
    pad(first, end, count, inside, end, into, buffers);
  }

  /** Fills the rows from one to another, out of those that have been read where it can. */
  private void pad(long first, int from, int to, int inside, int end, Values into, Buffers buffers)
      throws IOException {
    int width = source.width();
    int low = Integer.MAX_VALUE;
    int high = -1;
    for (int i = from; i < to; i++) {
      int row = edges.boundary().source(first + i, source.rows());
      low = Math.min(low, row);
      high = Math.max(high, row);
    }
    if (high < 0) {
      into.fill(from * width, (to - from) * width, edges.constant());
      return;
    }
    boolean held = low >= first + inside && high < first + end;
    Values edge = held ? into : new Values(into.single, source.size(high - low + 1L));
    if (!held) {
      source.read(low, high - low + 1, edge, 0, buffers);
    }
    for (int i = from; i < to; i++) {
      edge.copy(
          (int) (edges.boundary().source(first + i, source.rows()) - (held ? first : low)) * width,
          into,
          i * width,
          width);
    }
  }
}
