package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.Spacing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pages that a part of a TIFF was read from.
 *
 * @param pages in the file's order
 * @param first the file's first page, whose description speaks for all
 * @param ome that description, if it is OME's
 * @param axes those along which the pages lie, if they are known
 * @param layout the file's byte order, and whether it is a BigTIFF
 */
record TiffOrigin(
    List<Page> pages,
    Page first,
    @Nullable Ome ome,
    Descriptions.@Nullable Axes axes,
    Directory.Layout layout)
    implements Picture.Origin {
  @Override
  public List<String> meanings() {
    List<String> meanings = new ArrayList<>();
    String description = first.directory.text(Tag.DESCRIPTION);
    if (Georeference.isIn(first.directory)) {
      meanings.add("map position");
    }
    if (first.directory.fields.containsKey(Tag.NO_DATA)) {
      meanings.add("no-data tag");
    }
    if (Descriptions.isImageJ(description) || Descriptions.isOme(description)) {
      meanings.add((Descriptions.isOme(description) ? "OME" : "ImageJ") + " description");
    }
    if (pages.get(0).mask != null) {
      meanings.add("mask");
    }
    if (first.directory.number(Tag.RESOLUTION_UNIT, 2) == 1
        && first.directory.number(Tag.X_RESOLUTION, 1)
            != first.directory.number(Tag.Y_RESOLUTION, 1)) {
      meanings.add("pixel aspect");
    }
    return meanings;
  }

  @Override
  public boolean holdsNumbers() {
    return Georeference.isIn(first.directory)
        || first.directory.fields.containsKey(Tag.GDAL_METADATA);
  }

  @Override
  public Spacing spacing(int count) {
    return Georeference.isIn(first.directory)
        ? (count == 2 ? Georeference.spacing(first.directory) : Spacing.UNKNOWN)
        : ome != null ? ome.spacing(count) : Descriptions.spacing(first.directory, count);
  }

  @Override
  public boolean isMap() {
    return Georeference.isIn(first.directory);
  }

  @Override
  public int axesWithinDepth() {
    if (axes == null || axes.count() == 1) {
      return 0;
    }
    return axes.lengths()[axes.depth()] == 1
        ? -1
        : (int)
            Arrays.stream(axes.lengths())
                .skip(axes.depth() + 1L)
                .filter(length -> length > 1)
                .count();
  }

  /**
   * Tells whether there are slices, and it says how far apart. ImageJ gives a unit to a time series
   * too, but no spacing.
   */
  boolean declaresDepth() {
    return axes != null
        && axes.lengths()[axes.depth()] > 1
        && spacing(3).hasDepth()
        && (ome != null || first.directory.text(Tag.DESCRIPTION).contains("\nspacing="));
  }
}
