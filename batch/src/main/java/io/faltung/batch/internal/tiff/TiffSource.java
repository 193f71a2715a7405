package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.image.Codecs;
import io.faltung.batch.internal.image.Rasters;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Orientation;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Stacked;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An open TIFF. Each page is a part, or with {@code --stack} each run of slices. */
final class TiffSource implements Source {
  // The bits of the subfile tag.
  private static final int OVERVIEW = 1;
  private static final int MASK = 4;

  private final FileBytes file;
  private final Task task;
  private final Directory.Layout layout;
  private final List<Page> pages = new ArrayList<>();
  private final PageRows.Decoded decoded = new PageRows.Decoded();
  private final PageRows.Decoded decodedMasks = new PageRows.Decoded();
  private final int[] outer;
  private final @Nullable Ome ome;
  private final Descriptions.@Nullable Axes axes;

  /**
   * A part's slices, and the axes that lie between them and their rows; none unless it is a stack.
   */
  private final int[] inner;

  private double declared;

  TiffSource(FileBytes file, Task task) throws IOException {
    this.file = file;
    this.task = task;
    Directory.Layout found = Directory.Layout.of(file.text(0, 4));
    if (found == null) {
      throw Picture.unknown(file.size());
    }
    layout = found;
    readPages();
    Page first = pages.get(0);
    String description = first.directory.text(Tag.DESCRIPTION);
    ome = Descriptions.isOme(description) ? new Ome(description) : null;
    addUnlisted(
        first,
        ome != null ? ome.declared(first.bands) : Descriptions.declared(description, first.bands));
    axes = Descriptions.axes(description, ome, pages.size(), first.bands);
    boolean deep =
        task.settings().wantsDepth()
            && new TiffOrigin(pages, first, ome, axes, layout).declaresDepth();
    if (deep) {
      task.note("it declares its depth, so lengths, balls and distances reach across its slices");
    }
    if (!deep && !task.settings().pictures().stack()) {
      outer =
          Arrays.stream(axes == null ? new int[] {pages.size()} : axes.lengths())
              .filter(length -> length > 1)
              .toArray();
      inner = new int[0];
      return;
    }
    if (axes == null) {
      throw new IOException(
          "its description does not fit its "
              + Names.count(pages.size(), "page")
              + ", so it is not known which are slices; leave out --stack");
    }
    if (pages.stream()
        .anyMatch(
            page ->
                page.width != first.width
                    || page.height != first.height
                    || page.bands != first.bands
                    || page.type != first.type
                    || page.bits != first.bits)) {
      throw new IOException(
          "its pages differ in size or type, so they make no stack; leave out --stack");
    }
    int[] lengths = axes.lengths();
    outer = Arrays.stream(lengths, 0, axes.depth()).filter(length -> length > 1).toArray();
    inner =
        IntStream.range(axes.depth(), lengths.length)
            .filter(axis -> axis == axes.depth() || lengths[axis] > 1)
            .map(axis -> lengths[axis])
            .toArray();
  }

  private void readPages() throws IOException {
    Set<Long> seen = new HashSet<>();
    int dropped = 0;
    for (long at = layout.first(file::bytes); at != 0; ) {
      if (!seen.add(at)) {
        throw new IOException("the TIFF is damaged: its pages form a loop");
      }
      Directory directory = Directory.read(file::bytes, layout, at);
      at = directory.next();
      if (directory.unreadable.stream()
          .anyMatch(tag -> tag <= Tag.JPEG_TABLES && !Metadata.DESCRIPTIVE.contains(tag))) {
        throw new IOException("the TIFF is cut off at " + file.size() + " bytes");
      }
      dropped += directory.numbers(Tag.SUB_DIRECTORIES).length;
      boolean reduced =
          ((long) directory.number(Tag.SUBFILE, 0) & (OVERVIEW | MASK)) != 0 && !pages.isEmpty();
      if (reduced && isMask(directory)) {
        pages.get(pages.size() - 1).mask = new Page(directory, 0, file, task.settings().limits());
      } else if (reduced) {
        dropped++;
      } else {
        pages.add(new Page(directory, 0, file, task.settings().limits()));
        declared +=
            directory.number(Tag.WIDTH, 0)
                * directory.number(Tag.HEIGHT, 0)
                * directory.number(Tag.BANDS, 1);
      }
    }
    if (pages.isEmpty()) {
      throw new IOException("the TIFF is cut off, or has no page");
    }
    Page first = pages.get(0);
    if (((long) first.directory.number(Tag.SUBFILE, 0) & OVERVIEW) != 0
        && first.directory.fields.containsKey(Tag.SUB_DIRECTORIES)) {
      throw new IOException(
          "its first page is a preview, and the picture lies below it, as in a camera's raw file; that cannot be read");
    }
    if (dropped > 0) {
      task.dropStale(dropped + " overviews or masks are dropped; gdaladdo builds overviews again");
    }
    if (first.bits == 24 && !first.type.isFloat()) {
      if (Georeference.isIn(first.directory)
          || first.directory.fields.containsKey(Tag.GDAL_METADATA)) {
        throw new IOException(
            "GDAL and libtiff order the bytes of 24-bit integers differently; convert it first, as with 'gdal_translate -co NBITS=32'");
      }
      task.note("its 24-bit integers are read in the byte order of libtiff");
    }
  }

