package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** A page's samples, decoded a chunk at a time as strips need them. */
final class PageRows extends Rows {
  private final Page page;
  private final FileBytes file;
  private final ByteOrder order;
  private final Decoded decoded;
  private final Task task;

  /** The chunks that were decoded last, since strips overlap and a chunk may serve several. */
  static final class Decoded {
    private final Map<Long, byte[][]> chunks = new LinkedHashMap<>(16, 0.75f, true);

    /** Returns the place for a chunk's bytes, which is also the lock for decoding them. */
    synchronized byte[][] slot(long offset, int most) {
      byte[][] slot = chunks.computeIfAbsent(offset, key -> new byte[1][]);
      for (Iterator<Long> oldest = chunks.keySet().iterator();
          chunks.size() > most;
          oldest.remove()) {
        oldest.next();
      }
      return slot;
    }
  }

  PageRows(Page page, FileBytes file, ByteOrder order, Decoded decoded, Task task) {
    super(page.height, page.width, page.bands);
    this.page = page;
    this.file = file;
    this.order = order;
    this.decoded = decoded;
    this.task = task;
  }

  /** Returns how many chunks are kept: two rows of them, or a few megabytes of small ones. */
  private int mostKept() {
    double perRow = (double) page.across() * (page.planar ? page.bands : 1);
    return (int)
        Math.max(
            Math.min(2, page.down()) * perRow,
            Math.min(4096, (1 << 22) / ((double) page.chunkHeight * page.rowBytes)));
  }

  @Override
  public double held(long count) {
    return page.compression == Compression.NONE
        ? 0
        : (mostKept() + 1.0) * page.chunkHeight * page.rowBytes / 4;
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    for (int y = first, rows; y < first + count; y += rows) {
      int within = y % page.chunkHeight;
      rows = Math.min(page.chunkHeight - within, first + count - y);
      if (page.compression == Compression.NONE) {
        rows = Math.min(rows, Math.max(1, (1 << 18) / page.rowBytes));
      }
      for (int plane = 0; plane < (page.planar ? page.bands : 1); plane++) {
        for (int x = 0; x < page.across(); x++) {
          int chunk = (plane * page.down() + y / page.chunkHeight) * page.across() + x;
          int columns = Math.min(page.chunkWidth, page.width - x * page.chunkWidth);
          readChunk(
              chunk,
              within,
              rows,
              columns,
              into,
              at + size(y - first) + x * page.chunkWidth * page.bands + plane,
              buffers);
        }
      }
    }
  }

  private void readChunk(
      int chunk, int first, int rows, int columns, Values into, int at, Buffers buffers)
      throws IOException {
    boolean raw = page.compression == Compression.NONE;
    byte[] bytes = null;
    if (!page.isEmpty(chunk)) {
      bytes =
          raw
              ? Compression.decode(
                  page,
                  file.bytes(
                      page.offset(chunk) + (long) first * page.rowBytes,
                      (long) rows * page.rowBytes),
                  rows,
                  task)
              : decode(chunk);
    }
    int count = columns * (page.planar ? 1 : page.bands);
    Values line = page.planar ? buffers.values(PageRows.class, page.chunkWidth) : into;
    for (int row = 0; row < rows; row++) {
      int from = (raw ? row : first + row) * page.rowBytes;
      int to = page.planar ? 0 : at + size(row);
      if (bytes == null) {
        line.fill(
            to,
            count,
            page.directory.fields.containsKey(Tag.NO_DATA)
                ? Codec.asStored(page.type, page.noData())
                : 0);
      } else if (page.bits == page.type.bits()) {
        Codec.decode(page.type, ByteBuffer.wrap(bytes).order(order), from, line, to, count);
      } else {
        Predictors.unpack(bytes, from, page.bits, page.type.isSigned(), order, line, to, count);
      }
      for (int x = 0, start = at + size(row); page.planar && x < count; x++) {
        into.set(start + x * page.bands, line.get(x));
      }
    }
  }

  private byte[] decode(int chunk) throws IOException {
    byte[][] slot =
        decoded.slot(
            page.offset(chunk) * 2 + (page.rows(chunk) < page.chunkHeight ? 1 : 0), mostKept());
    synchronized (slot) {
      if (slot[0] == null) {
        byte[] bytes =
            Compression.decode(
                page,
                file.bytes(page.offset(chunk), page.size(chunk, file)),
                page.rows(chunk),
                task);
        Predictors.undo(page, bytes, page.rows(chunk), order);
        slot[0] = bytes;
      }
      return slot[0];
    }
  }
}
