package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * TIFF and BigTIFF. All the samples are written first, as ImageJ expects of a stack, and then all
 * the directories, by when it is known whether the file needs to be a BigTIFF.
 */
public final class Tiff implements Coder {
  /** Creates the reader and writer. */
  public Tiff() {}

  @Override
  public boolean recognizes(String start) {
    return Directory.Layout.of(start) != null;
  }

  @Override
  public Source read(Task task) throws IOException {
    return Source.open(task, file -> new TiffSource(file, task));
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    NumberType asked = task.settings().type();
    if (asked == NumberType.INT24) {
      throw new IOException("int24 is for audio only; --type may be int32");
    }
    out.write(new byte[16]);
    List<Directory> directories = new ArrayList<>();
    Directory.Layout layout = new Directory.Layout(ByteOrder.LITTLE_ENDIAN, false);

    for (int i = 0; i < source.count(); i++) {
      Samples samples = fitted(source.part(i), task);
      Picture picture = (Picture) samples.description();
      TiffOrigin origin = picture.origin() instanceof TiffOrigin tiff ? tiff : null;
      if (origin == null) {
        picture.warnOfArray(task);
      } else {
        layout = origin.layout();
      }
      Page from = origin == null ? null : origin.pages().get(0);
      Page mask = from == null ? null : from.mask;
      Samples marked = from == null ? samples : GdalItems.of(from).marks().withMarks(samples, task);
      Samples stored =
          from == null
              ? samples
              : SignedBands.encoded(
                  mask == null ? marked : Masks.beneath(marked, task), from, task);
      PageWriter writer = new PageWriter(stored, from, layout.order(), task);
      writer.write(task, out);
      for (int page = 0; page < writer.pages(); page++) {
        directories.add(
            PageTags.of(
                samples,
                origin == null
                    ? null
                    : origin.pages().get(Math.min(page, origin.pages().size() - 1)),
                task));
        writer.describe(page, directories.get(directories.size() - 1));
      }
      if (mask != null) {
        Samples valid = Masks.of(samples);
        PageWriter maskWriter = new PageWriter(valid, mask, layout.order(), task);
        maskWriter.write(task, out);
        directories.add(PageTags.of(valid, mask, task));
        maskWriter.describe(0, directories.get(directories.size() - 1));
      }
      if (i == 0 && origin != null) {
        describeFile(samples, origin, writer.pages(), source.count(), directories.get(0), task);
      }
    }
    out.write(new byte[(int) (out.position() % 2)]);
    double size = (double) out.position();
    for (Directory directory : directories) {
      size += directory.encode(layout, 0, true).length;
    }
    layout = new Directory.Layout(layout.order(), layout.big() || size >= 0x1p32);
    out.overwrite(0, layout.header(out.position()));
    for (int i = 0; i < directories.size(); i++) {
      out.write(directories.get(i).encode(layout, out.position(), i == directories.size() - 1));
    }
  }

  private static Samples fitted(Samples samples, Task task) {
    Picture picture = (Picture) samples.description();
    if (picture.colour() != Picture.Colour.PALETTE) {
      return samples;
    }
    if (Arrays.stream(picture.tags().palette()).anyMatch(colour -> colour >>> 24 != 0xff)) {
      task.warn("TIFF's palette has no alpha, so its colours are opaque");
    }
    if (picture.bits() <= 16 && !samples.type().isSigned()) {
      return samples;
    }
    task.warn("a palette needs unsigned indices of up to 16 bits, so it is dropped");
    return samples.with(
        samples.rows(),
        samples.type(),
        picture.with(Picture.Colour.GREY, picture.bits(), picture.alpha()));
  }

  /** Carries over the description that says what the pages are, made to fit the output. */
  private static void describeFile(
      Samples samples, TiffOrigin origin, int pagesAPart, int parts, Directory directory, Task task)
      throws IOException {
    Page first = origin.first();
    String text = first.directory.text(Tag.DESCRIPTION);
    int[] shape = samples.rows().shape();
    int rank = shape.length;
    int[] grown = {shape[rank - 3] - first.height, shape[rank - 2] - first.width};

    boolean retyped =
        task.settings().type() != null
            || samples.type() != first.type
            || ((Picture) samples.description()).bits() != first.bits;
    Ome ome = origin.ome();
    List<String> linked = ome == null ? List.of() : ome.linkedFiles();
    if (!linked.isEmpty() && !task.situation().keepsName()) {
      throw new IOException(
          "it is one of a set, and under another name would still link to "
              + Names.some(linked)
              + "; filter them all into one folder, under their own names");
    }
    List<AxisMap> maps =
        List.of(rank > 3 ? samples.map(0) : AxisMap.SAME, samples.map(-3), samples.map(-2));
    boolean recounted = pagesAPart != origin.pages().size();
    if (ome != null) {
      directory.fields.put(
          Tag.DESCRIPTION,
          Field.text(
              ome.updated(recounted ? shape[0] : 0, grown, maps, retyped ? samples.type() : null)));
    } else if (Descriptions.isImageJ(text)) {
      directory.fields.put(
          Tag.DESCRIPTION,
          Field.text(
              Descriptions.updated(text, pagesAPart * parts, recounted ? shape[0] : 0, maps)));
    } else if (Descriptions.isShape(text)
        && !recounted
        && grown[0] == 0
        && grown[1] == 0
        && shape[rank - 1] == first.bands) {
      directory.fields.put(Tag.DESCRIPTION, Field.text(Descriptions.untruncated(text)));
    } else if (Descriptions.isShape(text)) {
      task.warn("its shape has changed, so tifffile's description of its axes is dropped");
    }
    if (recounted
        && directory.fields.keySet().removeAll(Set.of(Tag.IMAGEJ_SIZES, Tag.IMAGEJ_METADATA))) {
      task.warn(
          "the number of slices has changed, so ImageJ's labels, tables and overlays are dropped");
    }
  }
}
