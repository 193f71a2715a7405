package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Plan;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.core.Grid;
import io.faltung.core.View;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;

/**
 * Channels through an impulse response of several: each by its own, one into each, or in true
 * stereo as left to left, left to right, right to left and right to right. The second axis of the
 * rows is their channels.
 *
 * @param paths the taps from each input of a group to each output
 * @param inputs the channels in a group
 */
record MultichannelResponse(double[][] paths, int inputs) implements StripKernel {

  static MultichannelResponse of(Rows source, KernelSpec.Response response, boolean audio)
      throws IOException {
    int channels = source.shape()[1];
    int count = response.channels().length;
    boolean crossed = audio && channels == 2 && count == 4;
    if (count != channels && !crossed && !(audio && channels == 1)) {
      throw new IOException(
          response.name()
              + " has "
              + count
              + " channels; it needs one, or the input's "
              + channels
              + (audio && channels == 2 ? ", or four for true stereo" : ""));
    }
    return new MultichannelResponse(response.channels(), crossed ? 2 : 1);
  }

  private int outputs() {
    return paths.length / inputs;
  }

  @Override
  public int[] shape() {
    return new int[] {paths[0].length};
  }

  @Override
  public int[] outputShape(Rows source) {
    return source.with(1, outputs());
  }

  @Override
  public Plan<Object> plan(Convolution<Object> convolution, int[] strip, boolean single) {
    double[] weights = new double[paths[0].length * paths.length];
    Arrays.setAll(weights, i -> paths[i % paths.length][i / paths.length]);
    return convolution.mix(
        Grid.of(StripKernel.inPrecision(weights, single), paths[0].length, inputs, outputs()),
        strip[0],
        parts(strip),
        strip[1]);
  }

  /** Returns how many numbers make a sample, such as the halves of a wide integer. */
  private static int parts(int[] strip) {
    return Arrays.stream(strip).skip(2).reduce(1, (a, b) -> a * b);
  }

  private static View<Object> channelsLast(Object data, int rows, int channels, int parts) {
    return View.of(Grid.of(data, rows, channels, parts)).transpose(0, 2, 1);
  }

  @Override
  public void apply(Plan<Object> plan, Grid<Object> strip, Object out) {
    int[] shape = strip.shape();
    plan.apply(
        channelsLast(strip.data(), shape[0], shape[1], parts(shape)),
        channelsLast(out, plan.outputShape()[0], outputs(), parts(shape)));
  }

  /** A gap is filled from its own channel, so each path goes by itself. */
  @Override
  public Values skipGaps(Convolution<Object> convolution, Grid<Object> strip, boolean single) {
    int parts = parts(strip.shape());
    Values sums = null;
    for (int path = 0; path < paths.length; path++) {
      Grid<Object> channel =
          View.of(strip).slice(1, path * strip.shape()[1] / paths.length).toGrid();
      Values one = StripKernel.of(Taps.of(paths[path])).skipGaps(convolution, channel, single);
      sums = sums == null ? new Values(single, one.length() * outputs()) : sums;
      for (int i = 0; i < one.length(); i++) {
        int at = (i / parts * outputs() + path % outputs()) * parts + i % parts;
        sums.set(at, sums.get(at) + one.get(i));
      }
    }
    return Objects.requireNonNull(sums);
  }
}
