package io.faltung;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.direct.ShortLines;
import io.faltung.internal.element.TropicalElements;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.Spacing;
import io.faltung.internal.registry.Domains;
import io.faltung.internal.stream.StreamFilter;
import io.faltung.internal.tropical.WitnessSearch;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Convolution in one semiring, with its options. Immutable: each option returns a changed copy.
 *
 * <pre>{@code
 * double[] sums = Convolution.ofDoubles().apply(new double[] {1, 2, 3}, new double[] {1, 1});
 * System.out.println(Arrays.toString(sums)); // [1.0, 3.0, 5.0, 3.0]
 * Convolution<int[]> cheapest = Convolution.ofInts(Arithmetic.MIN_PLUS).mode(Mode.VALID);
 * System.out.println(cheapest.apply(new int[] {5, 2}, new int[] {0, 4})[0]); // 2
 * }</pre>
 *
 * <p>On each axis, {@code out[i] = ⊕ⱼ signal[i + s − j] ⊗ kernel[j]}, where the {@link Mode} sets
 * s. Inputs are never changed, and the same call gives the same bits on any number of threads.
 * Integer, modular, boolean and tropical results are exact; an integer output that does not fit
 * throws {@link ArithmeticException}. A wrong shape or option throws {@link
 * IllegalArgumentException} before any work. Interrupting the caller ends a call with {@link
 * CancellationException}.
 *
 * @param <A> the array that holds signals, kernels and results
 */
public final class Convolution<A> {
  private final Domain<A> domain;
  private final Outputs outputs;
  private final Boundary boundary;
  private final boolean correlate;
  private final Method method;
  private final int threads;
  private final double tolerance;

  private Convolution(Domain<A> domain) {
    this(domain, Outputs.ALL, Boundary.ZERO, false, Method.AUTO, Workers.CORES, 0);
  }

  private Convolution(
      Domain<A> domain,
      Outputs outputs,
      Boundary boundary,
      boolean correlate,
      Method method,
      int threads,
      double tolerance) {
    this.tolerance = tolerance;
    this.domain = domain;
    this.outputs = outputs;
    this.boundary = boundary;
    this.correlate = correlate;
    this.method = method;
    this.threads = threads;
  }

  /** Returns ordinary convolution of doubles. */
  public static Convolution<double[]> ofDoubles() {
    return ofDoubles(Arithmetic.SUM_PRODUCT);
  }

  /** Returns convolution of doubles in an arithmetic. */
  public static Convolution<double[]> ofDoubles(Arithmetic arithmetic) {
    return new Convolution<>(Domains.doubles(arithmetic));
  }

  /** Returns ordinary convolution of floats, computed in floats. */
  public static Convolution<float[]> ofFloats() {
    return ofFloats(Arithmetic.SUM_PRODUCT);
  }

  /** Returns convolution of floats in an arithmetic. */
  public static Convolution<float[]> ofFloats(Arithmetic arithmetic) {
    return new Convolution<>(Domains.floats(arithmetic));
  }

  /** Returns exact convolution of ints. */
  public static Convolution<int[]> ofInts() {
    return ofInts(Arithmetic.SUM_PRODUCT);
  }

  /** Returns exact convolution of ints in any arithmetic but {@link Arithmetic#LOG_SUM}. */
  public static Convolution<int[]> ofInts(Arithmetic arithmetic) {
    return new Convolution<>(Domains.ints(arithmetic));
  }

  /** Returns exact convolution of longs. */
  public static Convolution<long[]> ofLongs() {
    return ofLongs(Arithmetic.SUM_PRODUCT);
  }

  /** Returns exact convolution of longs in any arithmetic but {@link Arithmetic#LOG_SUM}. */
  public static Convolution<long[]> ofLongs(Arithmetic arithmetic) {
    return new Convolution<>(Domains.longs(arithmetic));
  }

  /**
   * Returns or-and convolution: every sum of a member of one set and a member of the other. A
   * bitset ends at its highest set bit, unless a {@link Grid} gives it a shape.
   */
  public static Convolution<BitSet> ofBits() {
    return new Convolution<>(Domains.bits());
  }

  /** Returns convolution of complex numbers, real and imaginary parts interleaved. */
  public static Convolution<double[]> ofComplex() {
    return new Convolution<>(Domains.complex());
  }

  /** As {@link #ofComplex}, in floats. */
  public static Convolution<float[]> ofComplexFloats() {
    return new Convolution<>(Domains.complexFloats());
  }

