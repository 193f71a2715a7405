package io.faltung.batch.internal.image;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/** What the formats share: finding a codec, checking a size before decoding, and EXIF's fields. */
final class Codecs {
  private Codecs() {}

  /** Is told a picture's size before it is decoded, and may refuse it. */
  interface Gate {
    void admit(int width, int height) throws IOException;
  }

  /** Decodes with a reader that is ready. */
  interface Decoder {
    Picture decode(ImageReader reader) throws IOException;
  }

  /**
   * Picks the JDK's own codec, whatever plug-ins are about, so that every JVM gives the same bytes.
   */
  private static <T> T builtIn(Iterator<T> codecs) {
    while (true) {
      T codec = codecs.next();
      if (codec.getClass().getName().startsWith("com.sun.imageio.")) {
        return codec;
      }
    }
  }

  static ImageWriter writer(String format) {
    return builtIn(ImageIO.getImageWritersByFormatName(format));
  }

  static Picture read(String format, byte[] file, int page, Gate gate, Decoder decoder)
      throws IOException {
    ImageReader reader = builtIn(ImageIO.getImageReadersByFormatName(format));
    try (ImageInputStream in = new ByteArrayImageInputStream(file)) {
      reader.setInput(in, false, true);
      return read(reader, page, gate, decoder);
    } finally {
      reader.dispose();
    }
  }

  /** Codecs report damage as a warning and fill the rest with grey; here that is a failure. */
  static Picture read(ImageReader reader, int page, Gate gate, Decoder decoder) throws IOException {
    List<String> damage = new ArrayList<>();
    reader.addIIOReadWarningListener(
        (source, warning) -> {
          if (warning.matches("(?is).*(truncat|premature|corrupt|EOF|end of).*")
              && !warning.contains("extraneous")) {
            damage.add(warning);
          }
        });
    Picture picture;
    try {
      gate.admit(reader.getWidth(page), reader.getHeight(page));
      picture = decoder.decode(reader);
    } catch (RuntimeException e) {
      throw new IOException("the picture is damaged, or of a kind that cannot be read", e);
    }
    if (!damage.isEmpty()) {
      throw new IOException("the picture is cut off or damaged: " + damage.get(0));
    }
    return picture;
  }

  static byte[] write(String format, IIOImage image, Consumer<ImageWriteParam> options)
      throws IOException {
    ImageWriter writer = writer(format);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriteParam param = writer.getDefaultWriteParam();
      options.accept(param);
      writer.setOutput(out);
      writer.write(null, image, param);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  /** The fields of a TIFF or EXIF directory. */
  record Fields(IntFunction<@Nullable Entry> entries) {
    static final Fields NONE = new Fields(tag -> null);

    static Fields ofExif(byte[] bytes, List<String> warnings) {
      try (ImageInputStream in = new ByteArrayImageInputStream(bytes)) {
        Directory directory = new TIFFReader().read(in);
        return new Fields(directory::getEntryById);
      } catch (IOException | RuntimeException e) {
        warnings.add("its EXIF data is damaged, so no orientation is applied");
        return NONE;
      }
    }

    @Nullable Object value(int tag) {
      Entry entry = entries.apply(tag);
      return entry == null ? null : entry.getValue();
    }

    double number(int tag, double otherwise) {
      return element(value(tag), 0, otherwise);
    }

    /** A field of one value is that value, and any other is an array. */
    static double element(@Nullable Object values, int index, double otherwise) {
      Object value =
          values != null && values.getClass().isArray() && index < Array.getLength(values)
              ? Array.get(values, index)
              : values;
      return value instanceof Number number ? number.doubleValue() : otherwise;
    }

    int orientation() {
      return (int) number(274, 1);
    }

    double @Nullable [] dpi() {
      double unit = number(296, 2);
      return unit == 1 ? null : Codecs.dpi(number(282, 0), number(283, 0), unit == 3 ? 2.54 : 1);
    }
  }

  static double @Nullable [] dpi(double across, double down, double unitsAnInch) {
    return across > 0 && down > 0 ? new double[] {across * unitsAnInch, down * unitsAnInch} : null;
  }
}