  /**
   * Tells whether a directory is the whole mask of the page before it. A stack's masks are not
   * read.
   */
  private boolean isMask(Directory directory) {
    Page page = pages.get(pages.size() - 1);
    return ((long) directory.number(Tag.SUBFILE, 0) & (OVERVIEW | MASK)) == MASK
        && !task.settings().pictures().stack()
        && directory.number(Tag.WIDTH, 0) == page.width
        && directory.number(Tag.HEIGHT, 0) == page.height
        && directory.number(Tag.BANDS, 1) == 1;
  }

  /**
   * ImageJ and tifffile may give a long stack one directory, after whose samples the other slices
   * follow.
   */
  private void addUnlisted(Page first, int images) throws IOException {
    if (images <= pages.size() || images == pages.size() * first.bands) {
      return;
    }
    declared *= (double) images / pages.size();
    long size = (long) first.height * first.rowBytes * (first.planar ? first.bands : 1);
    if (pages.size() > 1 || first.compression != Compression.NONE) {
      return;
    }
    file.require(first.offset(0), (long) ((double) images * size));
    Directory plain =
        first.directory.keeping(
            tag -> tag != Tag.DESCRIPTION && tag != Tag.IMAGEJ_SIZES && tag != Tag.IMAGEJ_METADATA);
    for (int i = 1; i < images; i++) {
      pages.add(new Page(plain, i * size, file, task.settings().limits()));
    }
  }

  @Override
  public int[] outer() {
    return outer;
  }

  @Override
  public int count() {
    return pages.size() / pagesInPart();
  }

  private int pagesInPart() {
    return Arrays.stream(inner).reduce(1, (a, b) -> a * b);
  }

  @Override
  public double declared() {
    return declared;
  }

  @Override
  public Samples part(int index) throws IOException {
    int start = index * pagesInPart();
    Page page = pages.get(start);
    Samples first =
        samples(
            start,
            new TiffOrigin(
                pages.subList(start, start + pagesInPart()), pages.get(0), ome, axes, layout));
    if (inner.length == 0) {
      return first;
    }
    int[] shape =
        IntStream.concat(Arrays.stream(inner), Arrays.stream(first.rows().shape())).toArray();
    Rows stack = new Stacked(shape, slice -> samples(start + slice, Picture.Origin.NONE).rows());
    return Samples.stored(
            stack,
            first.type(),
            new int[] {0, inner.length, inner.length + 1},
            page.noData(),
            first.description())
        .scaledBy(first.scale())
        .withGaps(first.gappy());
  }

  private Samples samples(int index, Picture.Origin origin) throws IOException {
    Page page = pages.get(index);
    Directory directory = page.directory;
    // A map's position is given for the samples as they are stored.
    int orientation =
        Georeference.isIn(directory) || task.situation().onMap() ? 1 : directory.orientation();
    String text = directory.text(Tag.DESCRIPTION);
    boolean structured =
        Descriptions.isImageJ(text) || Descriptions.isOme(text) || Descriptions.isShape(text);
    Directory described =
        directory.keeping(
            tag -> Metadata.DESCRIPTIVE.contains(tag) && (tag != Tag.DESCRIPTION || !structured));
    described.children.putAll(directory.children);
    Tags tags =
        new Tags(
                directory.bytes(Tag.PROFILE),
                directory.dpi(),
                Metadata.of(
                    described, directory.bytes(Tag.XMP), directory.bytes(Tag.IPTC), List.of()))
            .upright(orientation);
    Rows rows =
        page.unusual
            ? new Whole(page.height, page.width, page.bands, () -> decodeWhole(index))
            : new PageRows(page, file, layout.order(), decoded, task);
    rows = SignedBands.decoded(rows, page);
    if (page.mask != null) {
      rows =
          Masks.withGaps(rows, new PageRows(page.mask, file, layout.order(), decodedMasks, task));
    }
    GdalItems items = GdalItems.of(page);
    rows = items.marks().withGaps(rows);
    Rows upright = Orientation.moves(orientation) ? upright(rows, orientation) : rows;
    return Samples.stored(
            upright, page.type, new int[] {0, 1}, page.noData(), describe(page, tags, origin))
        .scaledBy(items.scale())
        .withGaps(page.type.isFloat() || page.mask != null || !items.marks().isNone());
  }

