package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.steps.KernelSpec;
import io.faltung.batch.internal.steps.Plane;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An open WAV file, whose channels are read as planes, a strip at a time. */
public final class Recording implements Closeable {
  private static final int BUFFER = 1 << 16;

  /** Which bits of a sample a plane reads. Two planes together hold what a double cannot. */
  enum Part {
    ALL,
    HIGH,
    LOW
  }

  final WavHeader header;
  private final SeekableByteChannel file;

  Recording(Path path, List<String> warnings) throws IOException {
    file = Files.newByteChannel(path);
    try {
      header = WavHeader.read(file, warnings);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Reads a whole file as an impulse response. */
  public static KernelSpec.Response response(Path path, Limits limits) throws IOException {
    try (Recording recording = new Recording(path, new ArrayList<>())) {
      limits.requireTaps((double) recording.header.frames() * recording.header.channels());
      double[][] channels = new double[recording.header.channels()][];
      for (int c = 0; c < channels.length; c++) {
        channels[c] = recording.channel(c, Part.ALL).all();
      }
      return new KernelSpec.Response(path.toString(), (double) recording.header.rate(), channels);
    }
  }

  Plane channel(int channel, Part part) {
    Coding coding = header.coding();
    int frame = header.frameBytes();
    long mask = part == Part.ALL ? -1 : part == Part.HIGH ? -1L << 32 : -1L >>> 32;
    return new Plane(header.frames()) {
      @Override
      public void read(int first, int count, double[] into, int at) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(BUFFER + 8).order(header.order());
        for (int done = 0, run; done < count; done += run) {
          run = Math.min(count - done, BUFFER / frame);
          synchronized (file) {
            WavHeader.fill(
                    file,
                    header.dataAt() + ((long) first + done) * frame,
                    buffer.clear().limit(run * frame))
                .clear();
          }
          decode(buffer, into, at + done, run);
        }
      }

      private void decode(ByteBuffer buffer, double[] into, int at, int count) {
        for (int i = 0, from = channel * coding.bytes(); i < count; i++, from += frame) {
          into[at + i] = coding.decode(coding.bits(buffer, from) & mask);
        }
      }
    };
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
