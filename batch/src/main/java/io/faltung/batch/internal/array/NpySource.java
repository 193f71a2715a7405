package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * An open {@code .npy} file. Leading axes that no step runs along make parts, if they are large.
 */
final class NpySource implements Source {
  private static final int LARGE_PART = 1 << 16;

  final NpyHeader header;
  private final FileBytes file;
  private final NpyArray array;

  private final int[] axes;

  NpySource(FileBytes file, Task task) throws IOException {
    this.file = file;
    header = NpyHeader.read(file);
    int[] shape = header.shape();
    int[] filtered = filtered(shape, task.settings().axes());
    if (header.numberType() == null) {
      task.warn("long doubles are rounded to doubles");
      reserveWhole(task);
    }
    int outer = 0;
    double left = header.count();
    boolean splits = !header.fortran() && header.numberType() != null;
    for (int first = Arrays.stream(filtered).min().orElse(0); outer < first; outer++) {
      if (shape[outer] != 1 && !(splits && left / shape[outer] >= LARGE_PART)) {
        break;
      }
      left /= shape[outer];
    }
    int skipped = outer;
    array = new NpyArray(shape, header.type(), filtered, outer);
    axes =
        shape.length == 0
            ? new int[1]
            : Arrays.stream(filtered).map(axis -> axis - skipped).toArray();
  }

  /** By default the steps run along every axis, but a row or a column is one signal. */
  private static int[] filtered(int[] shape, List<Integer> given) throws IOException {
    for (int axis : given) {
      if (axis >= shape.length || axis < -shape.length) {
        throw new IOException(
            "--axes names axis " + axis + ", and the array has shape " + Arrays.toString(shape));
      }
    }
    if (!given.isEmpty()) {
      return given.stream().mapToInt(axis -> Math.floorMod(axis, shape.length)).toArray();
    }
    if (shape.length == 2 && (shape[0] == 1 || shape[1] == 1)) {
      return new int[] {shape[1] == 1 ? 0 : 1};
    }
    return IntStream.range(0, shape.length).toArray();
  }

  /** Returns every value, exactly. */
  Numbers whole(Task task) throws IOException {
    reserveWhole(task);
    return NpyReader.read(file);
  }

  private void reserveWhole(Task task) throws IOException {
    task.settings().limits().requireBytes(file.size());
    task.memory().keep(file.size() + (header.type().matches("[fc].*") ? 32 : 160) * header.count());
  }

  int[] filtered() {
    return header.shape().length == 0 ? new int[1] : array.filtered();
  }

  @Override
  public int[] outer() {
    return Arrays.copyOf(header.shape(), array.outer());
  }

  @Override
  public int count() {
    return Arrays.stream(outer()).reduce(1, Math::multiplyExact);
  }

  @Override
  public double declared() {
    return header.count() * header.parts();
  }

  @Override
  public Samples part(int index) throws IOException {
    NumberType type = Objects.requireNonNullElse(header.numberType(), NumberType.FLOAT64);
    int[] shape = Arrays.copyOfRange(header.shape(), array.outer(), header.shape().length);
    Rows values = NpyRows.values(file, header, shape, ((long) (header.count() / count())) * index);
    return Samples.stored(values, type, axes, Double.NaN, array);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
