package io.faltung.fft.internal.dft;

import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.fft.internal.transform.SoftCache;
import io.faltung.simd.internal.Providers;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The transform of every line along one axis of a grid. Threads may share it.
 *
 * @param <A> doubles or floats
 */
public final class AxisTransform<A> {
  /** On fewer elements, vectors gain too little to be worth their warm-up. */
  private static final int FEWEST_FOR_VECTORS = 64;

  /** A panel of longer lines would leave the second-level cache. */
  private static final int LONGEST_IN_PANEL = 4096;

  /**
   * From this length on, a line as a matrix takes less time than one that has a panel to itself.
   */
  private static final int SHORTEST_AS_MATRIX = 64;

  /** The elements that make one more thread worth waking. */
  private static final int THREAD_SHARE = 1 << 16;

  private static final SoftCache<Key> PLANS = new SoftCache<>();

  private final LineTransform<A> transform;
  private final boolean real;
  private final int length;
  private final int lines;

  /** The elements between neighbours on the axis. */
  private final int stride;

  private enum Way {
    PANELS,
    BANDS,
    FOUR_STEP,
    CHIRP_IN_PANELS,
    CHIRP_IN_FOUR_STEPS,
    JTRANSFORMS
  }

  private record Key(RealStorage<?> type, int length, boolean real, Way way) {}

  /** Plans for a grid that is not empty. If it is real, the shape is that of the samples. */
  public AxisTransform(RealStorage<A> type, int[] shape, int axis, boolean real) {
    this.real = real;
    length = shape[axis];
    lines = Shapes.size(shape) / length;
    stride = Shapes.strides(shape)[axis];
    boolean pairs = real && length % 2 == 0;
    int n = pairs ? length / 2 : length;
    Way alone = way(type, n, lines);
    Way way = alone == Way.PANELS && !real && paysInBands(type) ? Way.BANDS : alone;
    transform =
        PLANS.get(
            new Key(type, length, real, way),
            plan -> true,
            () -> {
              LineTransform<A> complex =
                  switch (way) {
                    case PANELS -> new PanelTransform<>(type, n);
                    case BANDS -> new PanelBands<>(type, n);
                    case FOUR_STEP -> new FourStep<>(type, n);
                    case CHIRP_IN_PANELS ->
                        new Bluestein<>(
                            type, n, new PanelTransform<>(type, Bluestein.paddedLength(n)));
                    case CHIRP_IN_FOUR_STEPS ->
                        new Bluestein<>(type, n, new FourStep<>(type, Bluestein.paddedLength(n)));
                    case JTRANSFORMS -> new JTransformsLines<>(type, n);
                  };
              return pairs
                  ? new RealLines<>(type, complex, n)
                  : real ? new OddRealLines<>(type, complex, n) : complex;
            });
  }

  private static Way way(RealStorage<?> type, int n, int lines) {
    if ((long) n * lines < FEWEST_FOR_VECTORS || !PanelTransform.isAvailable(type)) {
      return Way.JTRANSFORMS;
    }
    if (!PanelTransform.serves(n)) {
      return way(type, Bluestein.paddedLength(n), lines) == Way.PANELS
          ? Way.CHIRP_IN_PANELS
          : Way.CHIRP_IN_FOUR_STEPS;
    }
    boolean fillsLanes = 2 * lines > Providers.lanes(type.bytes());
    boolean few =
        !fillsLanes
            && n >= SHORTEST_AS_MATRIX * lines
            && IntStream.rangeClosed(2, (int) Math.sqrt(n)).anyMatch(factor -> n % factor == 0);
    return few || n > LONGEST_IN_PANEL ? Way.FOUR_STEP : Way.PANELS;
  }

  /** Only whole bands gain, and only in a grid that is beyond the second-level cache. */
  private boolean paysInBands(RealStorage<A> type) {
    int panels = PanelBands.panels(type, length);
    return panels > 1
        && stride >= 4 * panels * Providers.lanes(type.bytes())
        && 2L * type.bytes() * length * lines > 1 << 20;
  }

  /** Tells whether this runs on our vector leaves. */
  public boolean usesVectors(RealStorage<A> type) {
    return way(type, real && length % 2 == 0 ? length / 2 : length, lines) != Way.JTRANSFORMS;
  }

  /** Transforms a grid into another, which may be the same one if both are complex. */
  public void run(A in, A out, boolean inverse, int threads) {
    run(in, null, out, inverse, threads);
  }

  /**
   * Tells whether real samples can be read where they lie: each line is a run, as it would be in a
   * grid.
   */
  public boolean reads(Layout samples) {
    return real
        && stride == 1
        && samples.strides()[samples.shape().length - 1] == 1
        && Shapes.width(samples.shape()) == length;
  }

  /** The same, from real samples in a layout that this {@link #reads}, unless that is null. */
  public void run(A in, @Nullable Layout layout, A out, boolean inverse, int threads) {
    int batch = transform.batch();
    int batches = Shapes.ceilDiv(lines, batch);
    int useful = (int) Math.max(1, Math.min(threads, (long) length * lines / THREAD_SHARE));
    Workers.share(
        batches,
        useful,
        scratch -> {
          LineTransform.Worker<A> worker =
              transform.worker(inverse, scratch, batches == 1 ? useful : 1);
          boolean realIn = real && !inverse;
          boolean realOut = real && inverse;
          Lines<A> from = new Lines<>(in, batch, 2 * stride, realIn ? stride : 1);
          Lines<A> to = new Lines<>(out, batch, 2 * stride, realOut ? stride : 1);
          return index -> {
            locate(from, index * batch, realIn);
            for (int i = 0; layout != null && i < from.count; i++) {
              from.starts[i] =
                  layout.offset()
                      + Shapes.rowOffset(index * batch + i, layout.shape(), layout.strides());
            }
            locate(to, index * batch, realOut);
            worker.transform(from, to);
          };
        });
  }

  private void locate(Lines<A> batch, int first, boolean holdsReals) {
    int elements = real && !holdsReals ? length / 2 + 1 : length;
    batch.count = Math.min(batch.starts.length, lines - first);
    int within = first % stride;
    for (int i = 0, start = first / stride * elements * stride + within; i < batch.count; i++) {
      batch.starts[i] = start * (holdsReals ? 1 : 2);
      within = within + 1 == stride ? 0 : within + 1;
      start += within == 0 ? (elements - 1) * stride + 1 : 1;
    }
  }
}