  /**
   * Returns convolution modulo m, from 1 to 2^62. Inputs may be any longs; results lie in [0, m).
   */
  public static Convolution<long[]> modulo(long m) {
    return new Convolution<>(Domains.modulo(m));
  }

  /** Returns convolution of integers without bound. */
  public static Convolution<BigInteger[]> ofBigIntegers() {
    return new Convolution<>(Domains.bigIntegers());
  }

  /**
   * Returns convolution in the caller's own semiring. The signal's value is always the left factor,
   * and the result is an array of the signal's class. The semiring is called on the calling thread
   * alone, unless {@link #threads} allows more.
   */
  public static <T> Convolution<T[]> over(Semiring<T> semiring) {
    return new Convolution<>(Domains.over(Objects.requireNonNull(semiring, "semiring"))).threads(1);
  }

  /** Chooses the outputs. The default is {@link Mode#FULL}. */
  public Convolution<A> mode(Mode mode) {
    return with(outputs.withMode(mode));
  }

  /**
   * Chooses the tap, on each axis, that lies over each output in {@link Mode#SAME}. Other modes
   * have no anchor. With {@link #correlate}, it indexes the reversed kernel.
   */
  public Convolution<A> anchor(int... anchor) {
    return with(outputs.withAnchor(anchor));
  }

  /**
   * Chooses any box of the full result, at the cost of that box. It overrides the mode. It may
   * reach outside the full result, which under {@link Boundary#ZERO} is the semiring's zero there.
   */
  public Convolution<A> window(int[] from, int[] shape) {
    return with(outputs.withWindow(from, shape));
  }

  /**
   * Correlates at the lags from one to another, both included, on each axis of the kernel. Lag d is
   * Σ signal[i + d]·conj(kernel[i]). It overrides the mode.
   */
  public Convolution<A> lags(int from, int to) {
    return with(outputs.withLags(from, to)).correlate();
  }

  /**
   * Lays the kernel's axis i along the signal's axis {@code axes[i]}. The signal's other axes are
   * channels or a batch, and keep their length in every mode. Anchors, windows and strides have one
   * entry for each axis of the kernel.
   */
  public Convolution<A> axes(int... axes) {
    return with(outputs.withAxes(axes));
  }

  /**
   * Keeps outputs 0, s, 2s, … of those that the mode or window gives, on each axis of the kernel,
   * at no more than their cost.
   */
  public Convolution<A> stride(int... stride) {
    return with(outputs.withStride(stride));
  }

  /**
   * Lays the taps d apart on each axis of the kernel, so that m of them span (m − 1)·d + 1. The
   * terms between are absent, and cost nothing. Modes, anchors and windows count in that span.
   */
  public Convolution<A> dilation(int... dilation) {
    return with(outputs.withDilation(dilation));
  }

  /**
   * Lays the samples u apart on each axis of the kernel, so that n of them span (n − 1)·u + 1. The
   * terms between are absent, and cost nothing. A boundary extends the signal first. With {@link
   * #stride}, this is SciPy's {@code upfirdn}.
   */
  public Convolution<A> upsample(int... upsample) {
    return with(outputs.withUpsample(upsample));
  }

  /** Chooses what the signal holds beyond its edges. The default is {@link Boundary#ZERO}. */
  public Convolution<A> boundary(Boundary boundary) {
    return new Convolution<>(
        domain,
        outputs,
        Objects.requireNonNull(boundary, "boundary"),
        correlate,
        method,
        threads,
        tolerance);
  }

  /** Reverses the kernel on every axis first, and conjugates it if it is complex. */
  public Convolution<A> correlate() {
    return new Convolution<>(domain, outputs, boundary, true, method, threads, tolerance);
  }

  /**
   * Chooses the method, and refuses one that this semiring lacks. The default is {@link
   * Method#AUTO}.
   */
  public Convolution<A> method(Method method) {
    if (Objects.requireNonNull(method, "method") == Method.FFT && !domain.transforms()) {
      throw new IllegalArgumentException(
          domain.name() + " has no FFT method; use AUTO, DIRECT or REFERENCE");
    }
    return new Convolution<>(domain, outputs, boundary, correlate, method, threads, tolerance);
  }

  /**
   * Allows at most this many threads, the caller's included. By default large jobs use every core.
   */
  public Convolution<A> threads(int threads) {
    return new Convolution<>(
        domain, outputs, boundary, correlate, method, Workers.requireThreads(threads), tolerance);
  }

