package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The state of a live convolution. Nothing that a push reaches allocates or locks.
 *
 * <p>A level with partitions of n taps has n samples' time for each block, so it serves the taps
 * from 2n on. Each level's partitions are four times as long as those of the one before.
 *
 * @param <A> doubles or floats
 */
public final class LiveEngine<A> {
  static final int SHORTEST = 128;
  static final int LONGEST = 8192;

  /** The taps that are summed directly. */
  static final int HEAD = 2 * SHORTEST;

  /** The partitions of every level but the last. */
  static final int PARTITIONS = 6;

  private final RealStorage<A> type;
  private final Routing routing;
  private final List<Schedule<A>> schedules = new ArrayList<>();
  private final List<Level<A>> levels = new ArrayList<>();
  private final A zero;

  /** Smaller samples count as zero, and larger ones as NaN. */
  private final double quietest;

  private final double loudest;

  /** For each channel, the samples that the head reads. */
  private final List<A> history;

  /** For each channel, the time of the last sample that was not a number. */
  private final long[] lastNan;

  /** For each channel and each sample of the run in hand, what {@link #lastNan} then was. */
  private final long[] nanBefore;

  private final AtomicReference<@Nullable Partitions<A>> wanted = new AtomicReference<>();
  private volatile int wantedSamples;

  /** How many spectra the last level holds for each channel. */
  private volatile int held;

  private ResponseOutputs<A> playing;
  private ResponseOutputs<A> entering;
  private long time;

  /** The new response catches up on the signal until this time, and then fades in. */
  private long fadeStart;

  /** When the fade is over. */
  private long fadeEnd;

  /** When the fade was asked for. */
  private long asked;

  private boolean fading;

  /** Starts on weights of shape [taps, inputs, outputs]. */
  public LiveEngine(RealStorage<A> type, Routing routing, A weights) {
    this.type = type;
    this.routing = routing;
    zero = type.allocate(1);
    quietest = type.bytes() == Float.BYTES ? 0x1p-80 : 0x1p-700;
    loudest = type.bytes() == Float.BYTES ? 0x1p60 : 0x1p700;
    for (int size = SHORTEST; size <= LONGEST; size *= 4) {
      schedules.add(new Schedule<>(type, size));
      levels.add(
          new Level<>(
              type,
              schedules.get(schedules.size() - 1),
              routing.channels(),
              size == LONGEST ? 2 : PARTITIONS + 1));
    }
    history =
        Level.blocks(
            type, routing.channels(), HEAD + BlockLeaf.VECTORS * Providers.lanes(type.bytes()));
    lastNan = new long[routing.channels()];
    nanBefore = new long[routing.channels() * SHORTEST];
    Partitions<A> first = prepare(weights);
    makeRoom(first);
    playing = new ResponseOutputs<>(type, levels, routing, first);
    entering = new ResponseOutputs<>(type, levels, routing, first);
    reset();
  }

  /** Transforms another response. Any thread may call this. */
  public Partitions<A> prepare(A weights) {
    return new Partitions<>(type, schedules, routing, weights, held);
  }

  /** Asks for a fade, which starts with the next push once no other is under way. */
  public void fadeTo(Partitions<A> response, int samples) {
    wantedSamples = samples;
    wanted.set(response);
  }

  private void makeRoom(Partitions<A> response) {
    Level<A> last = levels.get(levels.size() - 1);
    last.growInto(response.room);
    held = last.held();
  }

  /** Forgets the signal, and goes on with the response that was last asked for. */
  public void reset() {
    Partitions<A> next = wanted.getAndSet(null);
    playing.response = next != null ? next : fading ? entering.response : playing.response;
    makeRoom(playing.response);
    fading = false;
    time = 0;
    Arrays.fill(lastNan, Integer.MIN_VALUE);
    for (int channel = 0; channel < history.size(); channel++) {
      type.move(zero, 0, 0, history.get(channel), 0, HEAD);
    }
    for (int i = 0; i < levels.size(); i++) {
      levels.get(i).clear(zero);
      playing.levels.get(i).clear(playing.response.levels.get(i), zero);
    }
  }

