package io.faltung.batch.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.Task;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import javax.imageio.IIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/** What the formats share: finding a codec, checking a size before decoding, and telling damage. */
public final class Codecs {
  private Codecs() {}

  /**
   * Decodes with a reader that is ready.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  public interface Decoder<T> {
    /** Returns what the reader decodes. */
    T decode(ImageReader reader) throws IOException;
  }

  /** Reads a whole file, unless it is too large or of another format. */
  static byte[] bytes(Task task, Coder coder) throws IOException {
    byte[] file = task.settings().limits().read(task.input());
    if (!coder.recognizes(new String(file, 0, Math.min(file.length, 16), ISO_8859_1))) {
      throw Picture.unknown(file.length);
    }
    return file;
  }

  /**
   * Refuses a picture that is too large, before it is decoded, and waits for room to decode it in.
   */
  public static void admit(Task task, int width, int height, double bytesAPixel)
      throws IOException {
    task.settings().limits().requirePixels(width, height);
    task.memory().reserve(bytesAPixel * width * height);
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

  /**
   * Makes one of the JDK's codecs without its registry, which takes long to fill. That needs an
   * export which the command line's jar has and a caller's program need not.
   */
  private static @Nullable Object direct(String format, String role) {
    String name =
        "com.sun.imageio.plugins."
            + format
            + "."
            + format.toUpperCase(Locale.ROOT)
            + "Image"
            + role
            + "Spi";
    try {
      return Class.forName(name).getConstructor().newInstance();
    } catch (ReflectiveOperationException notExported) {
      return null;
    }
  }

  static ImageReader reader(String format) throws IOException {
    return direct(format, "Reader") instanceof javax.imageio.spi.ImageReaderSpi spi
        ? spi.createReaderInstance()
        : builtIn(ImageIO.getImageReadersByFormatName(format));
  }

  static ImageWriter writer(String format) throws IOException {
    return direct(format, "Writer") instanceof javax.imageio.spi.ImageWriterSpi spi
        ? spi.createWriterInstance()
        : builtIn(ImageIO.getImageWritersByFormatName(format));
  }

  /** Decodes a file's first picture whole, if it is not too large. */
  static <T> T read(ImageReader reader, byte[] file, Task task, Decoder<T> decoder)
      throws IOException {
    return read(
        reader,
        file,
        ready -> {
          admit(task, ready.getWidth(0), ready.getHeight(0), 8);
          return decoder.decode(ready);
        });
  }

  /**
   * Decodes bytes. Codecs report damage as a warning and fill the rest with grey; here that is a
   * failure.
   */
  public static <T> T read(ImageReader reader, byte[] file, Decoder<T> decoder) throws IOException {
    List<String> damage = new ArrayList<>();
    reader.addIIOReadWarningListener(
        (source, warning) -> {
          if (warning.matches(
                  "(?is).*\\b(truncated|premature|corrupt|unexpected (EOF|end of))\\b.*")
              && !warning.contains("extraneous")) {
            damage.add(warning);
          }
        });
    T decoded;
    try (ImageInputStream in = new ByteArrayImageInputStream(file)) {
      reader.setInput(in, false, true);
      decoded = decoder.decode(reader);
    } catch (IIOException | RuntimeException e) {
      // A codec's own words mean little to a user, and may call a sound file damaged.
      boolean cut = e.getCause() instanceof EOFException || !damage.isEmpty();
      throw new IOException(
          cut
              ? "the picture is cut off"
              : "the picture could not be decoded: it uses a feature that is not supported, or is not whole");
    } finally {
      reader.dispose();
    }
    if (!damage.isEmpty()) {
      throw new IOException("the picture is cut off or damaged");
    }
    return decoded;
  }

  /** Encodes a picture with one of the JDK's writers. */
  public static byte[] write(String format, IIOImage image, Consumer<ImageWriteParam> options)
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
}
