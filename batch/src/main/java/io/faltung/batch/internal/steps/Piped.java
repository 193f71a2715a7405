package io.faltung.batch.internal.steps;

import io.faltung.BlockReader;
import io.faltung.Pipeline;
import io.faltung.SampleType;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.rows.Values;
import io.faltung.core.Grid;
import io.faltung.core.View;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rows that steps make of other rows, by one of the library's pipelines. Steps that follow one
 * another join the same pipeline, so no strip is held between them.
 */
final class Piped extends Rows {
  /**
   * A pipeline's tiles take up to about so many values under short kernels, and under long ones.
   */
  private static final int SMALL_TILES = 1 << 19;

  private static final int LARGE_TILES = 1 << 23;
  private static final int LONGEST_SHORT_KERNEL = 32;

  /** Beyond this overlap, a transform has blocks about as large as the strip. */
  private static final int LONG_TRANSFORMS = 1000;

  /** The buffers of the strip that a thread is reading; null on one that helps with another's. */
  private static final ThreadLocal<@Nullable Buffers> READING = new ThreadLocal<>();

  private final Rows source;

  /** Adds every step to a pipeline, of floats or of doubles. */
  private final UnaryOperator<Pipeline<Object>> steps;

  /** How many more rows of the source than of these a read involves, in rows of these. */
  private final double overlap;

  /** How many of these rows there are for each of the source's. */
  private final double zoom;

  private final boolean keepsBytes;
  private final Map<Boolean, Pipeline<Object>> pipelines = new ConcurrentHashMap<>();

  private Piped(
      Rows source,
      UnaryOperator<Pipeline<Object>> steps,
      double overlap,
      double zoom,
      boolean keepsBytes) {
    super(shapeAfter(source, steps));
    this.source = source;
    this.steps = steps;
    this.overlap = overlap;
    this.zoom = zoom;
    this.keepsBytes = keepsBytes;
  }

  /**
   * Returns rows after one more step.
   *
   * @param overlap how many more rows it reads than it gives
   * @param zoom how many rows it gives for each that it is given
   * @param keepsBytes whether it takes bytes to values that round to bytes, with no gap
   */
  static Rows after(
      Rows rows,
      UnaryOperator<Pipeline<Object>> step,
      double overlap,
      double zoom,
      boolean keepsBytes) {
    return rows instanceof Piped before
        ? new Piped(
            before.source,
            input -> step.apply(before.steps.apply(input)),
            (before.overlap + overlap) * zoom,
            before.zoom * zoom,
            before.keepsBytes && keepsBytes)
        : new Piped(rows, step, overlap * zoom, zoom, keepsBytes);
  }

  /** Building a pipeline reads nothing. */
  private static int[] shapeAfter(Rows source, UnaryOperator<Pipeline<Object>> steps) {
    return Arrays.stream(steps.apply(start(source, false)).shape())
        .mapToInt(length -> length((double) length))
        .toArray();
  }

  @SuppressWarnings("unchecked") // A pipeline is given only arrays of its own precision.
  private static Pipeline<Object> start(Rows source, boolean single) {
    byte[] stored = source.bytes();
    if (stored != null) {
      View<byte[]> view = View.of(Grid.of(stored, source.shape()));
      return (Pipeline<Object>)
          (Pipeline<?>)
              (single
                  ? Pipeline.ofFloats(view, SampleType.UNSIGNED_BYTE)
                  : Pipeline.ofDoubles(view, SampleType.UNSIGNED_BYTE));
    }
    long[] shape = Arrays.stream(source.shape()).asLongStream().toArray();
    return (Pipeline<Object>)
        (Pipeline<?>)
            (single
                ? Pipeline.ofFloats(shape, new BoxReader<>(source))
                : Pipeline.ofDoubles(shape, new BoxReader<>(source)));
  }

  /** Gives a pipeline boxes of rows. Mostly it asks for whole ones. */
  private record BoxReader<A>(Rows source) implements BlockReader<A> {
    @Override
    public boolean isThreadSafe() {
      return true;
    }

    @Override
    public void read(long[] from, int[] shape, A into) throws IOException {
      Values box = Values.of(Objects.requireNonNull(into));
      Buffers buffers =
          Objects.requireNonNullElseGet(READING.get(), () -> new Buffers(box.single, 1));
      int size = box.length() / shape[0];
      if (size == source.width()) {
        source.read((int) from[0], shape[0], box, 0, buffers);
        return;
      }
      int[] corner = Arrays.stream(from).mapToInt(Math::toIntExact).toArray();
      corner[0] = 0;
      int[] part = shape.clone();
      for (int done = 0, atOnce = Strips.rowsAtOnce(source, 1); done < shape[0]; done += atOnce) {
        part[0] = Math.min(atOnce, shape[0] - done);
        Values whole = buffers.values(this, source.size(part[0]));
        source.read((int) from[0] + done, part[0], whole, 0, buffers);
        Values.of(
                View.of(Grid.of(whole.array(), source.with(0, part[0])))
                    .region(corner, part)
                    .toGrid()
                    .data())
            .copy(0, box, done * size, part[0] * size);
      }
    }
  }

  private Pipeline<Object> pipeline(Buffers buffers) {
    return pipelines
        .computeIfAbsent(buffers.single, single -> steps.apply(start(source, single)))
        .threads(buffers.threads);
  }

  private long[] corner(int first) {
    long[] corner = new long[shape().length];
    corner[0] = first;
    return corner;
  }

  @Override
  public long reach() {
    return (long) Math.ceil(source.reach() * zoom + overlap);
  }

  @Override
  public double held(long count) {
    double rows = Math.min(source.rows(), (count + overlap) / zoom);
    // A pipeline fetches a strip's samples in parts if they are many beside its outputs.
    double samples = Math.min(rows * source.width(), Math.max(LARGE_TILES, 4.0 * count * width()));
    double tiles =
        Math.min(2 * samples, overlap > LONGEST_SHORT_KERNEL ? LARGE_TILES : SMALL_TILES);
    return source.held((long) (samples / Math.max(1, source.width())))
        + (source.bytes() == null ? samples : 0)
        + Math.max(tiles, overlap > LONG_TRANSFORMS ? 1.5 * (count + overlap) * source.width() : 0);
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    if (size(count) == 0) {
      return;
    }
    boolean direct = into.single == buffers.single;
    Values out = direct ? into : buffers.values(this, size(count));
    int[] shape = with(0, count);
    long[] strides = new long[shape.length];
    for (int axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
      strides[axis] = stride;
    }
    run(
        buffers,
        pipeline ->
            pipeline.into(corner(first), View.of(out.array(), direct ? at : 0, shape, strides)));
    if (!direct) {
      out.copy(0, into, at, size(count));
    }
  }

  @Override
  public ByteStrips.@Nullable Reader rounded() {
    return source.bytes() == null || !keepsBytes
        ? null
        : (first, count, into, buffers) ->
            run(
                buffers,
                pipeline ->
                    pipeline.into(
                        corner(first),
                        View.of(Grid.of(into, with(0, count))),
                        SampleType.UNSIGNED_BYTE));
  }

  private void run(Buffers buffers, Consumer<Pipeline<Object>> strip) throws IOException {
    Buffers outer = READING.get();
    READING.set(buffers);
    try {
      strip.accept(pipeline(buffers));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } finally {
      READING.set(outer);
    }
  }
}
