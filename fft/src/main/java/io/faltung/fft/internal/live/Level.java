package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The spectra of a signal's recent blocks, at one size of partition. The block that ends with one
 * period is transformed early in the next.
 *
 * @param <A> doubles or floats
 */
final class Level<A> {
  final Schedule<A> schedule;
  private final RealStorage<A> type;

  /** For each channel, the samples of the last period and then those of this one. */
  private final List<A> samples;

  /** For each channel, the spectra from the newest to the oldest. */
  private final List<List<A>> spectra = new ArrayList<>();

  private int stepsDone;

  Level(RealStorage<A> type, Schedule<A> schedule, int channels, int held) {
    this.type = type;
    this.schedule = schedule;
    samples = blocks(type, channels, schedule.size);
    for (int channel = 0; channel < channels; channel++) {
      spectra.add(blocks(type, held, schedule.size));
    }
  }

  static <A> List<A> blocks(RealStorage<A> type, int count, int size) {
    return new ArrayList<>(Stream.generate(() -> type.allocate(2 * size)).limit(count).toList());
  }

  int held() {
    return spectra.get(0).size();
  }

  A spectrum(int channel, int age) {
    return spectra.get(channel).get(age);
  }

  /** Takes over longer lists of silent spectra, and moves its own to their front. */
  void growInto(List<List<A>> room) {
    for (int channel = 0;
        channel < room.size() && room.get(channel).size() > spectra.get(channel).size();
        channel++) {
      for (int age = 0; age < spectra.get(channel).size(); age++) {
        room.get(channel).set(age, spectrum(channel, age));
      }
      spectra.set(channel, room.get(channel));
    }
  }

  void take(int channel, A from, int at, long time, int count) {
    type.move(
        from, at, 1, samples.get(channel), schedule.size + (int) (time % schedule.size), count);
  }

  /** Does the steps that are due this far into a period. */
  void advance(long phase) {
    for (int due = schedule.forwardDue(phase); stepsDone < due; stepsDone++) {
      for (int channel = 0; channel < spectra.size(); channel++) {
        schedule.forward(spectrum(channel, 0), stepsDone);
      }
    }
  }

  /** Ends a period: the oldest spectrum's array takes the newest block. */
  void turn() {
    for (int channel = 0; channel < spectra.size(); channel++) {
      List<A> ring = spectra.get(channel);
      ring.add(0, ring.remove(ring.size() - 1));
      type.move(samples.get(channel), 0, 1, ring.get(0), 0, 2 * schedule.size);
      type.move(samples.get(channel), schedule.size, 1, samples.get(channel), 0, schedule.size);
    }
    stepsDone = 0;
  }

  void clear(A zero) {
    for (int channel = 0; channel < spectra.size(); channel++) {
      type.move(zero, 0, 0, samples.get(channel), 0, 2 * schedule.size);
      for (int age = 0; age < held(); age++) {
        type.move(zero, 0, 0, spectrum(channel, age), 0, 2 * schedule.size);
      }
    }
    stepsDone = 0;
  }
}
