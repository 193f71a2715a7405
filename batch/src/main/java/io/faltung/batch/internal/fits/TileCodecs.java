package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.rows.Rows;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import nom.tam.fits.compression.algorithm.hcompress.HCompressor;
import nom.tam.fits.compression.algorithm.hcompress.HCompressorOption;
import nom.tam.fits.compression.algorithm.plio.PLIOCompress;
import nom.tam.fits.compression.algorithm.rice.RiceCompressOption;
import nom.tam.fits.compression.algorithm.rice.RiceCompressor;

/** Decodes one tile's whole numbers, with the codecs of nom-tam-fits and the JDK. */
final class TileCodecs {
  private TileCodecs() {}

  /** Returns a tile's numbers. Floats that are not quantized come as their bits. */
  static long[] decode(Header header, byte[] coded, int count, int width) throws IOException {
    String codec = header.text("ZCMPTYPE");
    ByteBuffer in = ByteBuffer.wrap(coded);
    IntBuffer out = IntBuffer.allocate(count);
    try {
      switch (codec) {
        case "GZIP_1", "GZIP_2" -> {
          return gunzipped(coded, count, codec.endsWith("2"));
        }
        case "NOCOMPRESS" -> {
          return numbers(coded, count, false);
        }
        case "RICE_1", "RICE_ONE" -> {
          int bytes = parameter(header, "BYTEPIX", 4);
          new RiceCompressor.IntRiceCompressor(
                  new RiceCompressOption()
                      .setBlockSize(parameter(header, "BLOCKSIZE", 32))
                      .setBytePix(bytes))
              .decompress(in, out);
        }
        case "HCOMPRESS_1" -> {
          new HCompressor.IntHCompressor(
                  new HCompressorOption()
                      .setSmooth(parameter(header, "SMOOTH", 0) != 0)
                      .setTileWidth(width)
                      .setTileHeight(count / width))
              .decompress(in, out);
          clip(out.array(), (int) header.number("ZBITPIX", 0));
        }
        case "PLIO_1" -> new PLIOCompress.IntPLIOCompressor().decompress(in, out);
        default ->
            throw new IOException("tiles that are compressed by '" + codec + "' cannot be read");
      }
    } catch (RuntimeException e) {
      throw new IOException("a tile is damaged, or of a kind of " + codec + " that cannot be read");
    }
    return Arrays.stream(out.array()).asLongStream().toArray();
  }

  private static int parameter(Header header, String name, int otherwise) {
    return IntStream.rangeClosed(1, 9)
        .filter(i -> header.text("ZNAME" + i).equals(name))
        .map(i -> (int) header.number("ZVAL" + i, otherwise))
        .findFirst()
        .orElse(otherwise);
  }

  static long[] gunzipped(byte[] coded, int count, boolean shuffled) throws IOException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(coded))) {
      return numbers(in.readNBytes(Rows.length(8.0 * count + 1)), count, shuffled);
    } catch (EOFException | ZipException e) {
      throw new IOException("a tile is damaged");
    }
  }

  /** Returns big-endian numbers. Shuffled ones have all their first bytes first, and so on. */
  static long[] numbers(byte[] bytes, int count, boolean shuffled) throws IOException {
    int size = bytes.length / count;
    if (size * count != bytes.length || Integer.bitCount(size) != 1 || size > 8) {
      throw new IOException(
          "a tile is damaged: it has " + bytes.length + " bytes for " + count + " pixels");
    }
    long[] numbers = new long[count];
    for (int i = 0; i < count; i++) {
      for (int part = 0; part < size; part++) {
        byte next = bytes[shuffled ? part * count + i : i * size + part];
        numbers[i] = part == 0 && size > 1 ? next : (numbers[i] << 8) | (next & 0xff);
      }
    }
    return numbers;
  }

  /** A lossy transform may overshoot the range of the image's type. */
  private static void clip(int[] numbers, int bitpix) {
    if (bitpix == 8 || bitpix == 16) {
      int least = bitpix == 8 ? 0 : Short.MIN_VALUE;
      int greatest = bitpix == 8 ? 255 : Short.MAX_VALUE;
      Arrays.setAll(numbers, i -> Math.max(least, Math.min(greatest, numbers[i])));
    }
  }
}
