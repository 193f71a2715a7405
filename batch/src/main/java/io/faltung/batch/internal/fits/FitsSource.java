package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.RawRows;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** An open FITS file. Each plane of each image is a part, or with {@code --stack} each cube. */
final class FitsSource implements Source {
  final FileBytes file;
  final List<Unit> units = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final Task task;
  private double declared;

  /** The place of a part within its unit. */
  record Part(Unit unit, int index, int[] shape, int axes, boolean hasOthers)
      implements Picture.Origin {
    @Override
    public List<String> meanings() {
      return hasOthers ? List.of("FITS header", "tables") : List.of("FITS header");
    }
  }

  FitsSource(FileBytes file, Task task) throws IOException {
    this.file = file;
    this.task = task;
    if (!file.text(0, 9).equals("SIMPLE  =")) {
      throw Picture.unknown(file.size());
    }
    for (long at = 0;
        at == 0 || (at < file.size() && file.text(at, 9).equals("XTENSION="));
        at = units.get(units.size() - 1).end()) {
      Header header = Header.read(file, at);
      if (header.text("ZIMAGE").equals("T") || header.text("GROUPS").equals("T")) {
        throw new IOException(
            header.text("GROUPS").equals("T")
                ? "random groups cannot be read"
                : "an image that is compressed in tiles cannot be read; funpack expands it");
      }
      double size =
          Math.abs(header.number("BITPIX", 0))
              / 8
              * header.number("GCOUNT", 1)
              * (header.number("PCOUNT", 0) + header.count());
      units.add(
          new Unit(
              header,
              at,
              (long) size,
              header.count() > 0
                  && (at == 0 || header.text("XTENSION").matches("IMAGE|IUEIMAGE"))));
      file.require(at + header.size(), (long) size);
    }
    for (Unit unit : units) {
      if (unit.isImage()) {
        addParts(unit);
      }
    }
    if (parts.isEmpty()) {
      throw new IOException("it holds no image, only headers or tables");
    }
  }

  private void addParts(Unit unit) throws IOException {
    int[] all = unit.header().shape();
    int axes = Math.min(all.length, task.settings().pictures().stack() ? 3 : 2);
    int[] shape =
        IntStream.concat(
                IntStream.concat(
                    axes == 1 ? IntStream.of(1) : IntStream.empty(),
                    Arrays.stream(all, all.length - axes, all.length)),
                IntStream.of(1))
            .toArray();
    task.settings().limits().requirePixels(shape[shape.length - 2], shape[shape.length - 3]);
    boolean others = units.stream().anyMatch(other -> !other.isImage() && other.size() > 0);
    for (int i = 0, count = Arrays.stream(all, 0, all.length - axes).reduce(1, Math::multiplyExact);
        i < count;
        i++) {
      parts.add(new Part(unit, i, shape, axes, others));
    }
    declared += unit.header().count();
  }

  @Override
  public int count() {
    return parts.size();
  }

  @Override
  public double declared() {
    return declared;
  }

  @Override
  public Samples part(int index) throws IOException {
    Part part = parts.get(index);
    Header header = part.unit.header();
    NumberType stored = Unit.stored((int) header.number("BITPIX", 0));
    long size =
        Arrays.stream(part.shape).asLongStream().reduce(Codec.bytes(stored), (a, b) -> a * b);
    Rows rows =
        new RawRows(
            file, part.unit.dataAt() + part.index * size, stored, ByteOrder.BIG_ENDIAN, part.shape);
    double scale = header.number("BSCALE", 1);
    double zero = header.number("BZERO", 0);
    DoubleUnaryOperator physical = value -> zero + scale * value;
    NumberType type = part.unit.type();
    Picture picture =
        new Picture(
            Picture.Colour.GREY, type.bits(), -1, false, Tags.NONE, part, Picture.Outcome.LEVELS);
    int[] axes =
        IntStream.range(part.shape.length - 1 - part.axes, part.shape.length - 1).toArray();
    double blank =
        stored.isFloat() ? Double.NaN : physical.applyAsDouble(header.number("BLANK", Double.NaN));
    return Samples.stored(
        scale == 1 && zero == 0 ? rows : Derived.map(rows, physical), type, axes, blank, picture);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
