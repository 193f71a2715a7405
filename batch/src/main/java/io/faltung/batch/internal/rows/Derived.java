package io.faltung.batch.internal.rows;

import java.io.IOException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;

/** Rows each of which is made from the same row of others. */
public abstract class Derived extends Rows {
  private final Rows[] sources;

  /** Creates rows of a shape that read these. */
  protected Derived(int[] shape, Rows... sources) {
    super(shape);
    this.sources = sources;
  }

  @Override
  public long reach() {
    long reach = 0;
    for (Rows source : sources) {
      reach = Math.max(reach, source.reach());
    }
    return reach;
  }

  @Override
  public double held(long count) {
    double held = 0;
    for (Rows source : sources) {
      held += source.held(count) + (double) count * source.width();
    }
    return held;
  }

  /** Reads rows of a source into a buffer that lasts until they are next read so. */
  protected static Values fetch(Rows source, int first, int count, Buffers buffers)
      throws IOException {
    Values values = buffers.values(source, source.size(count));
    source.read(first, count, values, 0, buffers);
    return values;
  }

  /** Returns rows with a function applied to every value. */
  public static Rows map(Rows source, DoubleUnaryOperator function) {
    return mapPixels(
        source, 1, (values, at) -> values.set(at, function.applyAsDouble(values.get(at))));
  }

  /** Returns rows in which each group of so many values is changed where it lies. */
  public static Rows mapPixels(Rows source, int bands, ObjIntConsumer<Values> change) {
    return new Derived(source.shape(), source) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        source.read(first, count, into, at, buffers);
        for (int i = at, end = at + size(count); i < end; i += bands) {
          change.accept(into, i);
        }
      }

      @Override
      public double held(long count) {
        return source.held(count);
      }
    };
  }

  /** Makes one pixel from another. */
  @FunctionalInterface
  public interface Pixel {
    /** Sets the bands at {@code to} from those at {@code from}. */
    void convert(Values in, int from, Values out, int to);
  }

  /** Returns rows with another number of bands on the last axis. */
  public static Rows convert(Rows source, int bands, Pixel pixel) {
    return new Derived(source.with(-1, bands), source) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        Values in = fetch(source, first, count, buffers);
        for (int from = 0, to = at, step = source.last();
            from < in.length();
            from += step, to += bands) {
          pixel.convert(in, from, into, to);
        }
      }
    };
  }

  /** Returns some of the bands on the last axis. */
  public static Rows bands(Rows source, int... bands) {
    return convert(
        source,
        bands.length,
        (in, from, out, to) -> {
          for (int band = 0; band < bands.length; band++) {
            out.set(to + band, in.get(from + bands[band]));
          }
        });
  }

  /** Returns the same values in another shape with as many rows. */
  public static Rows reshaped(Rows source, int... shape) {
    return new Derived(shape, source) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        source.read(first, count, into, at, buffers);
      }

      @Override
      public double held(long count) {
        return source.held(count);
      }
    };
  }
}
