package io.faltung.batch.internal.image;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.BufferedFileImageInputStreamSpi;
import io.faltung.batch.internal.base.Limits;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.IIOImage;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.FileCacheImageOutputStream;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * TIFF, a page at a time. The TwelveMonkeys reader is made directly, so no class loader has to find
 * it.
 */
final class Tiff implements Pages {
  private final ImageInputStream in;
  private final ImageReader reader;
  private final CompoundDirectory directories;
  private final long size;

  private final long[] predictors;
  private final Path file;
  private final Limits limits;

  Tiff(Path file, Limits limits) throws IOException {
    this.file = file;
    this.limits = limits;
    size = Files.size(file);
    in =
        new BufferedFileImageInputStreamSpi().createInputStreamInstance(file.toFile(), false, null);
    try {
      directories = (CompoundDirectory) new TIFFReader().read(in);
      predictors = TiffLayout.predictors(in, directories.directoryCount());
      reader = new TIFFImageReaderSpi().createReaderInstance(null);
      reader.setInput(in);

    } catch (IOException | RuntimeException e) {
      in.close();
      throw new IOException("the TIFF is cut off or damaged", e);
    }
  }

  @Override
  public int count() {
    return directories.directoryCount();
  }

  @Override
  public Picture read(int page, Codecs.Gate gate) throws IOException {
    Codecs.Fields fields = new Codecs.Fields(directories.getDirectory(page)::getEntryById);
    Picture.Tags tags =
        new Picture.Tags(
            fields.value(34675) instanceof byte[] profile ? profile : null,
            fields.dpi(),
            new byte[0]);
    requireWhole(fields.value(273), fields.value(279));
    requireWhole(fields.value(324), fields.value(325));
    if (fields.number(339, 1) == 3) {
      return FloatTiff.read(limits.read(file), page, fields, predictors[page], tags, gate)
          .upright(fields.orientation());
    }
    return Codecs.read(
            reader,
            page,
            gate,
            ready -> {
              ImageReadParam param = ready.getDefaultReadParam();
              if (fields.number(262, 0)
                  != 6) { // YCbCr has to be converted; all else is read as it is stored.
                param.setDestinationType(ready.getRawImageType(page));
              }
              return Rasters.toPicture(ready.read(page, param), tags);
            })
        .upright(fields.orientation());
  }

  private void requireWhole(@Nullable Object offsets, @Nullable Object counts) throws IOException {
    for (int i = 0;
        offsets != null && counts != null && i < Math.min(length(offsets), length(counts));
        i++) {
      if (Codecs.Fields.element(offsets, i, 0) + Codecs.Fields.element(counts, i, 0) > size) {
        throw new IOException("the TIFF is cut off at " + size + " bytes");
      }
    }
  }

  private static int length(Object values) {
    return values.getClass().isArray() ? Array.getLength(values) : 1;
  }

  @Override
  public void close() throws IOException {
    reader.dispose();
    in.close();
  }

  /** Makes each page when it is asked for. */
  interface Source {
    Picture page(int index) throws IOException;
  }

  static void write(int count, Source pages, OutputStream out) throws IOException {
    ImageWriter writer = Codecs.writer("tiff");
    try (ImageOutputStream stream = new FileCacheImageOutputStream(out, null)) {
      writer.setOutput(stream);
      writer.prepareWriteSequence(null);
      for (int page = 0; page < count; page++) {
        Picture picture = pages.page(page);
        BufferedImage image = Rasters.toImage(picture);
        ImageWriteParam param = writer.getDefaultWriteParam();
        param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        param.setCompressionType("ZLib");
        param.setCompressionQuality(0.5f);
        TIFFDirectory fields =
            TIFFDirectory.createFromMetadata(
                writer.getDefaultImageMetadata(
                    ImageTypeSpecifier.createFromRenderedImage(image), param));
        describe(picture.tags(), fields);
        writer.writeToSequence(new IIOImage(image, null, fields.getAsMetadata()), param);
      }
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
  }

  private static void describe(Picture.Tags tags, TIFFDirectory fields) {
    BaselineTIFFTagSet known = BaselineTIFFTagSet.getInstance();
    byte[] profile = tags.profile();
    if (profile != null) {
      fields.addTIFFField(
          new TIFFField(
              known.getTag(BaselineTIFFTagSet.TAG_ICC_PROFILE),
              TIFFTag.TIFF_UNDEFINED,
              profile.length,
              profile));
    }
    double[] dpi = tags.dpi();
    for (int axis = 0; dpi != null && axis < 2; axis++) {
      fields.addTIFFField(
          new TIFFField(
              known.getTag(BaselineTIFFTagSet.TAG_X_RESOLUTION + axis),
              TIFFTag.TIFF_RATIONAL,
              1,
              new long[][] {{Math.min(0xffff_ffffL, Math.round(dpi[axis] * 1000)), 1000}}));
      fields.addTIFFField(
          new TIFFField(
              known.getTag(BaselineTIFFTagSet.TAG_RESOLUTION_UNIT),
              BaselineTIFFTagSet.RESOLUTION_UNIT_INCH));
    }
  }
}