  /**
   * Lets each output of every call, plan, stream and product err by this much more, as {@link
   * Plan#within} does. With a tolerance above a transform's own error, the time does not depend on
   * the data.
   *
   * @throws IllegalArgumentException unless the tolerance is finite and not negative, and this sums
   *     products of real or complex numbers
   */
  public Convolution<A> within(double tolerance) {
    Plan.requireTolerance(tolerance, tolerates(), domain.name());
    return new Convolution<>(domain, outputs, boundary, correlate, method, threads, tolerance);
  }

  private boolean tolerates() {
    return domain.numbers() != null;
  }

  /** Convolves in one dimension, into a new array. */
  public A apply(A signal, A kernel) {
    int n = domain.storage().length(Objects.requireNonNull(signal, "signal"));
    int m = domain.storage().length(Objects.requireNonNull(kernel, "kernel"));
    RealStorage<A> reals = domain.reals();
    A out =
        reals != null && n > 0 && m > 0 && isPlain()
            ? ShortLines.convolve(reals, signal, kernel)
            : null;
    return out != null ? out : plan(kernel, new int[] {m}, new int[] {n}, false).apply(signal);
  }

  /**
   * Convolves in any number of dimensions, into a new grid. Both grids have the same rank, unless
   * {@link #axes} says otherwise.
   */
  public Grid<A> apply(Grid<A> signal, Grid<A> kernel) {
    Plan<A> plan = plan(kernel.data(), kernel.shape(), signal.shape(), false);
    return Grid.of(plan.apply(signal.data()), plan.outputShape());
  }

  /**
   * Convolves each signal with a kernel of its own. Both grids have one rank, {@link #axes} names
   * the axes to convolve, and the others broadcast as in NumPy: shapes [64, 1, n] and [1, 64, n]
   * give all pairs.
   *
   * @throws IllegalArgumentException if the ranks differ, or on another axis the lengths differ and
   *     neither is 1
   */
  public Grid<A> paired(Grid<A> signals, Grid<A> kernels) {
    domain.requireShape("signal", signals.data(), signals.shape());
    domain.requireShape("kernel", kernels.data(), kernels.shape());
    Shapes.requireRank("kernels' shape", kernels.shape(), signals.rank());
    return new Pairs<>(this, outputs.axes(signals.rank()), signals, kernels).convolve(threads);
  }

  /** Prepares for many signals of one shape. */
  public Plan<A> plan(Grid<A> kernel, int... signalShape) {
    Shapes.size(signalShape);
    return plan(kernel.data(), kernel.shape(), signalShape.clone(), true);
  }

  /**
   * Prepares for many signals of one shape, with a kernel that is the ⊗ of one factor an axis. The
   * kernel is never built, so a call costs the sum of the factors' lengths, not their product. The
   * semiring must be commutative. Floating-point results are rounded once for each factor.
   */
  public Plan<A> separable(List<A> factors, int... signalShape) {
    Shapes.size(signalShape);
    int[] lengths = new int[factors.size()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = domain.storage().length(Objects.requireNonNull(factors.get(i), "factor"));
    }
    Geometry geometry = geometry(signalShape.clone(), lengths);
    int[] along = outputs.axes(signalShape.length).along();
    List<Factor<A>> copies = new ArrayList<>();
    for (int i = 0; i < lengths.length; i++) {
      copies.add(new Factor<>(along[i], oriented(factors.get(i), lengths[i], true)));
    }
    copies.sort(Comparator.comparingInt(Factor::axis));
    return plan(job(geometry, new KernelForm.Factors<>(copies)), factors);
  }

  /**
   * Prepares for several kernels on one signal. The result has one more axis in front, with an
   * entry for each kernel.
   *
   * @throws IllegalArgumentException if there is no kernel, or outside {@link Mode#SAME} the
   *     kernels differ in shape
   */
  public Plan<A> bank(List<Grid<A>> kernels, int... signalShape) {
    Shapes.size(signalShape);
    if (kernels.isEmpty()) {
      throw new IllegalArgumentException("a bank needs at least one kernel");
    }
    List<Job<A>> jobs = new ArrayList<>();
    for (Grid<A> kernel : kernels) {
      if ((outputs.mode() != Mode.SAME || outputs.window() != null)
          && !Arrays.equals(kernel.shape(), kernels.get(0).shape())) {
        throw new IllegalArgumentException(
            "outside SAME a bank's kernels have one shape, but the first is "
                + Arrays.toString(kernels.get(0).shape())
                + " and kernel "
                + jobs.size()
                + " is "
                + Arrays.toString(kernel.shape()));
      }
      jobs.add(job(kernel.data(), kernel.shape(), signalShape.clone(), true));
    }
    Geometry first = jobs.get(0).geometry();
    int[] shape = Shapes.prepend(jobs.size(), first.output());
    domain.requireRoom(shape);
    return new Plan<>(
        allowed -> Banks.plan(jobs, threads, allowed),
        outline(first, shape),
        tolerance,
        kernels.stream().map(Grid::data).toList());
  }

