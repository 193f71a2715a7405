package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Task;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A picture's EXIF, XMP, IPTC and text, which are carried over in place, or when a user asks for
 * it.
 *
 * @param exif EXIF's fields, without those of the layout and without the thumbnail
 * @param xmp an XMP packet, or nothing
 * @param iptc IPTC's records, or nothing
 * @param texts keywords, each followed by its text
 */
public record Metadata(Directory exif, byte[] xmp, byte[] iptc, List<String> texts) {
  /** No metadata. */
  public static final Metadata NONE =
      new Metadata(new Directory(), new byte[0], new byte[0], List.of());

  static final int EXIF = 34665;
  private static final int MAKER_NOTE = 37500;
  private static final int SOFTWARE = 305;
  static final int PIXEL_WIDTH = 40962;
  static final int PIXEL_HEIGHT = 40963;

  /** The tags of a main directory that describe, and say nothing of the layout. */
  public static final Set<Integer> DESCRIPTIVE =
      Set.of(
          269, 270, 271, 272, 305, 306, 315, 316, 18246, 18249, 33432, 36867, 37510, 40091, 40092,
          40093, 40094, 40095);

  /**
   * Returns the main directory of an EXIF block; an empty one, with a warning, if it is damaged.
   */
  public static Directory readExif(byte[] block, FileWork task) {
    try {
      return Directory.first(block);
    } catch (IOException e) {
      task.warn("its EXIF data is damaged, and is dropped");
      return new Directory();
    }
  }

  /** Returns the metadata in a main directory and beside it. */
  public static Metadata of(
      Directory main, byte @Nullable [] xmp, byte @Nullable [] iptc, List<String> texts) {
    Directory exif = main.keeping(DESCRIPTIVE::contains);
    exif.children.putAll(main.children);
    return new Metadata(
        exif,
        Objects.requireNonNullElse(xmp, new byte[0]),
        Objects.requireNonNullElse(iptc, new byte[0]),
        texts);
  }

  /**
   * Returns the names of the kinds that are here. The name of the program that wrote the file is
   * none.
   */
  public List<String> kinds() {
    List<String> kinds = new ArrayList<>();
    if (!exif.children.isEmpty()
        || exif.fields.size() > (exif.fields.containsKey(SOFTWARE) ? 1 : 0)) {
      kinds.add("EXIF");
    }
    if (xmp.length > 0) {
      kinds.add("XMP");
    }
    if (iptc.length > 0) {
      kinds.add("IPTC");
    }
    if (!texts.isEmpty()) {
      kinds.add("text");
    }
    return kinds;
  }

  /**
   * Returns what is to be written for a picture of this size, and warns of the rest.
   *
   * @param held the kinds that the output's format holds
   */
  public Metadata forOutput(int width, int height, Set<String> held, Task task) {
    List<String> kinds = kinds();
    if (!task.keepsMetadata()) {
      if (!kinds.isEmpty()) {
        task.warn("EXIF, XMP, IPTC and text are dropped; --keep-metadata carries them over");
      }
      return NONE;
    }
    kinds.removeAll(held);
    if (!kinds.isEmpty()) {
      task.warn(task.to() + " cannot hold its " + String.join(" and ", kinds));
    }
    Directory main = exif.keeping(tag -> true);
    main.children.putAll(exif.children);
    Directory photo = exif.children.get(EXIF);
    if (photo != null) {
      // In place, a JPEG or a PNG keeps its whole block, and the note lies where it did.
      if (photo.fields.containsKey(MAKER_NOTE)
          && !(task.situation().inPlace() && task.to() != Format.TIFF)) {
        task.warn(
            "the maker's note is dropped: it cannot be moved, and may hold a preview of the unfiltered picture");
      }
      Directory sized = photo.keeping(tag -> tag != MAKER_NOTE);
      sized.children.putAll(photo.children);
      sized.fields.replace(PIXEL_WIDTH, Field.longs(width));
      sized.fields.replace(PIXEL_HEIGHT, Field.longs(height));
      main.children.put(EXIF, sized);
    }
    return new Metadata(
        main,
        xmp.length == 0 ? xmp : Xmp.updated(xmp, task),
        withoutPreview(iptc),
        withoutRawProfiles(task));
  }

  /**
   * Each IPTC dataset has a marker, a record, a number and a length. Numbers 200 to 202 of record 2
   * are a preview.
   */
  private static byte[] withoutPreview(byte[] iptc) {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    int at = 0;
    while (at + 5 <= iptc.length && iptc[at] == 0x1c) {
      int length = ByteBuffer.wrap(iptc).getChar(at + 3);
      int digits = length >= 0x8000 ? Math.min(length - 0x8000, iptc.length - at - 5) : 0;
      long size =
          5L
              + digits
              + (digits == 0
                  ? length
                  : new BigInteger(1, iptc, at + 5, digits).intValue() & Integer.MAX_VALUE);
      int end = (int) Math.min(iptc.length, at + size);
      if (iptc[at + 1] != 2 || Math.abs((iptc[at + 2] & 0xff) - 201) > 1) {
        kept.write(iptc, at, end - at);
      }
      at = end;
    }
    kept.write(iptc, at, iptc.length - at);
    return kept.toByteArray();
  }

  /** ImageMagick spells whole EXIF and Photoshop blocks in hexadecimal, thumbnails and all. */
  private List<String> withoutRawProfiles(Task task) {
    List<String> kept = new ArrayList<>();
    for (int i = 0; i < texts.size(); i += 2) {
      if (texts.get(i).startsWith("Raw profile type")) {
        task.warn(
            "its '"
                + texts.get(i)
                + "' is dropped: it may hold a preview of the unfiltered picture");
      } else {
        kept.addAll(texts.subList(i, i + 2));
      }
    }
    return kept;
  }

  /** Returns the EXIF fields as a block of their own, or nothing. */
  public byte[] exifBlock() {
    if (exif.isEmpty()) {
      return new byte[0];
    }
    Directory.Layout layout = new Directory.Layout(ByteOrder.BIG_ENDIAN, false);
    byte[] body = exif.encode(layout, 8, true);
    return ByteBuffer.allocate(8 + body.length).put(layout.header(8)).put(body).array();
  }
}
