package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.Spacing;
import java.util.ArrayList;
import java.util.List;

/**
 * The pages that a part of a TIFF was read from.
 *
 * @param pages in the file's order
 * @param first the file's first page, whose description speaks for all
 * @param layout the file's byte order, and whether it is a BigTIFF
 */
record TiffOrigin(List<Page> pages, Page first, Directory.Layout layout) implements Picture.Origin {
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
  public Spacing spacing(int axes) {
    return Georeference.isIn(first.directory)
        ? (axes == 2 ? Georeference.spacing(first.directory) : Spacing.UNKNOWN)
        : Descriptions.spacing(first.directory, axes);
  }
}
