package io.faltung.batch.internal.image;

import io.faltung.batch.internal.base.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** The pictures of a file. */
interface Pages extends Closeable {
  Picture read(int page, Codecs.Gate gate) throws IOException;

  default int count() {
    return 1;
  }

  @Override
  default void close() throws IOException {}

  /** Opens a file by its first bytes, since pictures are often given the wrong ending. */
  static Pages open(Path file, Limits limits, List<String> warnings) throws IOException {
    String start;
    try (InputStream in = Files.newInputStream(file)) {
      start = HexFormat.of().formatHex(in.readNBytes(8));
    }
    if (start.matches("(49492[ab]00|4d4d002[ab]).{8}")) {
      return new Tiff(file, limits);
    } else if (start.equals("89504e470d0a1a0a")) {
      return (page, gate) -> Png.read(limits.read(file), gate, warnings);
    } else if (start.startsWith("ffd8ff")) {
      return (page, gate) -> Jpeg.read(limits.read(file), gate, warnings);
    } else if (start.startsWith("424d")) {
      return (page, gate) -> Bmp.read(limits.read(file), gate);
    } else if (start.startsWith("47494638")) {
      return (page, gate) -> Gif.read(limits.read(file), gate);
    }
    throw new IOException(
        start.isEmpty() ? "the file is empty" : "not a PNG, JPEG, TIFF, BMP or GIF picture");
  }
}
