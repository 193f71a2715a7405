package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.Arrays;

/**
 * Carries over the units that are not filtered. Masks and errors are cut or padded with the image
 * that they belong to.
 */
final class Companions {
  private Companions() {}

  static void write(FitsSource fits, Hdu unit, Filtered source, Task task, Output out)
      throws IOException {
    Mode mode = task.settings().edges().mode();
    int[] shape = unit.header().shape();
    for (int i = 0; unit.isImage() && mode != null && mode != Mode.SAME && i < fits.count(); i++) {
      Samples stored = fits.part(i);
      int[] before = stored.rows().shape();
      int rank = stored.axes().length;
      // A picture beside a cube that is filtered across its slices shares its last two axes.
      int shared = Math.min(rank, shape.length);
      if (shared >= Math.min(2, rank)
          && Arrays.equals(
              shape,
              shape.length - shared,
              shape.length,
              before,
              before.length - 1 - shared,
              before.length - 1)) {
        resize(fits.file, unit, shared, source.part(i), task, out);
        return;
      }
    }
    fits.file.copy(unit.start(), Math.min(unit.end(), fits.file.size()) - unit.start(), out);
  }

  private static void resize(
      FileBytes file, Hdu unit, int shared, Samples like, Task task, Output out)
      throws IOException {
    Header header = unit.header().copy();
    int[] from = header.shape();
    int[] to = from.clone();
    int[] shift = new int[from.length];
    int[] filtered = like.rows().shape();
    for (int number = 1; number <= shared; number++) {
      int axis = from.length - number;
      to[axis] = filtered[filtered.length - 1 - number];
      shift[axis] = (int) Math.ceil(like.shift()[filtered.length - 1 - number]);
      header.set("NAXIS" + number, to[axis]);
      if (shift[axis] != 0) {
        Coordinates.move(header, number, shift[axis], to[axis], task);
      }
    }
    header.remove("CHECKSUM", "DATASUM");
    out.write(header.bytes());
    int last = from.length - 1;
    int size = (int) Math.abs(header.number("BITPIX", 0)) / 8;
    int first = Math.max(0, shift[last]);
    int count = Math.min(from[last], shift[last] + to[last]) - first;
    byte[] line = new byte[Rows.length((double) to[last] * size)];
    double rows = header.count() / to[last];
    // All ones is a float's NaN.
    byte blank = (byte) (header.number("BITPIX", 0) < 0 ? -1 : 0);
    for (long row = 0; row < rows; row++) {
      long place = 0;
      boolean inside = true;
      long rest = row;
      long stride = from[last];
      for (int axis = last - 1; axis >= 0; rest /= to[axis], stride *= from[axis--]) {
        long along = rest % to[axis] + shift[axis];
        inside &= along >= 0 && along < from[axis];
        place += along * stride;
      }
      Arrays.fill(line, blank);
      if (inside) {
        file.read(
            unit.dataAt() + (place + first) * size,
            line,
            (first - shift[last]) * size,
            count * size);
      }
      out.write(line);
    }
  }
}
