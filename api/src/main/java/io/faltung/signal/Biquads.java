package io.faltung.signal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.BiquadLeaves;
import io.faltung.simd.internal.Providers;

/**
 * Second-order sections and their state, for channels that lie across the lanes of a panel's
 * vectors.
 */
final class Biquads {
  /** The vectors of a panel that stays in the first-level cache. */
  static final int BLOCK = 256;

  final int lanes;
  private final double[] sos;
  private final BiquadLeaves<double[]> leaves;
  private final double[] state;

  /** Prepares for some channels, of which there are so many samples in all. */
  Biquads(double[] sos, int channels, int samples) {
    this(
        sos,
        (2 * channels >= Providers.lanes(Double.BYTES)
                ? Providers.forScanOf(samples)
                : Providers.scalar())
            .biquad(DoubleStorage.INSTANCE),
        channels);
  }

  private Biquads(double[] sos, BiquadLeaves<double[]> leaves, int channels) {
    this.sos = sos;
    this.leaves = leaves;
    lanes = leaves.lanes();
    state = new double[Shapes.length(Shapes.roundedUp(channels, lanes) * (sos.length / 3))];
  }

  Biquads copy() {
    Biquads copy = new Biquads(sos, leaves, state.length / (sos.length / 3));
    System.arraycopy(state, 0, copy.state, 0, state.length);
    return copy;
  }

  /** Gives a channel the state that a constant leads to. */
  void settle(int channel, double level) {
    int at = channel / lanes * lanes * (sos.length / 3) + channel % lanes;
    double in = level;
    for (int s = 0; s < sos.length; s += 6, at += 2 * lanes) {
      double below = 1 + sos[s + 4] + sos[s + 5];
      if (below == 0 && in != 0) {
        throw new IllegalArgumentException("a filter with a pole at 1 has no steady state");
      }
      double out = in == 0 ? 0 : in * (sos[s] + sos[s + 1] + sos[s + 2]) / below;
      state[at + lanes] = sos[s + 2] * in - sos[s + 5] * out;
      state[at] = sos[s + 1] * in - sos[s + 4] * out + state[at + lanes];
      in = out;
    }
  }

  /** Filters vectors of one group of channels in place. */
  void run(int group, double[] panel, int at, int step, int count) {
    int sections = sos.length / 6;
    int stateAt = 2 * sections * lanes * group;
    for (int first = 0; first < sections; first += BiquadLeaves.TOGETHER) {
      leaves.cascade(
          sos,
          first,
          Math.min(sections, first + BiquadLeaves.TOGETHER),
          state,
          stateAt,
          panel,
          at,
          step,
          count);
    }
    // In silence, a state may circle among the subnormal numbers for ever, and those are slow.
    for (int i = stateAt; i < stateAt + 2 * sections * lanes; i++) {
      state[i] = Math.abs(state[i]) < Double.MIN_NORMAL ? 0 : state[i];
    }
  }

  /**
   * Copies samples, a step apart on each of some lines, into the lanes of a panel. The other lanes
   * become zero.
   */
  static <A> void load(
      RealStorage<A> type,
      A in,
      int at,
      int step,
      int apart,
      int lines,
      int count,
      double[] panel,
      int to,
      int lanes) {
    if (lanes == 1) {
      type.widen(in, at, step, panel, to, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      for (int lane = 0; lane < lanes; lane++) {
        panel[to + i * lanes + lane] =
            lane < lines ? type.get(in, at + i * step + lane * apart) : 0;
      }
    }
  }

  /** Undoes {@link #load}. */
  static <A> void store(
      RealStorage<A> type,
      double[] panel,
      int from,
      int lanes,
      A out,
      int at,
      int step,
      int apart,
      int lines,
      int count) {
    for (int lane = 0; lane < lines; lane++) {
      if (step == 1) {
        type.narrow(panel, from + lane, lanes, out, at + lane * apart, count);
        continue;
      }
      for (int i = 0; i < count; i++) {
        type.set(out, at + i * step + lane * apart, panel[from + i * lanes + lane]);
      }
    }
  }
}
