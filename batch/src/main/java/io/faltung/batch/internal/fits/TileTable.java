package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.rows.Rows;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nom.tam.fits.compression.algorithm.quant.RandomSequence;

/**
 * The table that holds a compressed image, with a row for each tile, as section 10 of the FITS
 * standard gives it.
 */
final class TileTable {
  /** In the second method of dithering, this stands for exactly zero. */
  private static final int ZERO = -2_147_483_646;

  private final FileBytes file;
  private final Hdu unit;
  private final Header header;
  private final Map<String, Column> columns = new HashMap<>();
  private final int bitpix;

  /**
   * A column of numbers, or of arrays that lie in the heap.
   *
   * @param type FITS's letter for it, which for an array is P or Q
   * @param element the bytes of an array's elements
   */
  private record Column(int offset, char type, int element) {}

  TileTable(FileBytes file, Hdu unit) throws IOException {
    this.file = file;
    this.unit = unit;
    header = unit.header();
    bitpix = (int) header.number("ZBITPIX", 0);
    Hdu.stored(bitpix);
    for (int i = 1, offset = 0; i <= Math.min(999, header.number("TFIELDS", 0)); i++) {
      Matcher form =
          Pattern.compile("(\\d{0,6})([A-Z])([A-Z]?).*").matcher(header.text("TFORM" + i));
      if (!form.matches()) {
        throw new IOException("the table of tiles has no format for its column " + i);
      }
      char type = form.group(2).charAt(0);
      columns.put(
          header.text("TTYPE" + i),
          new Column(offset, type, bytes((form.group(3) + "B").charAt(0))));
      offset += bytes(type) * (form.group(1).isEmpty() ? 1 : Integer.parseInt(form.group(1)));
    }
    if (columns.containsKey("NULL_PIXEL_MASK") || (bitpix > 0 && columns.containsKey("ZSCALE"))) {
      throw new IOException(
          "tiles with a mask or with integer scales of their own cannot be read; funpack expands them");
    }
  }

  private static int bytes(char type) {
    return switch (type) {
      case 'I' -> 2;
      case 'J', 'E' -> 4;
      case 'K', 'D', 'P' -> 8;
      case 'Q' -> 16;
      default -> 1;
    };
  }

  /** Writes the image's plain data, for its shape, slowest axis first. */
  void decode(int[] shape, Output out) throws IOException {
    int rank = shape.length;
    int[] tile =
        IntStream.range(0, rank)
            .map(
                axis ->
                    (int)
                        Math.max(
                            1,
                            header.number(
                                "ZTILE" + (rank - axis), axis == rank - 1 ? shape[axis] : 1)))
            .toArray();
    int[] tiles =
        IntStream.range(0, rank).map(axis -> (shape[axis] - 1) / tile[axis] + 1).toArray();
    if (rank == 0 || product(tiles) != header.number("NAXIS2", 0)) {
      throw new IOException("the table of tiles does not have a row for each tile");
    }
    int size = Math.abs(bitpix) / 8;
    long start = out.position();
    byte[] zeros = new byte[1 << 16];
    for (long left = (long) (product(shape) * size); left > 0; left -= zeros.length) {
      out.write(zeros, 0, (int) Math.min(left, zeros.length));
    }
    for (int index = 0; index < product(tiles); index++) {
      int[] corner = new int[rank];
      int[] extent = new int[rank];
      for (int axis = rank - 1, rest = index; axis >= 0; rest /= tiles[axis--]) {
        corner[axis] = rest % tiles[axis] * tile[axis];
        extent[axis] = Math.min(tile[axis], shape[axis] - corner[axis]);
      }
      int width = extent[rank - 1];
      long[] pixels = pixels(index, Rows.length(product(extent)), width);
      byte[] line = new byte[width * size];
      for (int first = 0; first < pixels.length; first += width) {
        long place = 0;
        long stride = 1;
        for (int axis = rank - 1, rest = first;
            axis >= 0;
            rest /= extent[axis], stride *= shape[axis--]) {
          place += stride * (corner[axis] + rest % extent[axis]);
        }
        for (int i = 0; i < line.length; i++) {
          line[i] = (byte) (pixels[first + i / size] >> (8 * (size - 1 - i % size)));
        }
        out.overwrite(start + place * size, line);
      }
    }
  }

