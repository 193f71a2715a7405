package io.faltung.batch.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Orientation;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tags of a page that is written: what its bands mean, and what the input said of them. */
final class PageTags {
  private PageTags() {}

  /**
   * Returns the tags of a page, but for its layout. It was made from a page of a TIFF, or from
   * none.
   */
  static Directory of(Samples samples, @Nullable Page from, Task task) throws IOException {
    Picture picture = (Picture) samples.description();
    int[] shape = samples.rows().shape();
    int rank = shape.length;
    Directory directory = from == null ? new Directory() : carried(from.directory, task);
    String items = directory.text(Tag.GDAL_METADATA);
    if (!items.isBlank()) {
      directory.fields.put(Tag.GDAL_METADATA, Field.text(GdalItems.updated(items, samples)));
    }
    Georeference.move(directory, samples.map(-3), samples.map(-2));
    zoom(directory, Tag.X_RESOLUTION, samples.map(-2));
    zoom(directory, Tag.Y_RESOLUTION, samples.map(-3));
    describeBands(picture, shape[rank - 1], from, directory);
    byte[] profile = picture.tags().profile();
    double[] dpi = picture.tags().dpi();
    if (profile != null) {
      directory.fields.put(Tag.PROFILE, Field.bytes(7, profile));
    }
    if (dpi != null && (from == null || Orientation.turns(from.directory.orientation()))) {
      directory.fields.putAll(
          Map.of(
              Tag.X_RESOLUTION,
              Field.fraction(dpi[0]),
              Tag.Y_RESOLUTION,
              Field.fraction(dpi[1]),
              Tag.RESOLUTION_UNIT,
              Field.shorts(2)));
    }
    Field declared = from == null ? null : from.directory.fields.get(Tag.NO_DATA);
    if (from != null && declared != null && Double.compare(from.noData(), samples.mark()) == 0) {
      directory.fields.put(Tag.NO_DATA, declared);
    } else if (!Double.isNaN(samples.mark())) {
      directory.fields.put(Tag.NO_DATA, Field.text(Decimals.format(samples.mark())));
    }
    Metadata metadata =
        picture
            .tags()
            .metadata()
            .forOutput(
                shape[rank - 2], shape[rank - 3], Set.of("EXIF", "XMP", "IPTC", "text"), task);
    directory.fields.putAll(metadata.exif().fields);
    directory.children.putAll(metadata.exif().children);
    if (metadata.xmp().length > 0) {
      directory.fields.put(Tag.XMP, Field.bytes(1, metadata.xmp()));
    }
    if (metadata.iptc().length > 0) {
      directory.fields.put(Tag.IPTC, Field.bytes(7, metadata.iptc()));
    }
    for (int i = 0; i < metadata.texts().size(); i += 2) {
      String line =
          new String(
              (metadata.texts().get(i) + ": " + metadata.texts().get(i + 1)).getBytes(UTF_8),
              ISO_8859_1);
      directory.fields.merge(
          Tag.DESCRIPTION,
          Field.text(line),
          (before, after) -> Field.text(before.text() + "\n" + line));
    }
    return directory;
  }

  /**
   * Returns the input's tags that are carried over, and warns of the others. A tag that we do not
   * know may hold offsets into the old file, so it is carried over only if it cannot.
   */
  private static Directory carried(Directory from, Task task) {
    // A microscope's own tags give the size of its pixels, in ways that we cannot change.
    boolean keepsText = task.keepsMetadata() && !task.settings().resizes();
    Directory directory =
        from.keeping(
            tag ->
                Tag.KEPT.contains(tag)
                    || (keepsText
                        && !Tag.isRewritten(tag)
                        && isSelfContained(tag, Objects.requireNonNull(from.fields.get(tag)))));
    String dropped =
        Stream.concat(from.fields.keySet().stream(), from.unreadable.stream())
            .filter(
                tag ->
                    !directory.fields.containsKey(tag)
                        && !Tag.isRewritten(tag)
                        && !Metadata.DESCRIPTIVE.contains(tag))
            .map(String::valueOf)
            .collect(Collectors.joining(", "));
    if (!dropped.isEmpty()) {
      task.warn(
          "its private tags are dropped: "
              + dropped
              + (task.keepsMetadata() || task.settings().resizes()
                  ? ""
                  : "; --keep-metadata carries over those that hold no offsets"));
    }
    if ((Georeference.isIn(from) || task.situation().onMap()) && from.orientation() != 1) {
      directory.fields.put(Directory.ORIENTATION, Field.shorts(from.orientation()));
    }

    return directory;
  }

  private static void zoom(Directory directory, int resolution, AxisMap map) {
    if (map.zoom() != 1) {
      directory.fields.computeIfPresent(
          resolution, (tag, old) -> Field.fraction(directory.number(tag, 1) * map.zoom()));
    }
  }

  private static void describeBands(
      Picture picture, int bands, @Nullable Page from, Directory directory) {
    int photometric =
        switch (picture.colour()) {
          case INVERTED_GREY -> picture.outcome() == Picture.Outcome.DISTANCES ? 1 : 0;
          case GREY -> 1;
          case RGB -> 2;
          case PALETTE -> 3;
          case CMYK -> 5;
          case OTHER -> from == null ? 1 : from.photometric;
        };
    directory.fields.put(Tag.PHOTOMETRIC, Field.shorts(photometric));
    int colours =
        picture.colour() == Picture.Colour.OTHER && from != null
            ? bands - from.directory.numbers(Tag.EXTRA_BANDS).length
            : picture.colour().bands;
    int[] extra =
        IntStream.range(colours, bands)
            .map(band -> band != picture.alpha() ? 0 : picture.premultiplied() ? 1 : 2)
            .toArray();
    if (extra.length > 0) {
      directory.fields.put(Tag.EXTRA_BANDS, Field.shorts(extra));
    }
    Field map = from == null ? null : from.directory.fields.get(Tag.PALETTE);
    int size = 1 << Math.min(16, picture.bits());
    if (map != null && (photometric == 1 || (photometric == 3 && map.count() == 3 * size))) {
      directory.fields.put(Tag.PALETTE, map);
    } else if (photometric == 3) {
      int[] palette = Arrays.copyOf(picture.tags().palette(), size);
      directory.fields.put(
          Tag.PALETTE,
          Field.shorts(
              IntStream.range(0, 3 * size)
                  .map(i -> 257 * (palette[i % size] >> 16 - 8 * (i / size) & 0xff))
                  .toArray()));
    }
  }

  /**
   * Offsets are 32 or 64 bits wide. Blocks of bytes may hold some too, or a preview, unless they
   * are plain text.
   */
  private static boolean isSelfContained(int tag, Field field) {
    return switch (field.type()) {
      case 4, 9, 13, 16, 17, 18 -> Arrays.stream(field.numbers()).allMatch(value -> value < 8);
      case 1, 7 -> tag == Tag.ZEISS_SETTINGS || field.text().chars().allMatch(c -> c >= '\t');
      default -> true;
    };
  }
}