  /** Convolves interleaved frames. */
  public void push(A in, A out, int count) {
    for (int done = 0, run; done < count; done += run) {
      if (!fading && wanted.get() != null) {
        startFade(Objects.requireNonNull(wanted.getAndSet(null)), wantedSamples);
      }
      run = Math.min(count - done, SHORTEST - (int) (time % SHORTEST));
      run = fading && time < fadeStart ? (int) Math.min(run, fadeStart - time) : run;
      for (int channel = 0; channel < routing.channels(); channel++) {
        take(in, done, channel, run);
      }
      for (int output = 0; output < routing.outputs(); output++) {
        give(out, done, output, run);
      }
      time += run;
      advance();
    }
  }

  private void startFade(Partitions<A> response, int samples) {
    makeRoom(response);
    fading = true;
    asked = time;
    fadeStart = time + Math.min(samples / 4, 2 * LONGEST);
    fadeEnd = time + samples;
    entering.restart(response, fadeStart);
    for (int i = 0; i < levels.size(); i++) {
      entering.levels.get(i).advance(time, fadeStart == time ? 0 : 1, time / schedules.get(i).size);
    }
  }

  /** Reads one channel of some frames into the history and the levels. */
  private void take(A in, int first, int channel, int count) {
    A samples = history.get(channel);
    int at = HEAD + (int) (time % SHORTEST);
    for (int i = 0; i < count; i++) {
      double sample = type.get(in, (first + i) * routing.channels() + channel);
      double magnitude = Math.abs(sample);
      lastNan[channel] = magnitude <= loudest ? lastNan[channel] : time + i;
      nanBefore[channel * SHORTEST + i] = lastNan[channel];
      type.set(samples, at + i, magnitude >= quietest && magnitude <= loudest ? sample : 0);
    }
    for (int i = 0; i < levels.size(); i++) {
      levels.get(i).take(channel, samples, at, time, count);
    }
  }

  /** Writes one channel of some frames: the responses' outputs, mixed if they are fading. */
  private void give(A out, int first, int output, int count) {
    int at = HEAD + (int) (time % SHORTEST);
    boolean mixes = fading && time >= fadeStart;
    playing.play(output, history, at, time, count);
    if (mixes) {
      entering.play(output, history, at, time, count);
    }
    double leastNormal = type.smallest() / type.epsilon();
    for (int i = 0; i < count; i++) {
      double value = playing.response.gain * type.get(playing.outputs, i);
      if (mixes) {
        double share = Math.min(1, (time + i + 1.0 - fadeStart) / (fadeEnd + 1 - fadeStart));
        value =
            (1 - share) * value + share * entering.response.gain * type.get(entering.outputs, i);
      }
      type.set(
          out, (first + i) * routing.outputs() + output, Math.abs(value) < leastNormal ? 0 : value);
    }
    int reach = Math.max(playing.response.taps, mixes ? entering.response.taps : 0);
    for (int input = 0; input < routing.inputs(); input++) {
      int channel = routing.channel(output, input);
      for (int i = 0; i < count && time - lastNan[channel] < reach; i++) {
        // The fade may end within this run, and the old response's reach with it.
        int taps = mixes && time + i >= fadeEnd ? entering.response.taps : reach;
        if (time + i - nanBefore[channel * SHORTEST + i] < taps) {
          type.set(out, (first + i) * routing.outputs() + output, Double.NaN);
        }
      }
    }
  }

  /** Does the share of every level's transforms and products that is due by now. */
  private void advance() {
    double lag = fading && time < fadeStart ? (double) (fadeStart - time) / (fadeStart - asked) : 0;
    for (int i = 0; i < levels.size(); i++) {
      int size = schedules.get(i).size;
      long period = (time - 1) / size;
      levels.get(i).advance(time - period * size);
      playing.levels.get(i).advance(time, 0, period);
      if (fading) {
        entering.levels.get(i).advance(time, lag, period);
      }
      if (time % size == 0) {
        levels.get(i).turn();
      }
    }
    for (int channel = 0; channel < history.size() && time % SHORTEST == 0; channel++) {
      type.move(history.get(channel), SHORTEST, 1, history.get(channel), 0, HEAD);
    }
    if (fading && time >= fadeEnd) {
      ResponseOutputs<A> ended = playing;
      playing = entering;
      entering = ended;
      fading = false;
    }
  }
}
