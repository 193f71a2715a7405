package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Expands the images that are compressed in tiles, as funpack does. */
final class Tiles {
  /** The cards that describe the table which holds the tiles, or its compression. */
  private static final Pattern TABLE_CARD =
      Pattern.compile(
          "(XTENSION|BITPIX|NAXIS\\d*|[PG]COUNT|TFIELDS|T(TYPE|FORM|UNIT|SCAL|ZERO|NULL)\\d+|THEAP|CHECKSUM|DATASUM|Z(IMAGE|CMPTYPE|BITPIX|NAXIS\\d*|TILE\\d+"
              + "|NAME\\d+|VAL\\d+|MASKCMP|SIMPLE|TENSION|EXTEND|BLOCKED|[PG]COUNT|HECKSUM|DATASUM|QUANTIZ|DITHER0|BLANK|SCALE|ZERO)) *=.*|EXTNAME = 'COMPRESSED_IMAGE.*");

  private Tiles() {}

  static boolean areIn(Hdu unit) {
    return unit.header().text("ZIMAGE").equals("T");
  }

  /** Returns a temporary file with the same units, all plain. */
  static FileBytes expanded(FileBytes file, List<Hdu> units, Task task) throws IOException {
    Output out = Output.temporary();
    try {
      // A primary image cannot be compressed where it is, so it follows an empty one.
      boolean displaced =
          units.get(0).size() == 0 && units.size() > 1 && units.get(1).header().has("ZSIMPLE");
      for (Hdu unit : units.subList(displaced ? 1 : 0, units.size())) {
        if (areIn(unit)) {
          Header header = imageHeader(unit.header(), out.position() == 0);
          int[] shape = header.shape();
          task.settings()
              .limits()
              .requirePixels((long) header.number("NAXIS1", 1), (long) header.number("NAXIS2", 1));
          double size = header.count() * Math.abs(header.number("BITPIX", 0)) / 8;
          task.settings().limits().requireExpanded((double) out.position() + size);

          out.write(header.bytes());
          new TileTable(file, unit).decode(shape, out);
        } else {
          file.copy(unit.start(), Math.min(unit.end(), file.size()) - unit.start(), out);
        }
        Fits.pad(out);
      }
      return out.written();
    } catch (IOException | RuntimeException e) {
      out.close();
      throw e;
    }
  }

  private static Header imageHeader(Header table, boolean primary) {
    List<String> cards = new ArrayList<>();
    cards.add(
        primary ? Header.card("SIMPLE", "T", "") : String.format("%-80s", "XTENSION= 'IMAGE   '"));
    int rank = (int) Math.min(999, table.number("ZNAXIS", 0));
    Stream.concat(
            Stream.of("BITPIX", "NAXIS"),
            IntStream.rangeClosed(1, rank).mapToObj(axis -> "NAXIS" + axis))
        .forEach(key -> cards.add(Header.card(key, table.text("Z" + key), "")));
    cards.addAll(
        primary
            ? List.of(Header.card("EXTEND", "T", ""))
            : List.of(Header.card("PCOUNT", "0", ""), Header.card("GCOUNT", "1", "")));
    table.cards().stream().filter(card -> !TABLE_CARD.matcher(card).matches()).forEach(cards::add);
    Header image = new Header(cards);
    if (table.has("ZBLANK") && image.number("BITPIX", 0) > 0 && !image.has("BLANK")) {
      image.set("BLANK", table.number("ZBLANK", 0));
    }
    return image;
  }
}
