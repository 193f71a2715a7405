package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.Taps;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * Channels through an impulse response of several: each by its own, one into each, or in true
 * stereo as left to left, left to right, right to left and right to right.
 */
final class Mixed extends Derived {
  private final Rows[] paths;
  private final int outputs;

  private Mixed(Rows[] paths, int outputs) {
    super(paths[0].with(1, outputs), paths);
    this.paths = paths;
    this.outputs = outputs;
  }

  /** Mixes rows whose second axis is their channels. */
  static Rows of(
      Rows source,
      KernelSpec.Response response,
      StepContext context,
      boolean skipGaps,
      double tolerance)
      throws IOException {
    boolean audio = context.audio();
    int inputs = source.shape().length < 2 ? 1 : source.shape()[1];
    int count = response.channels().length;
    boolean crossed = audio && inputs == 2 && count == 4;
    if (count != inputs && !crossed && !(audio && inputs == 1)) {
      throw new IOException(
          response.name()
              + " has "
              + count
              + " channels; it needs one, or the input's "
              + inputs
              + (audio && inputs == 2 ? ", or four for true stereo" : ""));
    }
    int parts = source.width() / inputs;
    Rows flat = reshaped(source, source.rows(), source.width());
    Rows[] paths = new Rows[count];
    for (int path = 0; path < count; path++) {
      int channel = path * inputs / count;
      Rows one =
          reshaped(
              bands(flat, IntStream.range(channel * parts, (channel + 1) * parts).toArray()),
              source.with(1, 1));
      paths[path] =
          new Convolved(
              one,
              Taps.of(response.channels()[path]),
              new int[] {0},
              context.edges(),
              skipGaps,
              tolerance);
    }
    return new Mixed(paths, crossed ? 2 : count);
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    int parts = paths[0].width();
    into.fill(at, size(count), 0);
    for (int path = 0; path < paths.length; path++) {
      Values values = buffers.values(paths, count * parts);
      paths[path].read(first, count, values, 0, buffers);
      for (int row = 0, to = at + path % outputs * parts; row < count; row++, to += width()) {
        for (int part = 0; part < parts; part++) {
          into.set(to + part, into.get(to + part) + values.get(row * parts + part));
        }
      }
    }
  }
}
