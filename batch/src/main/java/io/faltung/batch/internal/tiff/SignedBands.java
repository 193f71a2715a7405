package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Task;
import java.util.function.DoubleUnaryOperator;

/** CIELAB keeps its a and b in two's complement, in a page whose type is unsigned. */
final class SignedBands {
  private static final int CIELAB = 8;

  private SignedBands() {}

  private static boolean areIn(Page page) {
    return page.photometric == CIELAB && page.bands >= 3;
  }

  /** Returns a page's rows with those bands as signed values. */
  static Rows decoded(Rows stored, Page page) {
    double range = Math.scalb(1.0, page.bits);
    return areIn(page) && !page.type.isSigned()
        ? map(stored, value -> value >= range / 2 ? value - range : value)
        : stored;
  }

  /** Returns samples made from a page as they are to be stored. */
  static Samples encoded(Samples samples, Page from, Task task) {
    if (!areIn(from) || samples.type().isSigned()) {
      return samples;
    }
    double range = Math.scalb(1.0, ((Picture) samples.description()).bits());
    return samples.with(
        map(
            samples.rows(),
            value -> {
              double whole = Math.max(-range / 2, Math.min(range / 2 - 1, Math.rint(value)));
              task.clipped.add(Math.abs(whole - value) > 0.5 ? 1 : 0);
              return whole < 0 ? whole + range : whole;
            }));
  }

  private static Rows map(Rows rows, DoubleUnaryOperator function) {
    return Derived.mapPixels(
        rows,
        rows.last(),
        (values, at) -> {
          values.set(at + 1, function.applyAsDouble(values.get(at + 1)));
          values.set(at + 2, function.applyAsDouble(values.get(at + 2)));
        });
  }
}
