package io.faltung.batch.internal.nifti;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Gzip;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.RawRows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * NIfTI in one file, plain or gzipped. Each volume is filtered by itself, so time and any further
 * axes stay apart.
 */
public final class Nifti implements Coder {
  /** Creates the reader and writer. */
  public Nifti() {}

  @Override
  public boolean recognizes(String start) {
    return NiftiHeader.recognizes(start);
  }

  @Override
  public Source read(Task task) throws IOException {
    Limits limits = task.settings().limits();
    return Source.open(
        Gzip.open(task.input(), limits, NiftiHeader::mostBytes),
        file -> {
          Volumes volumes = new Volumes(file, NiftiHeader.read(file, limits));
          int[] shape = volumes.shape();
          limits.requirePixels(shape[shape.length - 2], shape[shape.length - 3]);
          file.require(
              volumes.header.bytes().length,
              (long) (volumes.declared() * Codec.bytes(volumes.header.type())));
          return volumes;
        });
  }

  private record Volumes(FileBytes file, NiftiHeader header) implements Source {
    /** Returns a volume's slices, rows, columns and bands. One of a single slice is a picture. */
    int[] shape() {
      int[] all = header.shape();
      IntUnaryOperator length = axis -> axis <= all.length ? all[all.length - axis] : 1;
      int[] shape = {
        length.applyAsInt(3), length.applyAsInt(2), length.applyAsInt(1), header.bands()
      };
      return shape[0] > 1 ? shape : Arrays.copyOfRange(shape, 1, 4);
    }

    @Override
    public int[] outer() {
      int[] all = header.shape();
      return Arrays.copyOf(all, Math.max(0, all.length - (shape().length - 1)));
    }

    @Override
    public int count() {
      return Arrays.stream(outer()).reduce(1, Math::multiplyExact);
    }

    @Override
    public double declared() {
      return Arrays.stream(header.shape()).asDoubleStream().reduce(header.bands(), (a, b) -> a * b);
    }

    @Override
    public Samples part(int index) throws IOException {
      NumberType type = header.type();
      int[] shape = shape();
      int bands = header.bands();
      long start =
          header.bytes().length + ((long) (declared() / count())) * index * Codec.bytes(type);
      Picture picture =
          new Picture(
              bands == 1 ? Picture.Colour.GREY : Picture.Colour.RGB,
              type.bits(),
              bands == 4 ? 3 : -1,
              false,
              Tags.NONE,
              header,
              Picture.Outcome.LEVELS);
      return Samples.stored(
              new RawRows(file, start, type, header.order(), shape),
              type,
              IntStream.range(header.shape().length == 1 ? 1 : 0, shape.length - 1).toArray(),
              Double.NaN,
              picture)
          .scaledBy(header.scale());
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    Samples first = source.part(0);
    NiftiHeader header =
        source.stored() instanceof Volumes volumes
            ? volumes.header.updated(first, task)
            : newHeader(source, first, task);
    out.write(header.bytes());
    for (int i = 0; i < source.count(); i++) {
      Samples part = source.part(i);
      NumberType type = first.type();
      if (part.type() != type || !Arrays.equals(part.rows().shape(), first.rows().shape())) {
        throw new IOException(
            "its pages differ in size or type, so no one volume holds them; write a TIFF");
      }
      boolean marks = !type.isFloat() || task.settings().gaps().missing().values().length > 0;
      Strips.write(
          part.rows(),
          part.single(),
          new Encoder(type, type.bits(), marks ? part.mark() : Double.NaN, task),
          Codec.bytes(type),
          header.order(),
          task,
          out);
    }
  }

  private static NiftiHeader newHeader(Filtered source, Samples first, Task task)
      throws IOException {
    Picture picture = (Picture) first.description();
    picture.warnOfBareSamples(task);
    int[] volume = first.rows().shape();
    int within = picture.origin().axesWithinDepth();
    // NIfTI's third axis is depth, so pages of time or colour lie beyond a single slice.
    IntStream pages =
        IntStream.concat(
            Arrays.stream(source.outer()),
            within < 0 && volume.length == 3 ? IntStream.of(1) : IntStream.empty());
    int[] shape = IntStream.concat(pages, Arrays.stream(volume, 0, volume.length - 1)).toArray();
    if (volume.length > 4 || within > 0) {
      throw new IOException(
          "its channels lie between its slices and its rows, which NIfTI cannot say; write a TIFF or .npy");
    }

    Spacing spacing = picture.origin().spacing(shape.length > 2 && within == 0 ? 3 : 2);
    Samples unmoved =
        Samples.stored(first.rows(), first.type(), first.axes(), first.mark(), picture);
    return NiftiHeader.blank(shape, spacing).updated(unmoved, task);
  }
}
