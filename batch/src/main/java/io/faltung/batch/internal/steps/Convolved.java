package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows convolved with one kernel, by the library's plans, which every worker shares. */
final class Convolved extends Rows {

  /**
   * Filling gaps takes this many copies of a strip. Most files have none, so no room is set aside,
   * and large strips take turns.
   */
  private static final int GAP_COPIES = 7;

  private static final Object ONE_AT_A_TIME = new Object();

  private final Rows source;
  private final StripKernel taps;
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

  Convolved(
      Rows source, StripKernel taps, int[] axes, Edges edges, boolean skipGaps, double tolerance)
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

  private static int[] shape(Rows source, StripKernel taps, int[] axes, Edges edges)
      throws IOException {
    int[] shape = taps.outputShape(source);
    for (int i = 0; i < axes.length; i++) {
      if (edges.mode() == Mode.VALID && taps.shape()[i] - 2 * edges.margin() > shape[axes[i]]) {
        throw new IOException(
            "--mode valid needs a kernel no larger than the data, but "
                + Arrays.toString(taps.shape())
                + " is larger than "
                + Arrays.toString(Arrays.stream(axes).map(axis -> source.shape()[axis]).toArray()));
      }
      shape[axes[i]] = length((double) edges.length(shape[axes[i]], taps.shape()[i]));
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
    // A long kernel's transform has blocks about as large as the strip.
    return source.held(count + overlap)
        + padded * (overlap > 1000 ? 2.5 : 1.1)
        + (source.reach() > 0 ? padded : 0);
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    if (size(count) == 0) {
      return;
    }
    long last = down < 0 ? first : (long) first + edges.start(down, overlap + 1);
    HeldRows held = HeldRows.of(last - overlap, last + count, source.rows(), edges.boundary());
    Values in = buffers.values(input, source.size(held.count()));
    held.read(source, in, buffers);
    Grid<Object> strip = Grid.of(in.array(), source.with(0, held.count()));
    int start = (int) (last - held.skipped());
    if (skipGaps && (Double.isNaN(edges.constant()) || in.hasNan())) {
      buffers.sawGaps = true;
      boolean large =
          (double) GAP_COPIES
                  * Double.BYTES
                  * in.length()
                  * Runtime.getRuntime().availableProcessors()
              > Runtime.getRuntime().maxMemory() / 5.0;
      synchronized (large ? ONE_AT_A_TIME : buffers) {
        taps.skipGaps(convolution(start, count, buffers), strip, in.single)
            .copy(0, into, at, size(count));
      }
      return;
    }
    boolean fillsIt = at == 0 && into.length() == size(count);
    Values out = fillsIt ? into : buffers.values(output, size(count));
    taps.apply(plan(strip.shape(), start, count, buffers), strip, out.array());
    if (!fillsIt) {
      out.copy(0, into, at, out.length());
    }
  }

  /** Returns the convolution of a strip whose first output has this index along the rows. */
  @SuppressWarnings("unchecked") // It is given only the arrays of values of the same precision.
  private Convolution<Object> convolution(int start, int count, Buffers buffers) {
    int[] from = new int[axes.length];
    int[] lengths = new int[axes.length];
    for (int i = 0; i < axes.length; i++) {
      from[i] = i == down ? start : edges.start(i, taps.shape()[i]);
      lengths[i] = i == down ? count : shape()[axes[i]];
    }
    Convolution<?> plain = buffers.single ? Convolution.ofFloats() : Convolution.ofDoubles();
    return (Convolution<Object>)
        plain.axes(axes).window(from, lengths).boundary(edges.boundary()).threads(buffers.threads);
  }

  private synchronized Plan<Object> plan(int[] strip, int start, int count, Buffers buffers) {
    List<Integer> key =
        List.of(strip[0], down < 0 ? 0 : start, count, buffers.threads, buffers.single ? 1 : 0);
    Plan<Object> plan = plans.get(key);
    if (plan == null) {
      plan = taps.plan(convolution(start, count, buffers), strip, buffers.single).within(tolerance);
      plans.put(key, plan);
    }
    return plan;
  }

  /** Each strip is a window on the whole source, with a plan of its own. */
  @Override
  public ByteStrips.@Nullable Reader rounded() {
    byte[] stored = source.bytes();
    boolean inRange = taps.suitsBytes() && edges.constant() >= 0 && edges.constant() <= 255;
    if (stored == null || down < 0 || skipGaps || !inRange) {
      return null;
    }
    return (first, count, into, buffers) ->
        taps.plan(
                convolution(first + edges.start(down, overlap + 1), count, buffers),
                source.shape(),
                true)
            .on(SampleType.UNSIGNED_BYTE)
            .apply(stored, into);
  }
}
