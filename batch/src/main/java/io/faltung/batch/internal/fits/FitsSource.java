package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.RawRows;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An open FITS file. Each plane of each image is a part, or with {@code --stack} each cube. */
final class FitsSource implements Source {
  final FileBytes file;
  final List<Hdu> units;

  /** The units that are filtered. */
  final List<Hdu> chosen;

  private final List<Part> parts = new ArrayList<>();
  private final Task task;
  private double declared;

  /** The axes of the last image that lie outside its parts. */
  private int @Nullable [] outer;

  /** The place of a part within its unit. */
  record Part(Hdu unit, int index, int[] shape, int axes, boolean hasOthers)
      implements Picture.Origin {
    @Override
    public List<String> meanings() {
      return hasOthers ? List.of("FITS header", "tables") : List.of("FITS header");
    }

    @Override
    public boolean holdsNumbers() {
      return true;
    }

    @Override
    public Spacing spacing(int count) {
      return Coordinates.spacing(unit.header(), count);
    }
  }

  FitsSource(FileBytes stored, Task task) throws IOException {
    this.task = task;
    List<Hdu> found = units(stored);
    for (Hdu unit : found) {
      if (unit.isImage() || Tiles.areIn(unit)) {
        unit.requireSum(stored);
      }
    }
    boolean tiled = found.stream().anyMatch(Tiles::areIn);
    file = tiled ? Tiles.expanded(stored, found, task) : stored;
    try {
      if (tiled) {
        stored.close();
        task.note("its compressed tiles are expanded");
      }
      units = tiled ? units(file) : found;
      chosen = Extensions.choose(units, task);
      for (Hdu unit : chosen) {
        addParts(unit);
      }
      if (parts.isEmpty()) {
        throw new IOException("it holds no image, only headers or tables");
      }
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static List<Hdu> units(FileBytes file) throws IOException {
    List<Hdu> units = new ArrayList<>();
    if (!file.text(0, 9).equals("SIMPLE  =")) {
      throw Picture.unknown(file.size());
    }
    for (long at = 0;
        at == 0 || (at < file.size() && file.text(at, 9).equals("XTENSION="));
        at = units.get(units.size() - 1).end()) {
      Header header = Header.read(file, at);
      if (header.text("GROUPS").equals("T")) {
        throw new IOException("random groups cannot be read");
      }
      double size =
          Math.abs(header.number("BITPIX", 0))
              / 8
              * header.number("GCOUNT", 1)
              * (header.number("PCOUNT", 0) + header.count());
      units.add(
          new Hdu(
              header,
              at,
              (long) size,
              header.count() > 0
                  && (at == 0 || header.text("XTENSION").matches("IMAGE|IUEIMAGE"))));
      file.require(at + header.size(), (long) size);
    }
    return units;
  }

  @Override
  public int[] outer() {
    return outer != null && chosen.size() == 1 ? outer : Source.super.outer();
  }

  private void addParts(Hdu unit) throws IOException {
    int[] all = unit.header().shape();
    boolean deep =
        task.settings().wantsDepth()
            && all.length >= 3
            && all[all.length - 3] > 1
            && Coordinates.spacing(unit.header(), 3).hasDepth();
    int axes = Math.min(all.length, deep || task.settings().pictures().stack() ? 3 : 2);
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
    outer = Arrays.copyOf(all, all.length - axes);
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
    NumberType type = part.unit.type();
    long size = Arrays.stream(part.shape).asLongStream().reduce(Codec.bytes(type), (a, b) -> a * b);
    RawRows rows =
        new RawRows(
            file, part.unit.dataAt() + part.index * size, type, ByteOrder.BIG_ENDIAN, part.shape);
    Picture picture =
        new Picture(
            Picture.Colour.GREY, type.bits(), -1, false, Tags.NONE, part, Picture.Outcome.LEVELS);
    int[] axes =
        IntStream.range(part.shape.length - 1 - part.axes, part.shape.length - 1).toArray();
    return Samples.stored(
            Hdu.zero(type) == 0 ? rows : rows.inOffsetBinary(),
            type,
            axes,
            Hdu.blank(part.unit.header(), type),
            picture)
        .scaledBy(part.unit.scale());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
