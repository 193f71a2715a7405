package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Names;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A job's steps, made ready for one file. */
public final class Chain {
  final Mode mode;
  final Boundary boundary;
  final int threads;
  final boolean skipNan;

  private final List<Step> steps;
  private final Context context;
  private final Limits limits;
  private final Map<List<Integer>, List<Convolver>> convolvers = new HashMap<>();

  /**
   * What kernels need to know of a file.
   *
   * @param rank the axes of a channel
   * @param sampleRate in Hz, or 0 if it is not known
   * @param channels how many
   * @param audio whether the defaults for audio apply
   */
  public record Context(int rank, double sampleRate, int channels, boolean audio) {}

  Chain(List<Step> steps, Settings settings, Context context, int threads) {
    this.steps = steps;
    this.context = context;
    this.threads = threads;
    limits = settings.limits;
    skipNan = settings.skipNan;
    boolean reverb =
        context.audio
            && steps.stream()
                .anyMatch(
                    step ->
                        step instanceof Step.Convolve c
                            && c.kernel() instanceof KernelSpec.Response);
    mode =
        settings.mode != null
            ? Names.of(Mode.class, "--mode", settings.mode)
            : reverb ? Mode.FULL : Mode.SAME;
    boundary =
        settings.boundary != null
            ? Names.boundary(settings.boundary)
            : context.audio ? Boundary.ZERO : Boundary.REFLECT;
  }

  /** Tells whether every step is a convolution. */
  public boolean isLinear() {
    return steps.stream().allMatch(Step.Convolve.class::isInstance);
  }

  /** Tells whether the result is a distance, which has no scale of light or loudness. */
  public boolean measuresDistance() {
    return steps.stream().anyMatch(Step.Distance.class::isInstance);
  }

  /** Tells whether a constant stands beyond the edges. */
  public boolean hasConstant() {
    return boundary.value() != null;
  }

  /** Returns a channel after every step. */
  public Plane apply(Plane source, int channel) throws IOException {
    return apply(source, channel, false);
  }

  /**
   * Returns an alpha channel after every step. Its kernels sum to one, so that a kernel's gain goes
   * to the colour and what was opaque stays so.
   */
  public Plane applyToAlpha(Plane source) throws IOException {
    return apply(source, 0, true);
  }

  private Plane apply(Plane source, int channel, boolean alpha) throws IOException {
    Plane plane = source;
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i) instanceof Step.Convolve convolve) {
        boolean own =
            convolve.kernel() instanceof KernelSpec.Response response
                && response.channels().length > 1;
        for (Convolver convolver :
            convolvers.computeIfAbsent(
                List.of(i, alpha ? -1 : own ? channel : 0),
                key ->
                    convolve.kernel().at(context, channel, limits).stream()
                        .map(kernel -> new Convolver(alpha ? unit(kernel) : kernel, this))
                        .toList())) {
          plane = convolver.apply(plane);
        }
      } else if (steps.get(i) instanceof Step.Probe probe) {
        plane = probed(plane, probe.shape().at(context.rank, limits), probe.erode());
      } else if (!alpha) {
        plane = distances(plane);
      }
    }
    return plane;
  }

  /** Returns whole numbers convolved exactly, or null if a step or the boundary is not whole. */
  public @Nullable Grid<BigInteger[]> applyExactly(Grid<BigInteger[]> source) {
    if (!isLinear() || Double.isNaN(wholeGain())) {
      return null;
    }
    Grid<BigInteger[]> result = source;
    for (Step step : steps) {
      for (Grid<double[]> kernel : ((Step.Convolve) step).kernel().at(context, 0, limits)) {

        BigInteger[] taps =
            Arrays.stream(kernel.data())
                .mapToObj(tap -> new BigDecimal(tap).toBigInteger())
                .toArray(BigInteger[]::new);
        result =
            Convolution.ofBigIntegers()
                .mode(mode)
                .boundary(boundary)
                .threads(threads)
                .apply(result, Grid.of(taps, kernel.shape()));
      }
    }
    return result;
  }

  /**
   * Returns the most that the steps can multiply a whole number by, or NaN if it may not stay
   * whole.
   */
  public double wholeGain() {
    double gain = boundary.value() instanceof Double constant && constant % 1 != 0 ? Double.NaN : 1;
    for (Step step : steps) {
      if (step instanceof Step.Convolve convolve) {
        for (Grid<double[]> kernel : convolve.kernel().at(context, 0, limits)) {
          gain *=
              isWhole(kernel)
                  ? Math.max(1, Arrays.stream(kernel.data()).map(Math::abs).sum())
                  : Double.NaN;
        }
      }
    }
    return measuresDistance() ? Double.NaN : gain;
  }

  private static boolean isWhole(Grid<double[]> kernel) {
    return Arrays.stream(kernel.data()).allMatch(tap -> tap == Math.rint(tap));
  }

  private static Grid<double[]> unit(Grid<double[]> kernel) {
    double[] sizes =
        Arrays.stream(kernel.data()).map(tap -> Math.abs(tap) + Double.MIN_NORMAL).toArray();
    boolean cancels =
        Math.abs(Arrays.stream(kernel.data()).sum()) <= 1e-9 * Arrays.stream(sizes).sum();
    return Grid.of(Kernels.normalize(cancels ? sizes : kernel.data()), kernel.shape());
  }

  private Plane probed(Plane source, StructuringElement element, boolean erode) {
    int half = element.shape()[0] / 2;
    double absent = erode ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    Morphology<double[]> morphology = Morphology.ofDoubles().threads(threads);
    return new Plane(source.shape(), source.shift(), source.reach() + 2 * half) {
      @Override
      public void read(int first, int count, double[] into, int at) throws IOException {
        int from = Math.max(0, first - half);
        int rows = (int) Math.min(rows(), (long) first + count + half) - from;
        double[] values = new double[size(rows)];
        source.read(from, rows, values, 0);
        for (int i = 0; skipNan && i < values.length; i++) {
          values[i] = Double.isNaN(values[i]) ? absent : values[i];
        }
        Grid<double[]> strip = Grid.of(values, withRows(rows));
        System.arraycopy(
            (erode ? morphology.erode(strip, element) : morphology.dilate(strip, element)).data(),
            (first - from) * width(),
            into,
            at,
            count * width());
        for (int i = at; skipNan && i < at + count * width(); i++) {
          into[i] = into[i] == absent ? Double.NaN : into[i];
        }
      }
    };
  }

  /** A distance can depend on any sample, so this is the one step that holds a whole plane. */
  private Plane distances(Plane source) throws IOException {
    BitSet foreground = new BitSet(source.size(source.rows()));
    double[] strip = new double[source.size(source.strip())];
    for (int first = 0; first < source.rows(); first += source.strip()) {
      int count = Math.min(source.strip(), source.rows() - first);
      source.read(first, count, strip, 0);
      for (int i = 0, width = source.width(); i < count * width; i++) {
        foreground.set(first * width + i, strip[i] != 0);
      }
    }
    Plane whole =
        Plane.of(
            Morphology.ofBits()
                .threads(threads)
                .distance(Grid.of(foreground, source.shape()))
                .data(),
            source.shape());
    return new Plane(source.shape(), source.shift(), 0) {
      @Override
      public void read(int first, int count, double[] into, int at) throws IOException {
        whole.read(first, count, into, at);
      }
    };
  }
}
