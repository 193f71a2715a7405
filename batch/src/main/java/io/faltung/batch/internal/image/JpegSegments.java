package io.faltung.batch.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.FileWork;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.ExifBlock;
import io.faltung.batch.internal.picture.Metadata;
import io.faltung.batch.internal.picture.Tags;
import io.faltung.batch.internal.spec.Task;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import org.jspecify.annotations.Nullable;

/**
 * What the segments before a JPEG's scan say, and the file without those that the codec would act
 * on.
 */
public final class JpegSegments {
  static final String ICC = "ICC_PROFILE\0";
  static final String EXIF = "Exif\0\0";
  static final String XMP = "http://ns.adobe.com/xap/1.0/\0";
  static final String PHOTOSHOP = "Photoshop 3.0\0";
  static final String IPTC = "8BIM\4\4";

  /** Tells the codec that three components are YCbCr, where it would guess from their sampling. */
  private static final byte[] JFIF = "\377\340\0\20JFIF\0\1\2\0\0\1\0\1\0\0".getBytes(ISO_8859_1);

  private final FileWork task;
  private final Limits limits;
  private final byte[] bare;
  private final SortedMap<Integer, byte[]> profile = new TreeMap<>();
  private final List<String> texts = new ArrayList<>();
  private final List<byte[]> others = new ArrayList<>();
  private final ByteArrayOutputStream quantization = new ByteArrayOutputStream();
  private byte[] exifBlock = {};
  private Directory exif = new Directory();
  private byte @Nullable [] xmp;
  private byte @Nullable [] iptc;
  private double @Nullable [] dpi;
  private boolean jfif;
  private byte[] frame = {};
  private int process;

  /** Adobe's colour transform: 0 for none, 2 for YCCK; −1 without Adobe's segment. */
  private int adobe = -1;

  /** Walks a file. */
  public JpegSegments(byte[] file, Task task) throws IOException {
    this(file, task, task.settings().limits());
  }

  JpegSegments(byte[] file, FileWork task, Limits limits) throws IOException {
    this.task = task;
    this.limits = limits;
    bare = strip(file);
  }

  private byte[] strip(byte[] file) throws IOException {
    ByteArrayOutputStream kept = new ByteArrayOutputStream(file.length);
    kept.write(file, 0, Math.min(2, file.length));
    kept.write(JFIF);
    for (int at = 2; at + 4 <= file.length; ) {
      int marker = file[at + 1] & 0xff;
      if (file[at] != -1 || marker == 0xff || marker == 0) {
        at++;
        continue;
      }
      if (marker == 0xda && frame.length > 0) {
        kept.write(file, at, file.length - at);
        return kept.toByteArray();
      }
      int length = ByteBuffer.wrap(file).getChar(at + 2) + 2;
      if (length < 4 || length > file.length - at) {
        break;
      }
      note(marker, Arrays.copyOfRange(file, at + 4, at + length));
      if (marker < 0xe0) {
        kept.write(file, at, length);
      }
      at += length;
    }
    throw new IOException("the JPEG is cut off before its pixels");
  }

  private void note(int marker, byte[] body) {
    String text = new String(body, ISO_8859_1);
    if (marker == 0xe0 && text.startsWith("JFIF\0") && body.length >= 12) {
      jfif = true;
      if (body[7] == 0) {
        Tags.warnOfAspect(
            ByteBuffer.wrap(body).getChar(8), ByteBuffer.wrap(body).getChar(10), task);
      }
      dpi =
          body[7] == 0
              ? null
              : Tags.dpi(
                  ByteBuffer.wrap(body).getChar(8),
                  ByteBuffer.wrap(body).getChar(10),
                  body[7] == 2 ? 2.54 : 1);
    } else if (marker == 0xe1 && text.startsWith(EXIF)) {
      byte[] block = Arrays.copyOfRange(body, EXIF.length(), body.length);
      exif = Metadata.readExif(block, task);
      exifBlock = exif.isEmpty() ? exifBlock : block;
    } else if (marker == 0xe1 && text.startsWith(XMP)) {
      xmp = Arrays.copyOfRange(body, XMP.length(), body.length);
    } else if (marker == 0xe2 && text.startsWith(ICC) && body.length > 14) {
      profile.put(body[12] & 0xff, Arrays.copyOfRange(body, 14, body.length));
    } else if (marker == 0xe2 && text.startsWith("MPF\0")) {
      noteFurtherPictures(Arrays.copyOfRange(body, 4, body.length));
    } else if (marker == 0xed && text.startsWith(PHOTOSHOP)) {
      noteIptc(body, text.indexOf(IPTC) + IPTC.length());
      keep(marker, withoutThumbnails(body));
    } else if (marker == 0xee && text.startsWith("Adobe") && body.length >= 12) {
      adobe = body[11];
    } else if (marker == 0xfe) {
      String wide = new String(body, UTF_8);
      texts.addAll(List.of("Comment", wide.contains("\ufffd") ? text : wide));
    } else if ((marker >> 4 == 0xc || marker == 0xf7)
        && marker != 0xc4
        && marker != 0xcc
        && body.length > 5) {
      frame = body;
      process = marker;
    } else if (marker == 0xdb) {
      quantization.writeBytes(body);
    } else if (marker > 0xe0 && marker <= 0xef) {
      ExifBlock.erasePreviews(body);
      keep(marker, body);
    }
  }

