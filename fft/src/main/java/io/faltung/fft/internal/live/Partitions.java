package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A response, cut up and transformed. Its taps are scaled so that no product is subnormal, and so
 * slow; those too small to matter are left out.
 *
 * @param <A> doubles or floats
 */
public final class Partitions<A> {
  /** The exponent of the greatest tap, once it is scaled. */
  private static final int PEAK = 20;

  final int taps;

  /** Undoes the scaling. */
  final double gain;

  /** The first taps of each path, that is, of each input of each output. */
  final List<A> heads = new ArrayList<>();

  /** For each level, the partitions of one path after another. */
  final List<List<A>> levels = new ArrayList<>();

  /** For each channel, room for as many of the last level's spectra as this needs; or none. */
  final List<List<A>> room = new ArrayList<>();

  /** Takes weights of shape [taps, inputs, outputs]. */
  Partitions(
      RealStorage<A> type, List<Schedule<A>> schedules, Routing routing, A weights, int held) {
    int paths = routing.inputs() * routing.outputs();
    double[] all = type.widened(weights);
    taps = all.length / paths;
    double peak = Arrays.stream(all).map(Math::abs).max().orElse(0);
    if (!(peak < 0x1p100)) {
      throw new IllegalArgumentException(
          "a live response must be finite and below 2^100, but it holds " + peak);
    }
    int shift = PEAK - Math.max(-200, Math.getExponent(peak));
    gain = Math.scalb(1.0, -shift);
    double negligible = peak * type.epsilon() / 4096;
    Arrays.setAll(all, i -> Math.abs(all[i]) < negligible ? 0 : Math.scalb(all[i], shift));
    int[] firsts =
        IntStream.range(0, paths)
            .map(path -> path % routing.inputs() * routing.outputs() + path / routing.inputs())
            .toArray();
    for (int first : firsts) {
      heads.add(cut(type, all, first, paths, 0, LiveEngine.HEAD, LiveEngine.HEAD));
    }
    int count = 0;
    for (Schedule<A> schedule : schedules) {
      int size = schedule.size;
      count = Shapes.ceilDiv(Math.max(0, taps - 2 * size), size);
      count = size == LiveEngine.LONGEST ? count : Math.min(count, LiveEngine.PARTITIONS);
      List<A> partitions = new ArrayList<>();
      for (int i = 0; i < paths * count; i++) {
        partitions.add(
            schedule.partition(
                type,
                cut(type, all, firsts[i / count], paths, (2 + i % count) * size, size, 2 * size)));
      }
      levels.add(partitions);
    }
    for (int channel = 0; channel < routing.channels() && count >= held; channel++) {
      room.add(Level.blocks(type, count + 1, LiveEngine.LONGEST));
    }
  }

  private A cut(
      RealStorage<A> type, double[] all, int first, int paths, int from, int count, int length) {
    A block = type.allocate(length);
    type.narrow(all, first + from * paths, paths, block, 0, Math.min(count, taps - from));
    return block;
  }
}
