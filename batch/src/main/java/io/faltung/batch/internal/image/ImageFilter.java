package io.faltung.batch.internal.image;

import io.faltung.batch.internal.array.NumbersWriter;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Filters the pictures of a file, and fits each to the output's format with one rounding. */
public final class ImageFilter {
  private final Task task;
  private final Pages pages;

  private ImageFilter(Task task, Pages pages) {
    this.task = task;
    this.pages = pages;
  }

  /** Filters a picture into a picture, or into an array of unrounded values. */
  public static void run(Task task, OutputStream out) throws IOException {
    task.requireOutput(task.to().isImage() || task.to() == Format.NPY);
    try (Pages pages = Pages.open(task.input(), task.settings().limits, task.warnings())) {
      if (pages.count() > 1 && task.to() != Format.TIFF) {
        throw new IOException(
            "it has " + pages.count() + " pages, and " + task.to() + " holds one; write a TIFF");
      }
      ImageFilter filter = new ImageFilter(task, pages);
      switch (task.to()) {
        case TIFF -> Tiff.write(pages.count(), filter::page, out);
        case PNG -> Png.write(filter.page(0), out);
        case JPEG -> Jpeg.write(filter.page(0), task.settings().quality, out);
        case BMP -> Bmp.write(filter.page(0), out);
        case GIF -> Gif.write(filter.page(0), task.warnings(), out);
        default -> filter.writeArray(out);
      }
    }
  }

  /** Reads a picture as a kernel or mask: its mean colour, from 0 to 1, and 0 where it is clear. */
  public static Numbers numbers(Path file, Limits limits) throws IOException {
    try (Pages pages = Pages.open(file, limits, new ArrayList<>())) {
      Picture picture =
          pages.read(
              0,
              (width, height) -> {
                limits.requirePixels(width, height);
                limits.requireTaps((double) width * height);
              });
      int size = picture.width() * picture.height();
      double[][] channels = new double[picture.channels()][size];
      IntStream.range(0, channels.length).forEach(c -> picture.get(c, 0, size, channels[c], 0));
      double[] values = new double[size];
      Arrays.setAll(
          values,
          i ->
              IntStream.range(0, picture.colours())
                      .mapToDouble(c -> channels[c][i])
                      .average()
                      .orElseThrow()
                  / picture.top()
                  * (picture.alpha() ? channels[picture.colours()][i] / picture.top() : 1));
      return Numbers.of(new int[] {picture.height(), picture.width()}, values, "f8");
    }
  }

  private Chain chain() {
    return task.chain(new Chain.Context(2, 0, 1, false));
  }

  private Picture read(int page, Chain chain) throws IOException {
    return pages.read(
        page,
        (width, height) -> {
          task.settings().limits.requirePixels(width, height);
          task.memory()
              .reserve(
                  (double) width
                          * height
                          * (chain.measuresDistance() ? 40 : task.from() == Format.JPEG ? 10 : 20)
                      + 3e7);
        });
  }

