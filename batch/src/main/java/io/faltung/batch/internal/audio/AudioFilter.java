package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.Plane;
import io.faltung.batch.internal.steps.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Filters a WAV file into one of the same rate, depth and channels, in memory that its length does
 * not change.
 */
public final class AudioFilter {
  private static final int MOST_BUFFERED = 1 << 25;
  private static final int MOST_WORKERS = 2;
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
  private final int workers;
  private final LongAdder clipped = new LongAdder();
  private final LongAdder gaps = new LongAdder();

  private AudioFilter(Task task, Recording recording) throws IOException {
    header = recording.header;
    coding = header.coding();
    workers = Math.min(Math.min(task.threads(), header.channels()), MOST_WORKERS);
    List<Chain> chains =
        Stream.generate(
                () ->
                    task.chain(
                        new Chain.Context(1, (double) header.rate(), header.channels(), true),
                        workers))
            .limit(workers)
            .toList();
    boolean split = coding.isWide() && chains.get(0).isLinear() && !chains.get(0).hasConstant();
    for (int c = 0; c < header.channels(); c++) {
      Chain chain = chains.get(c % workers);
      highs.add(
          chain.apply(recording.channel(c, split ? Recording.Part.HIGH : Recording.Part.ALL), c));
      if (split) {
        lows.add(chain.apply(recording.channel(c, Recording.Part.LOW), c));
      }
    }
    frames = highs.get(0).rows();
    strip = Math.min(highs.get(0).strip(), MOST_BUFFERED / header.frameBytes());
    task.memory().reserve((64.0 * workers + header.frameBytes()) * strip);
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
      task.warnOfGaps(filter.gaps.sum());
      if (filter.clipped.sum() > 0) {
        task.warnings()
            .add(
                filter.clipped.sum() + " samples clipped; --fit scales the output so that none do");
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
    double[][] high = new double[workers][strip];
    double[][] low = new double[workers][lows.isEmpty() ? 0 : strip];
    for (int next = 0; next < frames; ) {
      int first = next;
      int count = Math.min(strip, frames - first);
      next += count;
      try {
        IntStream.range(0, workers)
            .parallel()
            .forEach(worker -> share(worker, first, count, high[worker], low[worker], gain, bytes));
      } catch (UncheckedIOException e) {
        throw new IOException(Causes.of(e), e);
      }
      out.write(bytes.array(), 0, count * header.frameBytes());
    }
    header.writeEnd(frames, out);
  }

  /** Filters one worker's channels of a strip. */
  private void share(
      int worker,
      int first,
      int count,
      double[] high,
      double[] low,
      double gain,
      ByteBuffer bytes) {
    try {
      for (int c = worker; c < highs.size(); c += workers) {
        highs.get(c).read(first, count, high, 0);
        if (!lows.isEmpty()) {
          lows.get(c).read(first, count, low, 0);
        }
        // Each worker starts elsewhere in the strip, so that they do not write to the same cache
        // lines.
        int runs = (count + RUN - 1) / RUN;
        for (int run = 0; run < runs; run++) {
          int from = (run + worker * runs / workers) % runs * RUN;
          encode(high, low, from, Math.min(count, from + RUN), gain, bytes, c);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
      if (coding.clips(value)) {
        clipped.increment();
      } else if (Double.isNaN(value)) {
        gaps.increment();
      }
      coding.putBits(bytes, i * frame + channel * coding.bytes(), bits);
    }
  }
}