  /**
   * Prepares for a signal whose last axis is channels, as in a layer of a neural network. The
   * kernel's shape is [taps…, inputs, outputs], and each output channel is the ⊕ of the
   * convolutions of its inputs. With g times as many channels as inputs there are g groups, each
   * with its consecutive share of inputs and outputs. Options have an entry for each axis of the
   * taps, and {@link #correlate} reverses only those.
   *
   * @throws IllegalArgumentException if the inputs do not divide the channels, or the groups the
   *     outputs
   */
  public Plan<A> mix(Grid<A> kernel, int... signalShape) {
    return mix(kernel, signalShape, null);
  }

  Plan<A> mix(Grid<A> kernel, int[] signalShape, @Nullable Epilogue<A> epilogue) {
    Shapes.size(signalShape);
    domain.requireShape("kernel", kernel.data(), kernel.shape());
    MixShape shape = MixShape.of(kernel.shape(), signalShape);
    int rank = signalShape.length - 1;
    Geometry geometry =
        geometry(Shapes.withoutLast(signalShape), shape.taps())
            .withChannels(Shapes.width(signalShape), shape.outputs());
    domain.requireRoom(geometry.output());
    A weights =
        shape.arranged(
            domain.storage(),
            kernel.data(),
            outputs.axes(rank).order(shape.taps(), rank),
            correlate);
    if (correlate) {
      domain.elements().conjugate(weights);
    }
    Spacing spacing = outputs.spacing(rank);
    return plan(
        new Job<>(
            domain,
            geometry,
            new Spacing(Shapes.append(spacing.dilation(), 1), Shapes.append(spacing.upsample(), 1)),
            new KernelForm.Channels<>(weights, shape.inputs(), shape.outputs(), false, epilogue),
            approach(),
            tolerance,
            null),
        List.of(kernel.data()));
  }

  /**
   * Starts a one-dimensional convolution whose signal arrives in pieces.
   *
   * @throws IllegalArgumentException unless the mode is full, with no window, and the boundary is
   *     zero
   */
  public ConvolutionStream<A> stream(A kernel) {
    return stream(Grid.of(kernel, domain.storage().length(kernel)));
  }

  /**
   * As {@link #stream(Object)}, for a kernel with a stated length, such as a bitset ending in
   * zeros.
   */
  public ConvolutionStream<A> stream(Grid<A> kernel) {
    return stream(kernel, 1);
  }

  /**
   * As {@link #stream(Grid)}, for frames of interleaved channels that each go through the kernel.
   */
  public ConvolutionStream<A> stream(Grid<A> kernel, int channels) {
    if (outputs.mode() != Mode.FULL
        || outputs.window() != null
        || !boundary.equals(Boundary.ZERO)
        || kernel.rank() != 1) {
      throw new IllegalArgumentException(
          "a stream gives the FULL result in one dimension with a ZERO boundary, not "
              + outputs
              + " with "
              + boundary
              + " and a "
              + kernel);
    }
    Shapes.requireChannels(channels);
    domain.requireShape("kernel", kernel.data(), kernel.shape());
    geometry(new int[1], kernel.shape());
    Spacing spacing = outputs.spacing(1);
    int stride = outputs.stride() == null ? 1 : outputs.stride()[0];
    return new ConvolutionStream<>(
        new StreamFilter<>(
            domain,
            oriented(kernel.data(), kernel.size(), true),
            kernel.size(),
            spacing.dilation()[0],
            spacing.upsample()[0],
            stride,
            approach(),
            threads,
            tolerance),
        channels);
  }

  /**
   * Starts a convolution for real-time audio, in floats or doubles. It returns ready to play, which
   * takes a few seconds the first time in a JVM.
   *
   * @param block the most samples in a push
   * @throws IllegalArgumentException in any other semiring, if a mode, stride or boundary has been
   *     chosen, or if the kernel is empty or not finite
   */
  public LiveConvolution<A> live(A kernel, int block) {
    return live(Grid.of(kernel), 1, block);
  }