  private Picture page(int page) throws IOException {
    Chain chain = chain();
    Picture in = read(page, chain);
    Channels channels = new Channels(in, chain, task.settings().linearLight);
    task.settings().limits.requirePixels(channels.width, channels.height);
    Picture out = blank(in, channels, chain.measuresDistance());
    // A distance counts pixels whatever the depth; a colour is a share of white.
    double scale = chain.measuresDistance() ? 1 : out.top() / in.top();
    double paper = in.colours() == 4 ? 0 : in.top();
    int width = channels.width;
    double[] values = new double[Math.multiplyExact(channels.strip, width)];
    long clamped = 0;
    for (int first = 0; first < channels.height; first += channels.strip) {
      int rows = Math.min(channels.strip, channels.height - first);
      channels.readCover(first, rows);
      for (int c = 0; c < out.channels(); c++) {
        if (c < in.colours()) {
          channels.readColour(c, first, rows, values);
        }
        for (int i = 0; in.alpha() && !out.alpha() && i < rows * width; i++) {
          values[i] = paper + (values[i] - paper) * Math.max(0, Math.min(1, channels.cover[i]));
        }
        if (chain.measuresDistance() && out.bits() != Picture.FLOAT && c < in.colours()) {
          clamped +=
              Arrays.stream(values, 0, rows * width)
                  .filter(value -> value > out.top() + 0.5)
                  .count();
        }
        for (int y = 0; y < rows; y++) {
          out.set(
              c,
              (first + y) * width,
              width,
              c < in.colours() ? values : channels.cover,
              y * width,
              c < in.colours() ? scale : out.top());
        }
      }
    }
    warnIf(
        clamped > 0,
        clamped
            + " distances are over "
            + Decimals.format(out.top())
            + " and are clamped; write .npy to keep them");
    boolean converts = out.colours() == 4 && task.to() != Format.JPEG && task.to() != Format.TIFF;
    warnIf(converts, task.to() + " has no CMYK, so the colours are converted to RGB");
    return converts ? Inks.shown(out) : out;
  }

  /** Returns the picture that the output's format can hold, and warns of what it cannot. */
  private Picture blank(Picture in, Channels channels, boolean distances) throws IOException {
    Format to = task.to();
    boolean alpha = in.alpha() && to != Format.JPEG && to != Format.BMP;
    warnIf(in.alpha() && !alpha, to + " has no alpha, so the picture is laid on white");
    int deepest = to == Format.TIFF ? Picture.FLOAT : to == Format.PNG ? 16 : 8;
    boolean shallow =
        in.channels() == 1
            && !distances
            && Integer.bitCount(in.bits()) == 1
            && (deepest > 8 || (to == Format.BMP && in.bits() != 2));
    int bits =
        Math.min(
            deepest,
            in.bits() < 8 && shallow ? in.bits() : in.bits() <= 8 ? 8 : Math.max(16, in.bits()));
    warnIf(
        bits < in.bits(),
        to
            + " holds "
            + bits
            + " bits a sample, not "
            + (in.bits() == Picture.FLOAT ? "floats; 0 to 1 becomes black to white" : in.bits()));
    warnIf(
        in.tags().profile() != null && (to == Format.BMP || to == Format.GIF),
        "the ICC profile is not kept in " + to);
    warnIf(in.tags().dpi() != null && to == Format.GIF, "the resolution is not kept in GIF");
    if ((to == Format.JPEG || to == Format.GIF)
        && Math.max(channels.width, channels.height) > 65_500) {
      throw new IOException(
          to + " cannot hold a picture of " + channels.width + " × " + channels.height);
    }
    return Picture.blank(channels.width, channels.height, in.colours(), alpha, bits, in.tags());
  }

  private void writeArray(OutputStream out) throws IOException {
    Chain chain = chain();
    Picture in = read(0, chain);
    Channels channels = new Channels(in, chain, task.settings().linearLight);
    int depth = in.channels();
    NumbersWriter.header(
        "f8",
        depth == 1
            ? new int[] {channels.height, channels.width}
            : new int[] {channels.height, channels.width, depth},
        out);
    double[] values = new double[Math.multiplyExact(channels.strip, channels.width)];
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.multiplyExact(8 * depth, values.length))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int first = 0; first < channels.height; first += channels.strip) {
      int rows = Math.min(channels.strip, channels.height - first);
      channels.readCover(first, rows);
      for (int c = 0; c < depth; c++) {
        if (c < in.colours()) {
          channels.readColour(c, first, rows, values);
        }
        for (int i = 0; i < rows * channels.width; i++) {
          bytes.putDouble(
              8 * (i * depth + c), c < in.colours() ? values[i] : channels.cover[i] * in.top());
        }
      }
      out.write(bytes.array(), 0, 8 * depth * rows * channels.width);
    }
  }

  private void warnIf(boolean condition, String warning) {
    if (condition && !task.warnings().contains(warning)) {
      task.warnings().add(warning);
    }
  }
}
