package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.Plane;
import io.faltung.batch.internal.steps.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Filters a WAV file into one of the same rate, depth and channels, in memory that its length does
 * not change.
 */
public final class AudioFilter {
  private static final int MOST_BUFFERED = 1 << 25;
  private static final int RUN = 4096;

  private final WavHeader header;
  private final Coding coding;
  private final List<Plane> highs = new ArrayList<>();

  /**
   * For samples wider than a double, their low halves: convolution is linear, so each goes by
   * itself.
   */
  private final List<Plane> lows = new ArrayList<>();

  private final int frames;
  private final int strip;
  private long clipped;
  private long gaps;

  private AudioFilter(Task task, Recording recording) throws IOException {
    header = recording.header;
    coding = header.coding();
    Chain chain = task.chain(new Chain.Context(1, (double) header.rate(), header.channels(), true));
    boolean split = coding.isWide() && chain.isLinear() && !chain.hasConstant();
    for (int c = 0; c < header.channels(); c++) {
      highs.add(
          chain.apply(recording.channel(c, split ? Recording.Part.HIGH : Recording.Part.ALL), c));
      if (split) {
        lows.add(chain.apply(recording.channel(c, Recording.Part.LOW), c));
      }
    }
    frames = highs.get(0).rows();
    strip = Math.min(highs.get(0).strip(), MOST_BUFFERED / header.frameBytes());
    task.memory().reserve((64.0 + header.frameBytes()) * strip);
  }

  /** Filters a recording. */
  public static void run(Task task, OutputStream out) throws IOException {
    task.requireOutput(task.to() == Format.WAV);
    try (Recording recording = new Recording(task.input(), task.warnings())) {
      AudioFilter filter = new AudioFilter(task, recording);
      double gain = task.settings().fit ? filter.gainToFit() : 1;
      if (gain < 1) {
        task.notes()
            .add(String.format(Locale.ROOT, "scaled by %.2f dB to fit", 20 * Math.log10(gain)));
      }
      filter.write(gain, out);
      task.warnOfGaps(filter.gaps);
      if (filter.clipped > 0) {
        task.warnings()
            .add(filter.clipped + " samples clipped; --fit scales the output so that none do");
      }
    }
  }

  /** Runs the whole filter once, only to find its peak. */
  private double gainToFit() throws IOException {
    double[] values = new double[strip];
    double over = 1;
    for (int first = 0, count; first < frames; first += count) {
      count = Math.min(strip, frames - first);
      for (Plane plane : highs) {
        plane.read(first, count, values, 0);
        for (int i = 0; i < count; i++) {
          double ratio = values[i] > 0 ? values[i] / coding.top() : -values[i];
          over = ratio > over && ratio < Double.POSITIVE_INFINITY ? ratio : over;
        }
      }
    }
    return 1 / over;
  }

  private void write(double gain, OutputStream out) throws IOException {
    header.writeStart(frames, out);
    ByteBuffer bytes = ByteBuffer.allocate(strip * header.frameBytes()).order(header.order());
    double[] high = new double[strip];
    double[] low = new double[lows.isEmpty() ? 0 : strip];
    for (int first = 0, count; first < frames; first += count) {
      count = Math.min(strip, frames - first);
      for (int c = 0; c < highs.size(); c++) {
        highs.get(c).read(first, count, high, 0);
        if (!lows.isEmpty()) {
          lows.get(c).read(first, count, low, 0);
        }
        for (int from = 0; from < count; from += RUN) {
          encode(high, low, from, Math.min(count, from + RUN), gain, bytes, c);
        }
      }
      out.write(bytes.array(), 0, count * header.frameBytes());
    }
    header.writeEnd(frames, out);
  }

  private void encode(
      double[] high, double[] low, int from, int to, double gain, ByteBuffer bytes, int channel) {
    int frame = header.frameBytes();
    for (int i = from; i < to; i++) {
      double value = gain * high[i];
      long bits = coding.encode(value);
      if (low.length > 0) {
        long rest = coding.encode(gain * low[i]);
        boolean wraps = ((bits ^ (bits + rest)) & (rest ^ (bits + rest))) < 0;
        value += gain * low[i];
        bits = wraps || coding.clips(gain * high[i]) ? coding.encode(value) : bits + rest;
      }
      clipped += coding.clips(value) ? 1 : 0;
      gaps += coding.isFloat() && Double.isNaN(value) ? 1 : 0;
      coding.putBits(bytes, i * frame + channel * coding.bytes(), bits);
    }
  }
}