  /**
   * As {@link #live(Object, int)}, for frames of interleaved channels. A kernel of one axis serves
   * each channel. One of shape [taps, inputs, outputs] is as in {@link #mix}, so [taps, 2, 2] is
   * true stereo.
   */
  public LiveConvolution<A> live(Grid<A> kernel, int channels, int block) {
    RealStorage<A> reals = domain.reals();
    if (reals == null || !outputs.isFull() || !boundary.equals(Boundary.ZERO)) {
      throw new IllegalArgumentException(
          "live needs FULL sums of products on floats or doubles with a ZERO boundary, not "
              + domain.name()
              + ", "
              + outputs
              + " with "
              + boundary);
    }
    return new LiveConvolution<>(reals, kernel, channels, block, correlate);
  }

  /**
   * Returns the recursion {@code y[i] = signal[i] ⊕ ⊕ⱼ y[i − 1 − j] ⊗ taps[j]}, as long as the
   * signal: an IIR filter, a recurrence, or an unbounded knapsack. Long taps take n log² n where
   * the semiring has a transform.
   *
   * @throws IllegalArgumentException if a mode, window, stride, boundary or correlation has been
   *     chosen
   * @throws ArithmeticException if an integer output does not fit
   */
  public A feedback(A signal, A taps) {
    requirePlain("feedback", outputs);
    // A recursion magnifies errors, so it takes no tolerance.
    return Feedback.solve(
        in(domain, 0),
        Objects.requireNonNull(signal, "signal"),
        Objects.requireNonNull(taps, "taps"));
  }

  /**
   * Convolves in min-plus, max-plus or max-min, and finds which sample gave each optimum.
   *
   * @throws IllegalArgumentException in any other semiring, or unless the boundary is zero
   */
  public Witnesses<A> witnesses(A signal, A kernel) {
    TropicalElements<A> tropical = domain.tropical();
    if (tropical == null || !boundary.equals(Boundary.ZERO)) {
      throw new IllegalArgumentException(
          "witnesses need MIN_PLUS, MAX_PLUS or MAX_MIN and a ZERO boundary, not "
              + domain.name()
              + " with "
              + boundary);
    }
    if (!outputs.isAdjacent()) {
      throw new IllegalArgumentException(
          "witnesses need adjacent taps and samples, not " + outputs);
    }
    int m = domain.storage().length(kernel);
    Geometry geometry = geometry(new int[] {domain.storage().length(signal)}, new int[] {m});
    A values = apply(signal, kernel);
    return new Witnesses<>(
        values,
        WitnessSearch.find(
            tropical, geometry, signal, oriented(kernel, m, false), values, threads));
  }

  /**
   * Returns the convolution in this semiring, by this method, whose indices combine in another way
   * than by addition.
   *
   * @throws IllegalArgumentException if a mode, window, stride, boundary or correlation has been
   *     chosen
   */
  public IndexedConvolution<A> indexedBy(Index index) {
    requirePlain("indexedBy", outputs);
    return new IndexedConvolution<>(this, Objects.requireNonNull(index, "index"));
  }

  /**
   * Returns the full convolution of so many copies of an array. Power 0 is the unit, of one entry.
   *
   * <p>Under a {@link #window}, the result is that window, and nothing past its end is ever
   * computed. Where it reaches past the full result, it holds the semiring's zero.
   *
   * @throws IllegalArgumentException for a negative exponent, or if a mode, stride, boundary or
   *     correlation has been chosen
   * @throws ArithmeticException if an integer output does not fit
   */
  public A power(A base, long exponent) {
    return powers("power").power(base, exponent);
  }

  /**
   * Returns the full convolution of some arrays in their order, grouped as is cheapest. That of
   * none is the unit. Windows and errors are as for {@link #power}.
   */
  public A product(List<A> factors) {
    return powers("product").product(factors);
  }

  /**
   * As {@link #product}, in min-plus, max-plus or max-min, and remembers which entries gave each
   * optimum.
   *
   * @throws IllegalArgumentException in any other semiring
   * @throws ArithmeticException if an integer does not fit, in the product of the first few factors
   *     too
   */
  public Choices<A> choices(List<A> factors) {
    return powers("choices").choices(factors);
  }

  private Powers<A> powers(String what) {
    Outputs.Window window = outputs.window();
    if (window != null) {
      Shapes.requireRank("window", window.from(), 1);
      if (window.from()[0] < 0) {
        throw new IllegalArgumentException(
            what + " needs a window that starts at 0 or later, not at " + window.from()[0]);
      }
    }
    requirePlain(what, window == null ? outputs : outputs.unwindowed());
    return new Powers<>(this, window);
  }

