package io.faltung.batch.internal.steps;

import io.faltung.Convolution;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.NamedKernel;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A job's steps, made ready for one file. */
public final class Chain {
  private final Task task;
  private final Settings settings;
  private final int[] axes;
  private final boolean audio;
  private final Edges edges;

  /** The kernel of each step that is a convolution. */
  private final IdentityHashMap<Step, Taps> kernels = new IdentityHashMap<>();

  /**
   * Resolves the kernels.
   *
   * @param axes those of the data along which the steps run
   * @param sampleRate in Hz, or 0 if it is not known
   * @param audio whether the defaults for audio apply
   */
  public Chain(Task task, int[] axes, double sampleRate, boolean audio) {
    this.task = task;
    this.axes = axes;
    this.audio = audio;
    settings = task.settings();
    edges = Edges.of(settings, audio);
    for (Step step : settings.steps()) {
      if (step instanceof Step.Convolve convolve) {
        kernels.put(step, resolve(convolve.kernel(), sampleRate));
      }
    }
  }

  private Taps resolve(KernelSpec kernel, double sampleRate) {
    try {
      return kernel.at(axes.length, sampleRate, settings.limits());
    } catch (IllegalArgumentException e) {
      boolean inferred =
          !audio && sampleRate > 0 && settings.sampleRate() == 0 && settings.needsRate();
      throw inferred
          ? new IllegalArgumentException(
              e.getMessage() + "; that rate is the time column's, and --sample-rate gives another",
              e)
          : e;
    }
  }

  static int indexOf(int[] axes, int axis) {
    int index = axes.length - 1;
    while (index >= 0 && axes[index] != axis) {
      index--;
    }
    return index;
  }

  /** Returns rows after every step. */
  public Rows apply(Rows source) throws IOException {
    return apply(source, false, 0);
  }

  /** Returns rows after every step, for a writer to which so small an error does not matter. */
  public Rows applyWithin(Rows source, double tolerance) throws IOException {
    return apply(source, false, tolerance);
  }

  /**
   * Returns alpha after every step. Its kernels sum to one, so that a kernel's gain goes to the
   * colour and what was opaque stays so.
   */
  public Rows applyToAlpha(Rows source) throws IOException {
    return apply(source, true, 0);
  }

  private Rows apply(Rows source, boolean alpha, double tolerance) throws IOException {
    Rows rows = source;
    int left = settings.steps().size();
    for (Step step : settings.steps()) {
      left--;
      if (step instanceof Step.Convolve convolve) {
        Taps taps = Objects.requireNonNull(kernels.get(step));
        // A later step could magnify an error.
        rows =
            convolved(
                rows, convolve.kernel(), alpha ? taps.unit() : taps, left > 0 ? 0 : tolerance);
      } else if (step instanceof Step.Probe probe) {
        rows =
            new Probed(
                rows,
                probe.shape().at(axes.length, settings.limits()),
                axes,
                probe.erode(),
                settings.gaps().skip());
      } else if (!alpha) {
        rows = Distances.of(rows, axes, task);
      }
    }
    return rows;
  }

  private Rows convolved(Rows source, KernelSpec kernel, Taps taps, double tolerance)
      throws IOException {
    boolean skip = settings.gaps().skip() && !isSlope(kernel, taps);
    if (kernel instanceof KernelSpec.Named named
        && named.kind() == NamedKernel.SAVGOL
        && named.arguments().length == 3
        && named.arguments()[2] > 0) {
      task.note(
          "the derivative is per "
              + (audio ? "sample" : "row")
              + "; a fourth number, as in savgol:5,2,1,0.01, gives their spacing");
    }
    if (kernel instanceof KernelSpec.Response response) {
      int early = edges.start(taps.shape()[0]);
      if (edges.mode() == Mode.SAME && early > 0) {
        task.warn(
            "the response is centred, so the result comes "
                + Names.count(early, "sample")
                + " early; --mode causal keeps the length and the timing");
      }
      if (response.channels().length > 1) {
        return Mixed.of(source, response, audio, edges, skip, tolerance);
      }
    }
    if (taps.isIdentity()) {
      return source;
    }
    Rows rows = source;
    for (Taps part : skip ? taps.inTurn() : List.of(taps)) {
      rows = new Convolved(rows, part, axes, edges, skip, skip ? 0 : tolerance);
      Forecast.note(task, rows, part);
    }
    return rows;
  }

  /**
   * A slope across a gap that was filled with its window's mean would be wrong, so there it stays a
   * gap.
   */
  private static boolean isSlope(KernelSpec kernel, Taps taps) {
    return !(kernel instanceof KernelSpec.Named named && named.kind().isInHertz())
        && !(kernel instanceof KernelSpec.Response)
        && taps.cancels();
  }

  /**
   * Returns, on each axis of data of a rank, the place of the input on which the first output lies.
   */
  public double[] shift(int rank) {
    double[] shift = new double[rank];
    for (Map.Entry<Step, Taps> entry : kernels.entrySet()) {
      // A response starts at its first tap; any other kernel is centred.
      boolean response =
          audio && ((Step.Convolve) entry.getKey()).kernel() instanceof KernelSpec.Response;
      for (int i = 0; i < axes.length; i++) {
        int taps = entry.getValue().shape()[i];
        shift[axes[i]] += edges.shift(taps, response ? 0 : (taps - 1) / 2.0);
      }
    }
    return shift;
  }

  /**
   * Returns the most that the steps can multiply a whole number by, or NaN if it may not stay
   * whole.
   */
  public double wholeGain() {
    double gain = edges.constant() % 1 != 0 || settings.has(Step.Distance.class) ? Double.NaN : 1;
    for (Taps taps : kernels.values()) {
      gain *= taps.isWhole() ? Math.max(1, taps.gain()) : Double.NaN;
    }
    return gain;
  }

  /**
   * Returns whole numbers convolved exactly. Every step is a convolution, and {@link #wholeGain} a
   * number.
   */
  public Grid<BigInteger[]> applyExactly(Grid<BigInteger[]> source) {
    Grid<BigInteger[]> result = source;
    for (Step step : settings.steps()) {
      Grid<double[]> kernel = Objects.requireNonNull(kernels.get(step)).written();
      BigInteger[] taps =
          Arrays.stream(kernel.data())
              .mapToObj(tap -> new BigDecimal(tap).toBigInteger())
              .toArray(BigInteger[]::new);
      Convolution<BigInteger[]> exact =
          Convolution.ofBigIntegers()
              .axes(axes)
              .mode(edges.mode())
              .boundary(edges.boundary())
              .threads(task.threads());
      result =
          (edges.causal() ? exact.anchor(new int[axes.length]) : exact)
              .apply(result, Grid.of(taps, kernel.shape()));
    }
    return result;
  }
}
