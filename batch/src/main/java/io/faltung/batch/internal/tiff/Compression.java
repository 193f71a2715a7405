package io.faltung.batch.internal.tiff;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import io.airlift.compress.zstd.ZstdInputStream;
import io.faltung.batch.internal.image.Bitmap;
import io.faltung.batch.internal.image.Codecs;
import io.faltung.batch.internal.image.JpegSegments;
import io.faltung.batch.internal.image.Webp;
import io.faltung.batch.internal.image.YCbCr;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Task;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import javax.imageio.IIOImage;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTagSet;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The codecs of a TIFF's strips and tiles, each of which is a library's. */
final class Compression {
  static final int NONE = 1;
  static final int HUFFMAN_RUNS = 2;
  static final int GROUP_3 = 3;
  static final int GROUP_4 = 4;
  static final int LZW = 5;
  static final int OLD_JPEG = 6;
  static final int JPEG = 7;
  static final int DEFLATE = 8;
  static final int PACKBITS = 32773;
  static final int OLD_DEFLATE = 32946;
  static final int LZMA = 34925;
  static final int OLD_ZSTANDARD = 34926;
  static final int ZSTANDARD = 50000;
  static final int WEBP = 50001;

  private static final Set<Integer> READ =
      Set.of(
          NONE,
          HUFFMAN_RUNS,
          GROUP_3,
          GROUP_4,
          LZW,
          OLD_JPEG,
          JPEG,
          DEFLATE,
          PACKBITS,
          OLD_DEFLATE,
          LZMA,
          OLD_ZSTANDARD,
          ZSTANDARD,
          WEBP);

  private Compression() {}

  /** Throws, in words, unless a compression can be read. */
  static void require(int scheme) throws IOException {
    if (READ.contains(scheme)) {
      return;
    }
    String name =
        switch (scheme) {
          case 9, 10, 34661 -> "JBIG compression";
          case 32766 -> "NeXT's compression";
          case 32771 -> "word-aligned fax compression";
          case 32809 -> "ThunderScan compression";
          case 32909 -> "Pixar's logarithmic compression";
          case 33003, 33004, 33005, 34712 -> "JPEG 2000 compression";
          case 34676, 34677 -> "LogLuv compression";
          case 34887 -> "LERC compression";
          case 34933 -> "PNG compression";
          case 22610, 34934 -> "JPEG XR compression";
          case 50002, 52546 -> "JPEG XL compression";
          default -> "its private compression";
        };
    throw new IOException(
        name
            + " cannot be read; save it uncompressed, or with LZW, Deflate, Zstandard, LZMA, PackBits, JPEG or fax compression");
  }

  /** Returns the bytes of a strip or tile of this many rows. */
  static byte[] decode(Page page, byte[] coded, int rows, Task task) throws IOException {
    int size = Rows.length((double) rows * page.rowBytes);
    if (page.directory.number(Tag.FILL_ORDER, 1) == 2 && page.compression != JPEG) {
      for (int i = 0; i < coded.length; i++) {
        coded[i] = (byte) (Integer.reverse(coded[i]) >>> 24);
      }
    }
    try {
      return switch (page.compression) {
        case NONE -> coded;
        case DEFLATE, OLD_DEFLATE ->
            readFully(new InflaterInputStream(new ByteArrayInputStream(coded)), size);
        case OLD_ZSTANDARD, ZSTANDARD ->
            readFully(new ZstdInputStream(new ByteArrayInputStream(coded)), size);
        case LZMA -> readFully(new XZInputStream(new ByteArrayInputStream(coded)), size);
        case JPEG ->
            cropped(
                new JpegSegments(withTables(page.directory.bytes(Tag.JPEG_TABLES), coded), task)
                    .decode(),
                page,
                rows);
        case WEBP -> cropped(Webp.decode(coded, task), page, rows);
        default -> decodeAsOneStripTiff(page, coded, rows);
      };
    } catch (RuntimeException | ZipException | EOFException e) {
      throw new IOException(
          "a strip or tile is cut off or damaged: it does not decode to its " + size + " bytes");
    }
  }

  private static byte[] readFully(InputStream stream, int size) throws IOException {
    try (stream) {
      byte[] bytes = new byte[size];
      if (stream.readNBytes(bytes, 0, size) < size) {
        throw new EOFException();
      }
      return bytes;
    }
  }

  private static byte[] withTables(byte @Nullable [] tables, byte[] coded) {
    if (tables == null || tables.length < 4) {
      return coded;
    }
    return ByteBuffer.allocate(tables.length + coded.length - 4)
        .put(tables, 0, tables.length - 2)
        .put(coded, 2, coded.length - 2)
        .array();
  }