  private static double product(int[] lengths) {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /**
   * Returns the bits of a tile's pixels. One that could not be quantized lies in another column.
   */
  private long[] pixels(int tile, int count, int width) throws IOException {
    byte[] coded = array("COMPRESSED_DATA", tile);
    if (coded.length == 0) {
      byte[] zipped = array("GZIP_COMPRESSED_DATA", tile);
      return zipped.length > 0
          ? TileCodecs.gunzipped(zipped, count, false)
          : TileCodecs.numbers(array("UNCOMPRESSED_DATA", tile), count, false);
    }
    long[] numbers = TileCodecs.decode(header, coded, count, width);
    double scale = number("ZSCALE", tile, Double.NaN);
    if (bitpix < 0 && !Double.isNaN(scale)) {
      unquantize(numbers, tile, scale);
    }
    return numbers;
  }

  /**
   * Dithering added a known pseudorandom number to each pixel before it was rounded, which is taken
   * off again.
   */
  private void unquantize(long[] numbers, int tile, double scale) throws IOException {
    String method = header.text("ZQUANTIZ");
    boolean dithered = method.startsWith("SUBTRACTIVE_DITHER");
    double zero = number("ZZERO", tile, 0);
    double blank = number("ZBLANK", tile, Double.NaN);
    int seed =
        Math.floorMod(tile + (long) header.number("ZDITHER0", 1) - 1, RandomSequence.length());
    int next = (int) (random(seed) * 500);
    for (int i = 0; i < numbers.length; i++) {
      double level = (double) numbers[i];
      double value =
          level == blank
              ? Double.NaN
              : method.endsWith("2") && level == ZERO
                  ? 0
                  : (dithered ? level - random(next) + 0.5 : level) * scale + zero;
      numbers[i] =
          bitpix == -32
              ? Float.floatToRawIntBits((float) value)
              : Double.doubleToRawLongBits(value);
      if (++next == RandomSequence.length()) {
        seed = (seed + 1) % RandomSequence.length();
        next = (int) (random(seed) * 500);
      }
    }
  }

  /** Returns the standard's number, from 0 to 1 and in single precision. */
  private static double random(int index) {
    return (float) RandomSequence.get(index);
  }

  private ByteBuffer cell(Column column, int tile) throws IOException {
    return file.buffer(
        unit.dataAt() + tile * (long) header.number("NAXIS1", 0) + column.offset,
        bytes(column.type),
        ByteOrder.BIG_ENDIAN);
  }

  /** Returns a tile's own value, or else that of the header. */
  private double number(String name, int tile, double otherwise) throws IOException {
    Column column = columns.get(name);
    if (column == null) {
      return header.number(name, otherwise);
    }
    ByteBuffer cell = cell(column, tile);
    return switch (column.type) {
      case 'D' -> cell.getDouble();
      case 'E' -> cell.getFloat();
      case 'K' -> (double) cell.getLong();
      case 'J' -> cell.getInt();
      default ->
          throw new IOException(
              "the table of tiles has a column " + name + " that holds no numbers");
    };
  }

  private byte[] array(String name, int tile) throws IOException {
    Column column = columns.get(name);
    if (column == null || (column.type != 'P' && column.type != 'Q')) {
      return new byte[0];
    }
    ByteBuffer cell = cell(column, tile);
    long count = column.type == 'Q' ? cell.getLong() : Integer.toUnsignedLong(cell.getInt());
    long offset = column.type == 'Q' ? cell.getLong() : Integer.toUnsignedLong(cell.getInt());
    long heap = (long) header.number("THEAP", header.count());
    return file.bytes(unit.dataAt() + heap + offset, count * column.element);
  }
}
