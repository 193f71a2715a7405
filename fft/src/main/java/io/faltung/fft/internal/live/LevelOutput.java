package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import io.faltung.simd.internal.SumProductLeaves;
import java.util.ArrayList;
import java.util.List;

/**
 * What one level of one response adds to the outputs. During period p, job p multiplies the level's
 * spectra by the partitions and transforms the sums back; they are played during period p + 1.
 *
 * @param <A> doubles or floats
 */
final class LevelOutput<A> {
  private final RealStorage<A> type;
  private final Level<A> level;
  private final Schedule<A> schedule;
  private final Routing routing;

  /** A block for each output, for the even jobs and then for the odd ones. */
  private final List<A> sums;

  private List<A> partitions = new ArrayList<>();
  private long job;
  private int productsDone;
  private int stepsDone;

  /** Where the work stands when it starts, on the signal's clock. */
  private long start;

  LevelOutput(RealStorage<A> type, Level<A> level, Routing routing) {
    this.type = type;
    this.level = level;
    this.routing = routing;
    schedule = level.schedule;
    sums = Level.blocks(type, 2 * routing.outputs(), schedule.size);
  }

  /** Starts on other partitions, with the job that is played at some time. */
  void restart(List<A> others, long firstPlayed) {
    partitions = others;
    job = firstPlayed / schedule.size - 1;
    start = job * schedule.size;
    productsDone = 0;
    stepsDone = 0;
  }

  /**
   * Does the work that is due at a time. After a restart it lags, and catches up evenly.
   *
   * @param lag the share of the time for catching up that is left
   * @param period the one whose block is the level's newest
   */
  void advance(long time, double lag, long period) {
    long position = time - (long) (lag * Math.max(0, time - start));
    int products = partitions.size() * (schedule.size / schedule.piece);
    while (products > 0) {
      long phase = position - job * schedule.size;
      for (int due = schedule.productsDue(phase, products); productsDone < due; productsDone++) {
        multiply((int) (period - job));
      }
      for (int due = schedule.inverseDue(phase, routing.outputs()); stepsDone < due; stepsDone++) {
        schedule.inverse(
            sum(job, stepsDone / schedule.transformSteps()), stepsDone % schedule.transformSteps());
      }
      if (phase < schedule.size) {
        return;
      }
      job++;
      productsDone = 0;
      stepsDone = 0;
    }
  }

  /** The products go piece by piece, so that a piece of the sum stays in cache. */
  private void multiply(int age) {
    int index = productsDone % partitions.size();
    int ofOutput = partitions.size() / routing.outputs();
    int ofPath = ofOutput / routing.inputs();
    int output = index / ofOutput;
    schedule.multiply(
        level.spectrum(routing.channel(output, index % ofOutput / ofPath), age + index % ofPath),
        partitions.get(index),
        productsDone / partitions.size(),
        sum(job, output),
        index % ofOutput > 0);
  }

  private A sum(long ofJob, int output) {
    return sums.get((int) (ofJob & 1) * routing.outputs() + output);
  }

  /** Adds some outputs, which lie within one period, to the start of an array. */
  void play(int output, long time, A into, int count, SumProductLeaves<A> leaves) {
    if (!partitions.isEmpty()) {
      leaves.addScaled(
          sum(time / schedule.size - 1, output),
          schedule.size + (int) (time % schedule.size),
          1,
          into,
          0,
          0,
          count);
    }
  }

  /** Starts at time 0, with silence to play. */
  void clear(List<A> chosen, A zero) {
    restart(chosen, schedule.size);
    for (int i = 0; i < sums.size(); i++) {
      type.move(zero, 0, 0, sums.get(i), 0, 2 * schedule.size);
    }
  }
}
