package io.faltung.batch.internal.array;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.Arrays;

/** NumPy's {@code .npy}, which holds the values of any kind of file unrounded. */
public final class Npy implements Coder {
  /** Creates the reader and writer. */
  public Npy() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith(NpyHeader.MAGIC);
  }

  @Override
  public Source read(Task task) throws IOException {
    return Source.open(task, file -> new NpySource(file, task));
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    ArrayResult result = ArrayResult.of(source, task);
    if (result.writeExact(task, out)) {
      return;
    }
    NumberType type = result.stored();
    int[] shape = {};
    for (int i = 0; i < source.count(); i++) {
      Samples part = source.part(i);
      if (i == 0) {
        shape = ArrayResult.shape(source, part);
        NpyHeader.write(result.type(), shape, out);
        part.description().warnOfArray(task);
      } else if (!Arrays.equals(shape, ArrayResult.shape(source, part))) {
        throw new IOException(
            "its "
                + source.count()
                + " parts differ in shape, so no one array holds them; keep the format");
      }
      // An array declares no mark, so only the user's own is written, or one that has to be.
      boolean marks = !type.isFloat() || task.settings().gaps().missing().values().length > 0;
      writeValues(
          part.rows(),
          part.single() && type.bits() <= 32,
          type,
          marks ? part.mark() : Double.NaN,
          task,
          out);
    }
  }

  /** Writes values that follow a header, with a mark for each gap. */
  static void writeValues(
      Rows rows, boolean single, NumberType type, double mark, FileWork work, OutputStream out)
      throws IOException {
    Strips.write(
        rows,
        single,
        new Encoder(type, type.bits(), mark, work),
        Codec.bytes(type),
        ByteOrder.LITTLE_ENDIAN,
        work,
        out);
  }
}
