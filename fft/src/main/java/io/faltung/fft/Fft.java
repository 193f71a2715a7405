package io.faltung.fft;

import io.faltung.core.View;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Views;
import io.faltung.core.internal.Workers;
import io.faltung.fft.internal.dft.AxisTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The discrete Fourier transform of grids of one shape.
 *
 * <pre>{@code
 * Fft<double[]> fft = Fft.ofDoubles(4);
 * double[] spectrum = fft.forwardReal(new double[] {1, 2, 3, 4});
 * System.out.println(spectrum[2] + " " + spectrum[3]); // -2.0 2.0
 * }</pre>
 *
 * <p>Layout and scaling are those of NumPy's {@code fftn} and {@code rfftn}: grids are row-major,
 * real and imaginary parts are interleaved, and only an inverse is scaled, by 1 / n. Any length
 * works; those of {@link #fastLength} are the quickest. Each error is small beside the whole grid's
 * norm, and one NaN spoils all its line. An instance is immutable and safe to share.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public final class Fft<A> {
  private final RealStorage<A> type;
  private final int[] shape;
  private final int[] axes;
  private final int threads;

  /** Each is made on first use, and has one entry for each of the axes. */
  private volatile @Nullable List<AxisTransform<A>> complexSteps;

  private volatile @Nullable List<AxisTransform<A>> realSteps;

  private Fft(RealStorage<A> type, int[] shape, int[] axes, int threads) {
    this.type = type;
    this.shape = shape;
    this.axes = axes;
    this.threads = threads;
  }

  /** Returns the transform along every axis of grids of floats. */
  public static Fft<float[]> ofFloats(int... shape) {
    return of(FloatStorage.INSTANCE, shape);
  }

  /** Returns the transform along every axis of grids of doubles. */
  public static Fft<double[]> ofDoubles(int... shape) {
    return of(DoubleStorage.INSTANCE, shape);
  }

  private static <A> Fft<A> of(RealStorage<A> type, int[] shape) {
    if (shape.length == 0) {
      throw new IllegalArgumentException("a transform needs a shape, with a length for each axis");
    }
    Shapes.size(shape);
    return new Fft<>(
        type,
        shape.clone(),
        IntStream.range(0, shape.length).toArray(),
        Runtime.getRuntime().availableProcessors());
  }

  /** Returns the least even length, from this one on, that has no prime factor above 5. */
  public static int fastLength(int least) {
    long best = Long.MAX_VALUE;
    for (long fives = 2; fives < best; fives *= 5) {
      for (long threes = fives; threes < best; threes *= 3) {
        long length = threes;
        while (length < least) {
          length *= 2;
        }
        best = Math.min(best, length);
      }
    }
    return Shapes.length(best);
  }

  /**
   * Transforms along these axes only; the others are a batch. A real transform halves the one that
   * is given last.
   *
   * @throws IllegalArgumentException if there is none, or one is out of range or repeated
   */
  public Fft<A> axes(int... axes) {
    if (axes.length == 0
        || IntStream.of(axes).filter(axis -> axis >= 0 && axis < shape.length).distinct().count()
            < axes.length) {
      throw new IllegalArgumentException(
          "the axes "
              + Arrays.toString(axes)
              + " must be one or more different axes of the shape "
              + Arrays.toString(shape)
              + ", counted from 0");
    }
    return new Fft<>(type, shape, axes.clone(), threads);
  }

  /**
   * Allows at most this many threads. By default large jobs use every core. The bits do not vary.
   */
  public Fft<A> threads(int threads) {
    return new Fft<>(type, shape, axes, Workers.requireThreads(threads));
  }

  /** Returns the shape of a real grid's spectrum: n / 2 + 1 complex numbers on the halved axis. */
  public int[] realSpectrumShape() {
    int halved = axes[axes.length - 1];
    return Shapes.with(shape, halved, shape[halved] == 0 ? 0 : shape[halved] / 2 + 1);
  }

  /** Returns the spectrum of a complex grid. */
  public A forward(A samples) {
    A spectrum = type.allocate(numbers(shape, 2));
    forward(samples, spectrum);
    return spectrum;
  }

  /** As {@link #forward(Object)}, into an array, which may be the input itself. */
  public void forward(A samples, A spectrum) {
    complex(samples, spectrum, false);
  }

  /** Returns the complex grid that has a spectrum. */
  public A inverse(A spectrum) {
    A samples = type.allocate(numbers(shape, 2));
    inverse(spectrum, samples);
    return samples;
  }

  /** As {@link #inverse(Object)}, into an array, which may be the input itself. */
  public void inverse(A spectrum, A samples) {
    complex(spectrum, samples, true);
  }

  /**
   * Returns the half of a real grid's spectrum that determines it, of {@link #realSpectrumShape}.
   */
  public A forwardReal(A samples) {
    A spectrum = type.allocate(numbers(realSpectrumShape(), 2));
    forwardReal(samples, spectrum);
    return spectrum;
  }

  /** As {@link #forwardReal(Object)}, into an array. */
  public void forwardReal(A samples, A spectrum) {
    require("input", samples, shape, 1);
    require("output", spectrum, realSpectrumShape(), 2);
    forwardReal(samples, null, spectrum);
  }

  private void forwardReal(A samples, @Nullable Layout layout, A spectrum) {
    List<AxisTransform<A>> steps = steps(true);
    for (int i = steps.size() - 1; i >= 0; i--) {
      boolean first = i == steps.size() - 1;
      steps.get(i).run(first ? samples : spectrum, first ? layout : null, spectrum, false, threads);
    }
  }

  /**
   * As {@link #forwardReal(Object)}, from a view. Frames along an array's last axis are read where
   * they lie, even if they overlap.
   */
  public A forwardReal(View<A> samples) {
    A spectrum = type.allocate(numbers(realSpectrumShape(), 2));
    forwardReal(samples, spectrum);
    return spectrum;
  }

  /** As {@link #forwardReal(View)}, into an array. */
  public void forwardReal(View<A> samples, A spectrum) {
    Views.require("input", samples, shape, type);
    require("output", spectrum, realSpectrumShape(), 2);
    List<AxisTransform<A>> steps = steps(true);
    if (steps.isEmpty()) {
      return;
    }
    Signal<A> signal = Views.signal(samples, type, type.allocate(1));
    Layout layout = signal.inPlace(shape);
    AxisTransform<A> first = steps.get(steps.size() - 1);
    if (layout == null || !first.reads(layout) || signal.data() == spectrum) {
      forwardReal(samples.toGrid().data(), spectrum);
    } else {
      forwardReal(signal.data(), layout, spectrum);
    }
  }

  /**
   * As {@link #forward(Object)}, from a view whose offset and strides count complex numbers. It is
   * gathered into the result, and transformed there.
   */
  public A forward(View<A> samples) {
    A spectrum = gathered(samples, shape);
    forward(spectrum, spectrum);
    return spectrum;
  }

  /** As {@link #inverse(Object)}, from a view. */
  public A inverse(View<A> spectrum) {
    A samples = gathered(spectrum, shape);
    inverse(samples, samples);
    return samples;
  }

  /** As {@link #inverseReal(Object)}, from a view. */
  public A inverseReal(View<A> spectrum) {
    return inverseReal(gathered(spectrum, realSpectrumShape()));
  }

  private A gathered(View<A> pairs, int[] wanted) {
    if (!Arrays.equals(pairs.shape(), wanted)) {
      throw new IllegalArgumentException(
          "the input has shape "
              + Arrays.toString(pairs.shape())
              + ", but the transform needs "
              + Arrays.toString(wanted));
    }
    return Views.copyOfComplex(pairs);
  }

  /**
   * Returns the real grid that has this half of a spectrum. As in NumPy, imaginary parts that a
   * real grid's spectrum cannot have are ignored.
   */
  public A inverseReal(A spectrum) {
    A samples = type.allocate(numbers(shape, 1));
    inverseReal(spectrum, samples);
    return samples;
  }

  /** As {@link #inverseReal(Object)}, into an array. The spectrum is not changed. */
  public void inverseReal(A spectrum, A samples) {
    require("input", spectrum, realSpectrumShape(), 2);
    require("output", samples, shape, 1);
    List<AxisTransform<A>> steps = steps(true);
    try (Scratch scratch = Scratch.take()) {
      A from = spectrum;
      for (int i = 0; i < steps.size(); i++) {
        A to =
            i == steps.size() - 1
                ? samples
                : scratch.get(Slot.SPECTRA, type, type.length(spectrum));
        steps.get(i).run(from, to, true, threads);
        from = to;
      }
    }
  }

  private void complex(A in, A out, boolean inverse) {
    require("input", in, shape, 2);
    require("output", out, shape, 2);
    List<AxisTransform<A>> steps = steps(false);
    for (int i = steps.size() - 1; i >= 0; i--) {
      steps.get(i).run(i == steps.size() - 1 ? in : out, out, inverse, threads);
    }
  }

  private List<AxisTransform<A>> steps(boolean real) {
    List<AxisTransform<A>> steps = real ? realSteps : complexSteps;
    if (steps == null) {
      steps = new ArrayList<>();
      for (int i = 0; i < axes.length && Shapes.size(shape) > 0; i++) {
        boolean halves = real && i == axes.length - 1;
        steps.add(
            new AxisTransform<>(
                type, real && !halves ? realSpectrumShape() : shape, axes[i], halves));
      }
      if (real) {
        realSteps = steps;
      } else {
        complexSteps = steps;
      }
    }
    return steps;
  }

  private static int numbers(int[] shape, int parts) {
    return Shapes.length((long) parts * Shapes.size(shape));
  }

  private void require(String what, A array, int[] wanted, int parts) {
    int length = type.length(Objects.requireNonNull(array, what));
    if (length != numbers(wanted, parts)) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " has "
              + length
              + " numbers, but a "
              + (parts == 1 ? "real" : "complex")
              + " grid of shape "
              + Arrays.toString(wanted)
              + " has "
              + numbers(wanted, parts)
              + (parts == 1 ? "" : ", two for each element"));
    }
  }
}