  /** Photoshop's resource has a name, padded to an even length, and then its size. */
  private void noteIptc(byte[] body, int name) {
    int at =
        name < IPTC.length() || name >= body.length
            ? body.length
            : name + ((body[name] & 0xff) + 2 & ~1);
    int size = at + 4 > body.length ? -1 : ByteBuffer.wrap(body).getInt(at);
    if (size >= 0 && size <= body.length - at - 4) {
      iptc = Arrays.copyOfRange(body, at + 4, at + 4 + size);
    }
  }

  private void keep(int marker, byte[] body) {
    others.add(
        ByteBuffer.allocate(4 + body.length)
            .putChar((char) (0xff00 | marker))
            .putChar((char) (2 + body.length))
            .put(body)
            .array());
  }

  /** Returns Photoshop's resources but for its two kinds of thumbnail. */
  private static byte[] withoutThumbnails(byte[] body) {
    ByteBuffer in = ByteBuffer.wrap(body);
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    kept.writeBytes(PHOTOSHOP.getBytes(ISO_8859_1));
    for (int at = PHOTOSHOP.length(), end; at + 12 <= body.length; at = end) {
      int sizeAt = at + 6 + ((body[at + 6] & 0xff) + 2 & ~1);
      end =
          sizeAt + 4 > body.length
              ? body.length
              : (int)
                  Math.min(
                      body.length,
                      sizeAt + 4 + (Integer.toUnsignedLong(in.getInt(sizeAt)) + 1 & ~1L));
      if (in.getChar(at + 4) != 1033 && in.getChar(at + 4) != 1036) {
        kept.write(body, at, end - at);
      }
    }
    return kept.toByteArray();
  }

  /**
   * Each picture of the file has an entry of 16 bytes, whose first four give its class; that of
   * previews is 1.
   */
  private void noteFurtherPictures(byte[] block) {
    byte[] entries = Metadata.readExif(block, new FileWork(1)).bytes(0xb002);
    boolean previews = entries != null;
    for (int at = 16; entries != null && at + 16 <= entries.length; at += 16) {
      previews &= entries[at + (block[0] == 'I' ? 2 : 1)] == 1;
    }
    if (previews && task instanceof Task job) {
      job.dropStale("the previews stored after the main picture are dropped");
    } else {
      task.warn("only the main picture is kept, not the gain maps or depth maps stored after it");
    }
  }

  /** Returns what is kept in place. */
  Original original() {
    return new Original(exifBlock, others, JpegCoding.read(frame, quantization.toByteArray()));
  }

  int orientation() {
    return exif.orientation();
  }

  int adobe() {
    return adobe;
  }

  /** Tells whether three components are luma and chroma, by the rule of the reference codec. */
  private boolean isLuma() {
    boolean named = frame.length >= 15 && frame[6] == 'R' && frame[9] == 'G' && frame[12] == 'B';
    return frame[5] == 3 && (jfif || (adobe < 0 ? !named : adobe != 0));
  }

  /** Returns the samples as they are coded, with no conversion of their colours. */
  public Bitmap decode() throws IOException {
    requireReadable();
    return bitmap(samples(false));
  }

  /** As {@link #decode()}, but luma and chroma become RGB. */
  Bitmap decodeToRgb() throws IOException {
    requireReadable();
    return bitmap(samples(isLuma()));
  }

  private int width() {
    return ByteBuffer.wrap(frame).getChar(3);
  }

  private int height() {
    return ByteBuffer.wrap(frame).getChar(1);
  }

  /** Throws unless the codec can read this kind of JPEG, and the limits allow its size. */
  void requireReadable() throws IOException {
    int components = frame[5];
    String kind =
        process == 0xf7
            ? "JPEG-LS"
            : (process & 3) == 3
                ? "lossless JPEG"
                : (process & 4) != 0
                    ? "hierarchical JPEG"
                    : process > 0xc8
                        ? "JPEG with arithmetic coding"
                        : frame[0] != 8 ? "JPEG of " + frame[0] + " bits" : null;
    if (kind != null || components < 1 || components > 4) {
      throw new IOException(
          (kind != null ? kind : "JPEG of " + components + " components")
              + " cannot be read; baseline and progressive JPEG of 8 bits can");
    }
    limits.requirePixels(width(), height());
  }

  /** Returns the decoded samples with what the segments say of them. */
  Bitmap bitmap(byte[] samples) {
    ByteArrayOutputStream icc = new ByteArrayOutputStream();
    for (byte[] piece : profile.values()) {
      icc.writeBytes(piece);
    }
    Tags tags =
        new Tags(
            icc.size() == 0 ? null : icc.toByteArray(),
            dpi != null ? dpi : exif.dpi(),
            Metadata.of(exif, xmp, iptc, texts));
    return new Bitmap(width(), height(), frame[5], false, 8, samples, tags);
  }

  private byte[] samples(boolean toRgb) throws IOException {
    Raster raster =
        Codecs.read(
            Codecs.reader("jpeg"),
            bare,
            reader -> toRgb ? readRgb(reader) : reader.readRaster(0, null));
    return ((DataBufferByte) raster.getDataBuffer()).getData();
  }

  private static Raster readRgb(ImageReader reader) throws IOException {
    int width = reader.getWidth(0);
    int height = reader.getHeight(0);
    ImageReadParam param = reader.getDefaultReadParam();
    param.setDestination(
        Rasters.rgb(width, height, new byte[Math.multiplyExact(3 * width, height)]));
    return reader.read(0, param).getRaster();
  }

  /** Returns the bytes that the samples take. */
  double size() {
    return (double) width() * height() * frame[5];
  }
}
