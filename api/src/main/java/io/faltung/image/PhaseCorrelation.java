package io.faltung.image;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.fft.Fft;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shift between two pictures: the peak of the inverse transform of their spectra's phase
 * difference. It is found among whole samples first, and then as a {@link RefinedPeak}.
 *
 * @param <A> the array
 */
final class PhaseCorrelation<A> {
  /** A mean of up to this many times the samples' mean deviation costs at most three bits. */
  private static final int BRIGHT = 8;

  /** The last call's arrays serve again for frames of the same size, unless memory is short. */
  private static final AtomicReference<SoftReference<PhaseCorrelation<?>>> IDLE =
      new AtomicReference<>(new SoftReference<>(null));

  private final Pixels<A> type;
  private final int[] shape;
  private final int threads;
  private final Fft<A> fft;

  /** The transform of a spectrum along all axes but the last, if there are any. */
  private final @Nullable Fft<A> columns;

  private final HighestSample<A> highest;
  private final A samples;
  private final A phases;
  private final A other;

  private PhaseCorrelation(Pixels<A> type, int[] shape, int threads) {
    this.type = type;
    this.shape = shape;
    this.threads = threads;
    fft = type.fft(shape).threads(threads);
    int last = shape.length - 1;
    highest = new HighestSample<>(type, shape, threads);
    columns =
        last == 0
            ? null
            : type.fft(fft.realSpectrumShape())
                .axes(IntStream.range(0, last).toArray())
                .threads(threads);
    samples = type.allocate(Shapes.size(shape));
    phases = type.allocate(Math.multiplyExact(2, Shapes.size(fft.realSpectrumShape())));
    other = type.allocate(type.length(phases));
  }

  static <A> double[] shift(Pixels<A> type, Grid<A> reference, Grid<A> moving, int threads) {
    PhaseCorrelation<A> work = take(type, reference.shape(), threads);
    double[] shift = work.shift(reference.data(), moving.data());
    IDLE.set(new SoftReference<>(work));
    return shift;
  }

  @SuppressWarnings("unchecked") // The type says what A is.
  private static <A> PhaseCorrelation<A> take(Pixels<A> type, int[] shape, int threads) {
    PhaseCorrelation<?> idle = IDLE.getAndSet(new SoftReference<>(null)).get();
    if (idle != null
        && idle.type.equals(type)
        && idle.threads == threads
        && Arrays.equals(idle.shape, shape)) {
      return (PhaseCorrelation<A>) idle;
    }
    return new PhaseCorrelation<>(type, shape, threads);
  }

  /** Takes a high brightness out first, so that its rounding cannot drown faint detail. */
  private void transform(A picture, A spectrum, boolean withCare) {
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
    // A gap or a huge sample shows at every frequency.
    double probe =
        IntStream.range(0, Math.min(64, type.length(spectrum)))
            .mapToDouble(i -> Math.abs(type.get(spectrum, i)))
            .sum();
    if (withCare || !(probe > 1e-3 && probe < 1e15)) {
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

  private double[] shift(A reference, A moving) {
    if (!findPhases(reference, moving, false)) {
      findPhases(reference, moving, true);
    }
    if (columns != null) {
      columns.inverse(phases, other);
    }
    int best = highest.of(columns == null ? phases : other);
    return new RefinedPeak<>(type, phases, shape, fft.realSpectrumShape()).near(best);
  }

  private boolean findPhases(A reference, A moving, boolean withCare) {
    transform(reference, phases, withCare);
    transform(moving, other, withCare);
    return type.phaseDifference(phases, other, 100 * type.epsilon());
  }
}
