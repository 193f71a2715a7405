package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.Fft;
import io.faltung.simd.internal.PhaseLeaves;
import io.faltung.simd.internal.Provider;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The shift between two pictures: the peak of the inverse transform of their spectra's phase
 * difference. It is found among whole samples first, and then as a {@link RefinedPeak}.
 *
 * @param <A> the array
 */
final class PhaseCorrelation<A> {
  /** A mean of up to this many times the samples' mean deviation costs at most three bits. */
  private static final int BRIGHT = 8;

  /** Under this peak, too much of a spectrum would fall below the floor of the products. */
  private static final double FAINTEST = 1;

  private static final int PIECE = 2048;

  private final Pixels<A> type;
  private final int[] shape;
  private final ScanLeaves<A> scan;
  private final Fft<A> fft;
  private final A samples;
  private final A phases;

  /** The working arrays, which serve again for the next frames of the same size. */
  private record Room<A>(Pixels<A> type, int[] shape, A samples, A phases, A other) {
    @SuppressWarnings("unchecked") // The type says what A is.
    static <A> Room<A> of(Pixels<A> type, int[] shape, int[] half, Scratch scratch) {
      if (scratch.kept.get(Room.class) instanceof Room<?> kept
          && kept.type.equals(type)
          && Arrays.equals(kept.shape, shape)) {
        return (Room<A>) kept;
      }
      scratch.kept.remove(Room.class);
      int numbers = Shapes.length(2L * Shapes.size(half));
      Room<A> room =
          new Room<>(
              type,
              shape,
              type.allocate(Shapes.size(shape)),
              type.allocate(numbers),
              type.allocate(numbers));
      scratch.kept.put(Room.class, room);
      return room;
    }
  }

  PhaseCorrelation(
      Pixels<A> type, Grid<A> reference, Grid<A> moving, int threads, Scratch scratch) {
    this.type = type;
    shape = reference.shape();
    fft = type.fft(shape).threads(threads);
    scan = Providers.forScanOf(reference.size()).scan(type.storage());
    Room<A> room = Room.of(type, shape, fft.realSpectrumShape(), scratch);
    samples = room.samples;
    phases = room.phases;
    transform(reference.data(), phases);
    transform(moving.data(), room.other);
    keepPhaseDifference(room.other);
  }

  /**
   * Multiplies the phases by the conjugate of another spectrum, and gives each product a magnitude
   * of one.
   */
  private void keepPhaseDifference(A other) {
    int count = type.length(phases);
    int lanes = Providers.lanes(type.storage().bytes());
    Provider side =
        lanes >= 4 && Providers.hasMasks(lanes) ? Providers.forScanOf(count) : Providers.scalar();
    PhaseLeaves<A> leaves = side.phase(type.storage());
    for (int at = 0; at < count; at += Math.min(PIECE, count - at)) {
      leaves.difference(phases, other, at, Math.min(PIECE, count - at), 100 * type.epsilon());
    }
  }

  /** Takes a high brightness out first, so that its rounding cannot drown faint detail. */
  private void transform(A picture, A spectrum) {
    int step = type.length(picture) / 1000 + 1;
    double[] some =
        IntStream.range(0, type.length(picture) / step)
            .mapToDouble(i -> type.get(picture, i * step))
            .toArray();
    double level = Arrays.stream(some).average().orElseThrow();
    double deviation = Arrays.stream(some).map(x -> Math.abs(x - level)).average().orElseThrow();
    boolean bright = Math.abs(level) > BRIGHT * deviation;
    if (bright) {
      type.subtract(picture, level, samples);
    }
    fft.forwardReal(bright ? samples : picture, spectrum);
    type.set(spectrum, 0, 0);
    double peak = scan.peak(spectrum, 0, type.length(spectrum));
    if (!(peak > FAINTEST && peak < PhaseLeaves.GREATEST)) {
      transformWithCare(picture, spectrum);
    }
    type.set(spectrum, 0, level < 0 ? -1 : 1);
  }

  /** Fills the gaps, and scales the rest: that changes no phase, and keeps squares within range. */
  private void transformWithCare(A picture, A spectrum) {
    double mean = type.finiteMean(picture);
    double peak = 0;
    for (int i = 0; i < type.length(samples); i++) {
      double sample = type.get(picture, i) - mean;
      sample = Double.isFinite(sample) ? sample : 0;
      type.set(samples, i, sample);
      peak = Math.abs(sample) > peak ? Math.abs(sample) : peak;
    }
    for (int i = 0; peak > 0 && i < type.length(samples); i++) {
      type.set(samples, i, type.get(samples, i) / peak);
    }
    fft.forwardReal(samples, spectrum);
  }

  double[] shift() {
    fft.inverseReal(phases, samples);
    return new RefinedPeak<>(type.storage(), phases, shape, fft.realSpectrumShape())
        .near(highestSample());
  }

  /** Of samples that differ only by rounding, the first counts. */
  private int highestSample() {
    int best = 0;
    double toBeat = 0;
    for (int at = 0, end; at < type.length(samples); at = end) {
      end = at + Math.min(PIECE, type.length(samples) - at);
      double peak = scan.peak(samples, at, end);
      for (int i = at; i < end && peak > toBeat; i++) {
        if (Math.abs(type.get(samples, i)) > toBeat) {
          toBeat = Math.abs(type.get(samples, i)) * (1 + 1e-6);
          best = i;
        }
      }
    }
    return best;
  }
}