  private void requirePlain(String what, Outputs wanted) {
    if (!wanted.isFull() || !boundary.equals(Boundary.ZERO) || correlate) {
      throw new IllegalArgumentException(
          what
              + " needs a FULL convolution in one dimension with a ZERO boundary, not "
              + outputs
              + " with "
              + boundary
              + (correlate ? ", correlated" : ""));
    }
  }

  /** Returns the full convolution in a domain, by this method and on these threads. */
  <B> Convolution<B> in(Domain<B> other, double allowed) {
    return new Convolution<>(other, Outputs.ALL, Boundary.ZERO, false, method, threads, allowed);
  }

  double tolerance() {
    return tolerance;
  }

  /**
   * Plans a job. If the plan is {@code kept} beyond this call, it has its own copy of the kernel.
   */
  private Plan<A> plan(A kernel, int[] kernelShape, int[] signalShape, boolean kept) {
    return plan(job(kernel, kernelShape, signalShape, kept), List.of(kernel));
  }

  private Plan<A> plan(Job<A> job, List<A> given) {
    return new Plan<>(
        allowed -> PreparedJob.of(job.within(allowed), threads),
        outline(job.geometry(), job.geometry().output()),
        tolerance,
        given);
  }

  private Plan.Outline outline(Geometry geometry, int[] output) {
    return new Plan.Outline(domain.name(), geometry, output, tolerates());
  }

  Job<A> job(Geometry geometry, KernelForm<A> kernel) {
    return new Job<>(
        domain, geometry, outputs.spacing(geometry.rank()), kernel, approach(), tolerance, null);
  }

  private Job<A> job(A kernel, int[] kernelShape, int[] signalShape, boolean kept) {
    domain.requireShape("kernel", kernel, kernelShape);
    Geometry geometry = geometry(signalShape, kernelShape);
    A taps = oriented(kernel, geometry.taps(), kept);
    int[] order = outputs.axes(signalShape.length).order(kernelShape, signalShape.length);
    if (order != null) {
      taps = domain.storage().picked(taps, order);
    }
    return job(geometry, new KernelForm.Written<>(taps));
  }

  Approach approach() {
    return Approach.valueOf(method.name());
  }

  private A oriented(A kernel, int taps, boolean kept) {
    if (correlate) {
      return domain.forCorrelation(kernel, taps);
    }
    return kept ? domain.storage().copy(kernel, taps) : kernel;
  }

  Geometry geometry(int[] signal, int[] kernel) {
    Geometry geometry = outputs.resolve(signal, kernel, boundary);
    domain.requireRoom(geometry.output());
    return geometry;
  }

  private boolean isPlain() {
    return outputs.isFull()
        && method == Method.AUTO
        && !correlate
        && boundary.equals(Boundary.ZERO);
  }

  private Convolution<A> with(Outputs chosen) {
    return new Convolution<>(domain, chosen, boundary, correlate, method, threads, tolerance);
  }

  boolean correlates() {
    return correlate;
  }

  Domain<A> domain() {
    return domain;
  }

  Boundary boundary() {
    return boundary;
  }

  /**
   * Returns, for each output of a kernel of this shape, the sample under the kernel's centre; zero
   * beyond the signal.
   */
  Grid<A> underCentre(Grid<A> signal, int[] kernelShape) {
    Geometry g = geometry(signal.shape(), kernelShape);
    int rank = signal.rank();
    Spacing spacing = outputs.spacing(rank);
    long[] span = Spacing.span(g.kernel(), spacing.dilation());
    int[] anchor = outputs.anchor();
    int[] centre = anchor == null ? null : outputs.axes(rank).lift("anchor", anchor, new int[rank]);
    int[] start = new int[rank];
    for (int axis = 0; axis < rank; axis++) {
      start[axis] =
          (int) (g.start()[axis] - (centre == null ? (span[axis] - 1) / 2 : centre[axis]));
    }
    A one = domain.storage().allocate(1);
    domain.elements().setOne(one, 0);
    int[] ones = Shapes.ones(rank);
    Job<A> copy =
        new Job<>(
            domain,
            new Geometry(g.signal(), ones, start, g.stride(), g.output(), Boundary.ZERO),
            new Spacing(ones, spacing.upsample()),
            new KernelForm.Written<>(one),
            Approach.DIRECT,
            0,
            null);
    return Grid.of(plan(copy, List.of(one)).apply(signal.data()), g.output());
  }
}
