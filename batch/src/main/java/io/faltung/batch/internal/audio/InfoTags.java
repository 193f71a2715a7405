package io.faltung.batch.internal.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The tags of a FLAC or an AIFF, as the list in which WAV has them. */
final class InfoTags {
  /** WAV's names, by those of Vorbis comments and of AIFF's chunks. */
  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry("TITLE", "INAM"),
          Map.entry("NAME", "INAM"),
          Map.entry("ARTIST", "IART"),
          Map.entry("AUTH", "IART"),
          Map.entry("COPYRIGHT", "ICOP"),
          Map.entry("(C) ", "ICOP"),
          Map.entry("COMMENT", "ICMT"),
          Map.entry("DESCRIPTION", "ICMT"),
          Map.entry("ANNO", "ICMT"),
          Map.entry("ALBUM", "IPRD"),
          Map.entry("DATE", "ICRD"),
          Map.entry("GENRE", "IGNR"),
          Map.entry("TRACKNUMBER", "ITRK"),
          Map.entry("ENCODER", "ISFT"));

  private final Map<String, String> tags = new LinkedHashMap<>();

  /** Tells whether WAV has a tag of this name. */
  static boolean holds(String name) {
    return NAMES.containsKey(name.toUpperCase(Locale.ROOT));
  }

  /** Adds a tag that WAV has, whose text is a byte a character. */
  void add(String name, String text) {
    tags.merge(
        Objects.requireNonNull(NAMES.get(name.toUpperCase(Locale.ROOT))),
        text,
        (first, next) -> first + "; " + next);
  }

  /** Returns the list, or no chunk if there is no tag. */
  List<Sound.Chunk> chunks() {
    ByteArrayOutputStream list = new ByteArrayOutputStream();
    list.writeBytes("INFO".getBytes(ISO_8859_1));
    tags.forEach(
        (name, text) -> {
          int size = text.length() + 1;
          list.writeBytes(
              ByteBuffer.allocate(8 + size + size % 2)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .put(name.getBytes(ISO_8859_1))
                  .putInt(size)
                  .put(text.getBytes(ISO_8859_1))
                  .array());
        });
    return tags.isEmpty() ? List.of() : List.of(new Sound.Chunk("LIST", list.toByteArray()));
  }
}
