package io.faltung.batch.internal.steps;

import io.faltung.Pipeline;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Taps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Channels through an impulse response of several: each by its own, one into each, or in true
 * stereo as left to left, left to right, right to left and right to right. The second axis of the
 * rows is their channels.
 *
 * @param paths the taps from each input of a group to each output
 * @param inputs the channels in a group
 */
record MultichannelResponse(double[][] paths, int inputs) {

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

  /** Each path goes by itself, so a gap is filled from its own channel. */
  <A> Pipeline<A> convolve(Pipeline<A> input, Framing framing, double tolerance) {
    int[] channel = Arrays.stream(input.shape()).mapToInt(Math::toIntExact).toArray();
    int channels = channel[1];
    channel[1] = 1;
    List<Pipeline<A>> outputs = new ArrayList<>();
    for (int path = 0; path < paths.length; path++) {
      long[] from = new long[channel.length];
      from[1] = (long) path * channels / paths.length;
      Pipeline<A> heard =
          framing.convolve(input.region(from, channel), Taps.of(paths[path]), tolerance / inputs);
      int output = path % (paths.length / inputs);
      if (output == path) {
        outputs.add(heard);
      } else {
        outputs.set(output, outputs.get(output).plus(heard));
      }
    }
    return Pipeline.concatenate(1, outputs);
  }
}
