package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.picture.Directory;
import io.faltung.batch.internal.picture.Field;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a part's samples as the strips of one or more pages. What was uncompressed stays so, a fax
 * stays one, and all else is deflated, which loses nothing. No predictor is used, since ImageJ 1.53
 * misreads one with Deflate.
 */
final class PageWriter {
  private static final int STRIP_BYTES = 1 << 16;

  private final Samples samples;
  private final Encoder encoder;
  private final ByteOrder order;
  private final int height;
  private final int width;
  private final int bits;
  private final int planes;
  private final int step;
  private final int rowBytes;
  private final int stripRows;
  private final int strips;
  private final int compression;

  private final long[][] offsets;
  private final long[][] counts;

  PageWriter(Samples samples, @Nullable Page from, ByteOrder order, Task task) {
    this.samples = samples;
    this.order = order;
    Picture picture = (Picture) samples.description();
    int[] shape = samples.rows().shape();
    height = shape[shape.length - 3];
    width = shape[shape.length - 2];
    bits = picture.bits();
    encoder = new Encoder(samples.type(), bits, samples.mark(), task);
    planes = from != null && from.planar ? samples.rows().last() : 1;
    step = samples.rows().last() / planes;
    rowBytes = Rows.length(Math.ceil((double) width * step * bits / 8));
    boolean fax =
        from != null
            && from.compression > Compression.NONE
            && from.compression <= Compression.GROUP_4
            && bits == 1
            && step == 1;
    compression =
        fax
            ? Compression.GROUP_4
            : from != null && from.compression == Compression.NONE
                ? Compression.NONE
                : Compression.DEFLATE;

    stripRows = Math.max(1, Math.min(height, (bits == 1 ? 4 : 1) * STRIP_BYTES / rowBytes));
    strips = (height - 1) / stripRows + 1;
    int pages = (int) (samples.count() / ((double) height * width * samples.rows().last()));
    offsets = new long[pages][strips * planes];
    counts = new long[pages][strips * planes];
  }

  int pages() {
    return offsets.length;
  }

  void write(Task task, Output out) throws IOException {
    Rows rows = samples.rows();
    int line = width * rows.last();
    Strips.each(
        rows,
        samples.single(),
        rows.shape().length == 3 ? stripRows : 1,
        task,
        (values, first, count, buffers) -> {
          long top = (long) first * rows.width() / line;
          List<byte[]> coded = new ArrayList<>();
          for (int y = 0, lines; y < values.length() / line; y += lines) {
            lines = (int) Math.min(stripRows, height - (top + y) % height);
            for (int plane = 0; plane < planes; plane++) {
              coded.add(encode(values, y * line + plane, lines, buffers));
            }
          }
          return () -> {
            long start = top / height * strips + top % height / stripRows;
            for (int i = 0; i < coded.size(); i++) {
              int page = (int) ((start + i / planes) / strips);
              int index = i % planes * strips + (int) ((start + i / planes) % strips);
              offsets[page][index] = out.position();
              counts[page][index] = coded.get(i).length;
              out.write(coded.get(i));
            }
          };
        });
  }

  private byte[] encode(Values values, int from, int lines, Buffers buffers) throws IOException {
    NumberType type = samples.type();
    int count = width * step;
    byte[] bytes = new byte[lines * rowBytes];
    Values line = planes == 1 ? values : buffers.values(this, count);
    for (int y = 0; y < lines; y++) {
      int start = from + y * count * planes;
      for (int x = 0; planes > 1 && x < count; x++) {
        line.set(x, values.get(start + x * planes));
      }
      if (bits == type.bits()) {
        encoder.encode(
            line,
            planes == 1 ? start : 0,
            count,
            ByteBuffer.wrap(bytes).order(order),
            y * rowBytes);
      } else {
        ByteBuffer wholes =
            ByteBuffer.wrap(buffers.bytes(this, count * Codec.bytes(type))).order(order);
        encoder.encode(line, planes == 1 ? start : 0, count, wholes, 0);
        Predictors.pack(type, wholes, count, bits, bytes, y * rowBytes);
      }
    }

    return switch (compression) {
      case Compression.NONE -> bytes;
      case Compression.GROUP_4 -> Compression.group4(bytes, width, lines);
      default -> Compression.deflate(bytes);
    };
  }

  /** Adds the fields that say how a page's samples lie. */
  void describe(int page, Directory directory) {
    int[] each = new int[samples.rows().last()];
    Arrays.fill(each, bits);
    directory.fields.putAll(
        Map.of(
            Tag.WIDTH,
            Field.longs(width),
            Tag.HEIGHT,
            Field.longs(height),
            Tag.BITS,
            Field.shorts(each),
            Tag.COMPRESSION,
            Field.shorts(compression),
            Tag.STRIP_OFFSETS,
            Field.longs(offsets[page]),
            Tag.BANDS,
            Field.shorts(each.length),
            Tag.ROWS_A_STRIP,
            Field.longs(stripRows),
            Tag.STRIP_BYTES,
            Field.longs(counts[page]),
            Tag.PLANAR,
            Field.shorts(planes > 1 ? 2 : 1)));
    Arrays.fill(each, samples.type().isFloat() ? 3 : 2);
    if (samples.type().isSigned()) {
      directory.fields.put(Tag.SAMPLE_FORMAT, Field.shorts(each));
    }
  }
}
