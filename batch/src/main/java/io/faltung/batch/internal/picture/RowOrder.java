package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;

/**
 * FITS has its bottom row first, and other pictures their top row. Arrays and volumes have no top,
 * and keep the order.
 */
final class RowOrder {
  private RowOrder() {}

  /** Returns a picture with its rows in the order of the output's format. */
  static Samples forOutput(Samples samples, Task task) {
    boolean reverses =
        task.from().has(Format.Trait.BOTTOM_UP) != task.to().has(Format.Trait.BOTTOM_UP)
            && !task.to().has(Format.Trait.NO_TOP)
            && !task.from().has(Format.Trait.NO_TOP);
    return reverses ? samples.with(reversed(samples.rows())) : samples;
  }

  private static Rows reversed(Rows source) {
    int[] shape = source.shape();
    int height = shape[shape.length - 3];
    int line = shape[shape.length - 2] * source.last();
    return new Derived(shape, source) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        // A strip of one picture has some of its lines, and a strip of a stack has whole pictures.
        boolean stack = shape.length > 3;
        Values in = fetch(source, stack ? first : height - first - count, count, buffers);
        int lines = stack ? height : count;
        for (int y = 0; y < size(count) / line; y++) {
          in.copy((y / lines * lines + lines - 1 - y % lines) * line, into, at + y * line, line);
        }
      }
    };
  }
}
