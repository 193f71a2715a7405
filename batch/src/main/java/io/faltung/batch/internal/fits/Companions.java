package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.Arrays;

/**
 * Carries over the units that are not filtered. Masks and errors are cut, padded or sampled anew
 * with the image that they belong to.
 */
final class Companions {
  private Companions() {}

  static void write(FitsSource fits, Hdu unit, Filtered source, Task task, Output out)
      throws IOException {
    Mode mode = task.settings().edges().mode();
    int[] shape = unit.header().shape();
    boolean reshapes = (mode != null && mode != Mode.SAME) || task.settings().resizes();
    for (int i = 0; unit.isImage() && reshapes && i < fits.count(); i++) {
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
    AxisMap[] maps = new AxisMap[from.length];
    Arrays.fill(maps, AxisMap.SAME);
    int[] filtered = like.rows().shape();
    for (int number = 1; number <= shared; number++) {
      int axis = from.length - number;
      AxisMap map = like.map(-1 - number);
      to[axis] = filtered[filtered.length - 1 - number];
      maps[axis] = map.zoom() == 1 ? new AxisMap(Math.ceil(map.shift()), 1) : map;
      header.set("NAXIS" + number, to[axis]);
      if (maps[axis].moves()) {
        Coordinates.move(header, number, maps[axis], to[axis], task);
      }
    }
    if (task.settings().resizes()) {
      task.note("its masks and errors take the nearest sample, so errors are not propagated");
    }
    header.remove("CHECKSUM", "DATASUM");
    out.write(header.bytes());
    int last = from.length - 1;
    int size = (int) Math.abs(header.number("BITPIX", 0)) / 8;
    byte[] stored = new byte[Rows.length((double) from[last] * size)];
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
        long along = nearest(maps[axis], rest % to[axis]);
        inside &= along >= 0 && along < from[axis];
        place += along * stride;
      }
      Arrays.fill(line, blank);
      if (inside) {
        file.read(unit.dataAt() + place * size, stored, 0, stored.length);
      }
      for (int x = 0; inside && x < to[last]; x++) {
        long along = nearest(maps[last], x);
        if (along >= 0 && along < from[last]) {
          System.arraycopy(stored, (int) along * size, line, x * size, size);
        }
      }
      out.write(line);
    }
  }

  /** A centre that lies between two samples takes the later one, whichever way it was rounded. */
  private static long nearest(AxisMap map, long output) {
    return Math.round(map.shift() + (double) output * map.step() + 1e-9);
  }
}