  /** A coded picture may be larger than its strip, and WebP leaves out an alpha that is opaque. */
  private static byte[] cropped(Bitmap bitmap, Page page, int rows) throws IOException {
    int given = bitmap.colours() + (bitmap.alpha() ? 1 : 0);
    int bands = page.planar ? 1 : page.bands;
    if (bitmap.width() < page.chunkWidth
        || bitmap.height() < rows
        || page.bits != 8
        || (given != bands && page.compression != WEBP)) {
      throw new EOFException();
    }
    byte[] samples = (byte[]) bitmap.data();
    byte[] bytes = new byte[rows * page.rowBytes];
    for (int y = 0; y < rows; y++) {
      if (given == bands) {
        System.arraycopy(
            samples, y * bitmap.width() * bands, bytes, y * page.rowBytes, page.rowBytes);
      }
      for (int i = 0; given != bands && i < page.rowBytes; i++) {
        bytes[y * page.rowBytes + i] =
            i % bands < given ? samples[(y * bitmap.width() + i / bands) * given + i % bands] : -1;
      }
    }
    if (page.photometric == Page.LUMA) {
      YCbCr.toRgb(bytes, 0, bytes.length);
    }
    return bytes;
  }

  /**
   * The library's LZW, PackBits and fax codecs are reached through its reader, so it is given a
   * grey TIFF of one strip.
   */
  private static byte[] decodeAsOneStripTiff(Page page, byte[] coded, int rows) throws IOException {
    boolean fax = page.compression <= GROUP_4;
    Directory strip =
        page.directory.keeping(
            tag -> tag == Tag.COMPRESSION || tag == Tag.FAX_3_OPTIONS || tag == Tag.FAX_4_OPTIONS);
    strip.fields.putAll(
        Map.of(
            Tag.WIDTH,
            Field.longs(fax ? page.chunkWidth : page.rowBytes),
            Tag.HEIGHT,
            Field.longs(rows),
            Tag.BITS,
            Field.shorts(fax ? 1 : 8),
            Tag.PHOTOMETRIC,
            Field.shorts(1),
            Tag.STRIP_OFFSETS,
            Field.longs(8),
            Tag.ROWS_A_STRIP,
            Field.longs(rows),
            Tag.STRIP_BYTES,
            Field.longs(coded.length)));
    Directory.Layout layout = new Directory.Layout(ByteOrder.BIG_ENDIAN, false);
    int end = 8 + coded.length + coded.length % 2;
    byte[] directory = strip.encode(layout, end, true);
    byte[] file =
        // The library takes a file for hostile that is small for its picture, as a blank page is.
        ByteBuffer.allocate(
                Math.max(end + directory.length, rows * page.rowBytes / (fax ? 16 : 128)))
            .put(layout.header(end))
            .put(coded)
            .position(end)
            .put(directory)
            .array();
    return Codecs.read(
        reader(),
        file,
        reader -> ((DataBufferByte) reader.readRaster(0, null).getDataBuffer()).getData());
  }

  /** Returns the library's reader, made directly, so that no class loader has to find it. */
  static ImageReader reader() throws IOException {
    return new TIFFImageReaderSpi().createReaderInstance(null);
  }

  static byte[] deflate(byte[] bytes) {
    Deflater deflater = new Deflater(4);
    deflater.setInput(bytes);
    deflater.finish();
    ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length / 2);
    for (byte[] piece = new byte[1 << 14]; !deflater.finished(); ) {
      out.write(piece, 0, deflater.deflate(piece));
    }
    deflater.end();
    return out.toByteArray();
  }

  /** Returns rows of packed bits in Group 4, cut out of a TIFF of one strip that the JDK writes. */
  static byte[] group4(byte[] bits, int width, int rows) throws IOException {
    byte[] whiteFirst = {-1, 0};
    BufferedImage image =
        new BufferedImage(
            new IndexColorModel(1, 2, whiteFirst, whiteFirst, whiteFirst),
            Raster.createPackedRaster(new DataBufferByte(bits, bits.length), width, rows, 1, null),
            false,
            null);
    BaselineTIFFTagSet known = BaselineTIFFTagSet.getInstance();
    TIFFDirectory fields = new TIFFDirectory(new TIFFTagSet[] {known}, null);
    fields.addTIFFField(new TIFFField(known.getTag(Tag.ROWS_A_STRIP), rows));
    byte[] file =
        Codecs.write(
            "tiff",
            new IIOImage(image, null, fields.getAsMetadata()),
            param -> {
              param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
              param.setCompressionType("CCITT T.6");
            });
    Directory written = Directory.first(file);
    int at = (int) written.number(Tag.STRIP_OFFSETS, 0);
    return Arrays.copyOfRange(file, at, at + (int) written.number(Tag.STRIP_BYTES, 0));
  }
}