  private static Picture describe(Page page, Tags tags, Picture.Origin origin) {
    double[] map = page.directory.numbers(Tag.PALETTE);
    Picture.Colour colour =
        switch (page.photometric) {
          case 0 -> Picture.Colour.INVERTED_GREY;
          case 1 -> Picture.Colour.GREY;
          case 2, Page.LUMA -> Picture.Colour.RGB;
          case 3 -> map.length >= 3 ? Picture.Colour.PALETTE : Picture.Colour.GREY;
          case 5 -> Picture.Colour.CMYK;
          default -> Picture.Colour.OTHER;
        };
    colour = colour.bands > page.bands ? Picture.Colour.OTHER : colour;
    int size = colour == Picture.Colour.PALETTE ? map.length / 3 : 0;
    // Some writers fill the table with 8-bit values.
    int drop = Arrays.stream(map).allMatch(value -> value < 256) ? 0 : 8;
    int[] palette =
        IntStream.range(0, size)
            .map(
                i ->
                    0xff000000
                        | (int) map[i] >> drop << 16
                        | (int) map[size + i] >> drop << 8
                        | (int) map[2 * size + i] >> drop)
            .toArray();
    double[] extra = page.directory.numbers(Tag.EXTRA_BANDS);
    int which =
        IntStream.range(0, extra.length)
            .filter(i -> (extra[i] == 1 || extra[i] == 2) && page.bands - extra.length + i > 0)
            .findFirst()
            .orElse(-1);
    return new Picture(
        colour,
        page.unusual ? page.type.bits() : page.bits,
        which < 0 ? -1 : page.bands - extra.length + which,
        which >= 0 && extra[which] == 1 && !page.unusual,
        tags.withPalette(palette),
        origin,
        Picture.Outcome.LEVELS);
  }

  private Rows upright(Rows rows, int orientation) {
    int[] stored = rows.shape();
    boolean turned = Orientation.turns(orientation);
    int[] shape = {stored[turned ? 1 : 0], stored[turned ? 0 : 1], stored[2]};
    return new Whole(
        shape[0],
        shape[1],
        shape[2],
        () ->
            Rows.of(
                Values.of(
                    Orientation.upright(
                        rows.all(false).array(), stored[1], stored[0], orientation)),
                shape));
  }

  private Rows decodeWhole(int index) throws IOException {
    task.settings().limits().requireBytes(file.size());
    Page page = pages.get(index);
    Rows rows =
        Codecs.read(
                Compression.reader(),
                file.bytes(0, file.size()),
                reader -> Rasters.toBitmap(reader.read(index), Tags.NONE))
            .samples()
            .rows();
    if (!Arrays.equals(rows.shape(), new int[] {page.height, page.width, page.bands})) {
      throw new IOException(
          "a page declares "
              + Names.count(page.bands, "band")
              + " in a layout that cannot be read");
    }
    return rows;
  }

  /** Rows that have to be made whole, which is put off until they are first read. */
  private static final class Whole extends Rows {
    private final Maker maker;
    private @Nullable Rows made;

    interface Maker {
      Rows make() throws IOException;
    }

    Whole(int height, int width, int bands, Maker maker) {
      super(height, width, bands);
      this.maker = maker;
    }

    private synchronized Rows made() throws IOException {
      if (made == null) {
        made = maker.make();
      }
      return made;
    }

    @Override
    public double held(long count) {
      return 4.0 * rows() * width();
    }

    @Override
    public void read(int first, int count, Values into, int at, Buffers buffers)
        throws IOException {
      made().read(first, count, into, at, buffers);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
