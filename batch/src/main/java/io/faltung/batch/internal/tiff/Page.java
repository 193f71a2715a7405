package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How one directory's samples lie in a TIFF. A chunk is a strip or a tile. */
final class Page {
  static final int LUMA = 6;

  final Directory directory;
  final int width;
  final int height;
  final int bands;
  final int bits;
  final NumberType type;
  final int compression;
  final int photometric;
  final boolean planar;
  final int chunkWidth;
  final int chunkHeight;

  /** The bytes of one of a chunk's rows. */
  final int rowBytes;

  /** Whether only the library's own reader knows this layout, and decodes the page whole. */
  final boolean unusual;

  /** The page that says which pixels are gaps, if there is one. */
  @Nullable Page mask;

  private final double[] offsets;
  private final double[] counts;
  private final long moved;

  /** Reads a directory whose samples lie so many bytes further on than it says. */
  Page(Directory directory, long moved, FileBytes file, Limits limits) throws IOException {
    this.directory = directory;
    this.moved = moved;
    width = length(Tag.WIDTH, 0);
    height = length(Tag.HEIGHT, 0);
    bands = length(Tag.BANDS, 1);
    bits = length(Tag.BITS, 1);
    limits.requirePixels(width, height);
    compression = (int) directory.number(Tag.COMPRESSION, Compression.NONE);
    Compression.require(compression);
    photometric =
        (int)
            directory.number(
                Tag.PHOTOMETRIC,
                compression >= Compression.HUFFMAN_RUNS && compression <= Compression.GROUP_4
                    ? 0
                    : bands == 3 ? 2 : 1);
    type = type();
    planar = directory.number(Tag.PLANAR, 1) == 2 && bands > 1;
    boolean tiled = directory.fields.containsKey(Tag.TILE_WIDTH);
    chunkWidth = tiled ? length(Tag.TILE_WIDTH, 0) : width;
    double rows = directory.number(Tag.ROWS_A_STRIP, height);
    chunkHeight =
        tiled ? length(Tag.TILE_HEIGHT, 0) : (int) (rows < 1 ? height : Math.min(height, rows));
    limits.requirePixels(chunkWidth, chunkHeight);
    rowBytes = Rows.length(Math.ceil((double) chunkWidth * (planar ? 1 : bands) * bits / 8));
    unusual =
        compression == Compression.OLD_JPEG
            || (photometric == LUMA && (compression != Compression.JPEG || planar))
            || Arrays.stream(directory.numbers(Tag.BITS))
                .limit(bands)
                .anyMatch(each -> each != bits);
    boolean tileTags = directory.fields.containsKey(Tag.TILE_OFFSETS);
    offsets = directory.numbers(tileTags ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
    counts = directory.numbers(tileTags ? Tag.TILE_BYTES : Tag.STRIP_BYTES);
    requireChunks(file);
  }

  private int length(int tag, int otherwise) throws IOException {
    double length = directory.number(tag, otherwise);
    if (!(length >= 1 && length <= Integer.MAX_VALUE)) {
      throw new IOException("the TIFF is cut off or damaged: a page has no size");
    }
    return (int) length;
  }

  private NumberType type() throws IOException {
    int format = (int) directory.number(Tag.SAMPLE_FORMAT, 1);
    NumberType found =
        Codec.type(
            format == 3 ? bits : Math.max(8, Integer.highestOneBit(2 * bits - 1)),
            format == 2,
            format == 3);
    boolean mixed =
        Arrays.stream(directory.numbers(Tag.SAMPLE_FORMAT)).anyMatch(each -> each != format);
    String kind =
        format == 5 || format == 6
            ? "complex samples"
            : mixed
                ? "bands of different types"
                : directory.number(Tag.DEPTH, 1) > 1
                    ? "tiles in three dimensions"
                    : found == null || (bits > 32 && bits != 64)
                        ? (format == 3 ? "floats" : "integers") + " of " + bits + " bits"
                        : null;
    if (kind != null || found == null) {
      throw new IOException(kind + " cannot be read");
    }
    return found;
  }

  private void requireChunks(FileBytes file) throws IOException {
    double chunks = (double) across() * down() * (planar ? bands : 1);
    if (!unusual && offsets.length < chunks) {
      throw new IOException(
          "the TIFF is cut off or damaged: it has "
              + offsets.length
              + " of its "
              + Decimals.format(chunks)
              + " strips or tiles");
    }
    for (int i = 0; i < Math.min(offsets.length, chunks) && !unusual; i++) {
      if (!isEmpty(i)) {
        file.require(offset(i), size(i, file));
      }
    }
  }

  int across() {
    return (width - 1) / chunkWidth + 1;
  }

  int down() {
    return (height - 1) / chunkHeight + 1;
  }

  /** Returns how many of a chunk's rows lie in the picture. */
  int rows(int chunk) {
    return Math.min(chunkHeight, height - chunk / across() % down() * chunkHeight);
  }

  /** Tells whether a chunk was left out, as a sparse file does where there is no data. */
  boolean isEmpty(int chunk) {
    return offsets[chunk] == 0 && (chunk >= counts.length || counts[chunk] == 0);
  }

  long offset(int chunk) {
    return (long) offsets[chunk] + moved;
  }

  /**
   * Returns a chunk's bytes in the file. Writers often get the count of uncompressed ones wrong.
   */
  long size(int chunk, FileBytes file) {
    if (compression == Compression.NONE) {
      return (long) rows(chunk) * rowBytes;
    }
    return chunk < counts.length && counts[chunk] > 0
        ? (long) counts[chunk]
        : file.size() - offset(chunk);
  }

  /** Returns the declared no-data value, or NaN. */
  double noData() {
    return Encoder.asMark(type, bits, Spelling.parse(directory.text(Tag.NO_DATA)));
  }
}
