package io.faltung;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Views;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.StoredSamples;
import io.faltung.internal.pipeline.Copy;
import io.faltung.internal.pipeline.Recipe;
import io.faltung.internal.pipeline.Source;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.registry.Domains;
import io.faltung.internal.stages.Eigenvalues;
import io.faltung.internal.stages.Mapped;
import io.faltung.simd.internal.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/**
 * Filters and formulas on an array of any size, computed a tile at a time with no array in between.
 *
 * <pre>{@code
 * Pipeline<float[]> line = Pipeline.ofFloats(Grid.of(new float[] {0, 0, 9, 0, 0}));
 * float[] peaks = line.minus(line.mean(3)).max(0).toGrid().data();
 * System.out.println(Arrays.toString(peaks)); // [0.0, 0.0, 6.0, 0.0, 0.0]
 * }</pre>
 *
 * <p>A pipeline is immutable and safe to share between threads: each step returns a new one, and
 * nothing is computed until a result is asked for. Each step means what it would mean on whole
 * arrays, boundary included, and keeps its input's shape unless it says otherwise. Passes that
 * several steps share are run once. Settings hold for the steps that follow them; a step with
 * several inputs goes on with those of the first.
 *
 * <p>The same call gives the same bits on any number of threads. A wrong shape or argument throws
 * {@link IllegalArgumentException} when the step is added. What a reader, a writer or a function
 * throws reaches the caller, and interrupting the caller ends a run with {@link
 * java.util.concurrent.CancellationException}.
 *
 * @param <A> the array of the type in which all steps compute
 */
public final class Pipeline<A> {
  /** Positions beyond the edges of the longest axis must still fit a long. */
  private static final long LONGEST_AXIS = 1L << 52;

  private final Results<A> results;
  private final StepSettings settings;

  private Pipeline(Results<A> results, StepSettings settings) {
    this.results = results;
    this.settings = settings;
  }

  /**
   * Starts from a grid, and computes in floats. The grid is not copied, and each run reads it
   * again.
   */
  public static Pipeline<float[]> ofFloats(Grid<float[]> samples) {
    return ofFloats(View.of(samples));
  }

  /** Starts from a view, and computes in floats. */
  public static Pipeline<float[]> ofFloats(View<float[]> samples) {
    return of(Domains.floats(Arithmetic.SUM_PRODUCT), samples);
  }

  /** Starts from stored samples, which become floats a tile at a time. */
  public static <B> Pipeline<float[]> ofFloats(View<B> samples, SampleType<B> type) {
    return of(Domains.floats(Arithmetic.SUM_PRODUCT), samples, type.samples());
  }

  /** Starts from a source of any size, and computes in floats. */
  public static Pipeline<float[]> ofFloats(long[] shape, BlockReader<float[]> reader) {
    return of(Domains.floats(Arithmetic.SUM_PRODUCT), shape.clone(), reader);
  }

  /**
   * Starts from a grid, and computes in doubles. The grid is not copied, and each run reads it
   * again.
   */
  public static Pipeline<double[]> ofDoubles(Grid<double[]> samples) {
    return ofDoubles(View.of(samples));
  }

  /** Starts from a view, and computes in doubles. */
  public static Pipeline<double[]> ofDoubles(View<double[]> samples) {
    return of(Domains.doubles(Arithmetic.SUM_PRODUCT), samples);
  }

  /** Starts from stored samples, which become doubles a tile at a time. */
  public static <B> Pipeline<double[]> ofDoubles(View<B> samples, SampleType<B> type) {
    return of(Domains.doubles(Arithmetic.SUM_PRODUCT), samples, type.samples());
  }

  /** Starts from a source of any size, and computes in doubles. */
  public static Pipeline<double[]> ofDoubles(long[] shape, BlockReader<double[]> reader) {
    return of(Domains.doubles(Arithmetic.SUM_PRODUCT), shape.clone(), reader);
  }

  private static <A> Pipeline<A> of(Domain<A> domain, View<A> samples) {
    Storage<A> storage = domain.storage();
    Views.require("source", samples, samples.shape(), storage);
    Source<A> source = new Source<>(Shapes.widened(samples.shape()), true);
    return of(
        domain,
        source,
        Origins.of(source, samples, () -> Views.signal(samples, storage, storage.allocate(1))));
  }

  private static <A, B> Pipeline<A> of(Domain<A> domain, View<B> samples, StoredSamples<B> stored) {
    RealStorage<A> type = Objects.requireNonNull(domain.reals());
    Storage<B> storage = stored.storage();
    Views.require("source", samples, samples.shape(), storage);
    Source<A> source = new Source<>(Shapes.widened(samples.shape()), true);
    Supplier<Signal<A>> signal =
        () ->
            Views.signal(samples, storage, storage.allocate(1))
                .as(type, type.allocate(1), stored.reader(type), StoredSamples.PEAK);
    return of(domain, source, Origins.of(source, samples, signal));
  }

  private static <A> Pipeline<A> of(Domain<A> domain, long[] shape, BlockReader<A> reader) {
    if (shape.length == 0
        || Arrays.stream(shape).anyMatch(length -> length < 0 || length > LONGEST_AXIS)) {
      throw new IllegalArgumentException(
          "a source needs at least one axis, and lengths from 0 to 2^52, not shape "
              + Arrays.toString(shape));
    }
    Source<A> source = new Source<>(shape, false);
    return of(
        domain,
        source,
        Origins.of(source, domain.storage(), Objects.requireNonNull(reader, "reader")));
  }

  private static <A> Pipeline<A> of(Domain<A> domain, Source<A> source, Origins<A> origins) {
    Step<A> step =
        new Step<>(domain, new Recipe<>(List.of(), (graph, none) -> source), source.shape);
    return new Pipeline<>(new Results<>(step, origins), StepSettings.DEFAULT);
  }

  /** Returns the shape of the result. */
  public long[] shape() {
    return results.step.shape().clone();
  }

  /** Returns the axes along which the steps that follow run. */
  public int[] filteredAxes() {
    return settings.along(results.step.rank()).along().clone();
  }

  /**
   * Runs the steps that follow along these axes; the others are channels or a batch. Kernels, sizes
   * and σ then have an entry for each of these, in this order. By default steps run along every
   * axis.
   */
  public Pipeline<A> axes(int... axes) {
    Axes chosen = Axes.of(axes);
    if (Arrays.stream(axes).anyMatch(axis -> axis >= results.step.rank())) {
      throw new IllegalArgumentException(
          "the axes "
              + Arrays.toString(axes)
              + " are not all within shape "
              + Arrays.toString(shape()));
    }
    return set(settings.withAxes(chosen));
  }

  /**
   * Chooses what each step's input holds beyond its edges. The default is {@link Boundary#REFLECT}.
   */
  public Pipeline<A> boundary(Boundary boundary) {
    results.step.domain().fill(boundary, results.step.type().allocate(0));
    return set(settings.withBoundary(boundary));
  }

  /**
   * Says how far apart the samples lie: one length, or one for each axis. A σ is then in that unit,
   * and a derivative per that unit. Windows and kernels still count samples.
   */
  public Pipeline<A> spacing(double... spacing) {
    int rank = results.step.rank();
    if (spacing.length == 0
        || spacing.length > rank
        || !Arrays.stream(spacing).allMatch(length -> length > 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException(
          "the spacing "
              + Arrays.toString(spacing)
              + " must be one finite length above zero, or one for each axis of shape "
              + Arrays.toString(shape()));
    }
    return set(settings.withSpacing(spacing.clone()));
  }

  /**
   * Chooses the outputs of {@link #convolve} and {@link #separable}. The default is {@link
   * Mode#SAME}.
   */
  public Pipeline<A> mode(Mode mode) {
    return set(settings.withOutputs(Objects.requireNonNull(mode, "mode"), settings.anchor()));
  }

  /**
   * Chooses the tap of {@link #convolve} and {@link #separable} that lies over each output, on each
   * axis; with none, it is the middle one again. Outside {@link Mode#SAME} it only says where a gap
   * stays.
   */
  public Pipeline<A> anchor(int... anchor) {
    return set(settings.withOutputs(settings.mode(), anchor.length == 0 ? null : anchor.clone()));
  }

  /**
   * Chooses what convolutions, morphology and resizing make of NaN. The default is {@link
   * GapPolicy#SPREAD}. Under the others, only the tiles that have a gap take longer.
   */
  public Pipeline<A> gaps(GapPolicy policy) {
    return set(settings.withGaps(Objects.requireNonNull(policy, "policy")));
  }

  /**
   * Allows a run at most this many threads, the caller's included. By default large jobs use every
   * core.
   */
  public Pipeline<A> threads(int threads) {
    return set(settings.withThreads(Workers.requireThreads(threads)));
  }

  /**
   * Lets each output of each convolution that follows err by this much more, as {@link Plan#within}
   * does.
   */
  public Pipeline<A> within(double tolerance) {
    Plan.requireTolerance(tolerance, true, results.step.domain().name());
    return set(settings.withTolerance(tolerance));
  }

  /** Convolves with a kernel. */
  public Pipeline<A> convolve(Grid<double[]> kernel) {
    return then(filtering().convolve(kernel));
  }

  /** Convolves with the product of one factor for each axis. One factor serves every axis. */
  public Pipeline<A> separable(double[]... factors) {
    return then(filtering().separable(factors));
  }

  /** Blurs by {@link Kernels#gaussian(double)}. One σ serves every axis. */
  public Pipeline<A> gaussian(double... sigma) {
    return then(filtering().gaussian(sigma));
  }

  /**
   * Takes the mean of a window, as {@code ndimage.uniform_filter} does. One size serves every axis.
   */
  public Pipeline<A> mean(int... size) {
    return then(filtering().mean(size));
  }

  /**
   * Takes the population variance of the windows that {@link #mean} has. It stays accurate under a
   * large offset, and its time grows with the sum of the sizes. NaN always spreads.
   */
  public Pipeline<A> variance(int... size) {
    return then(filtering().variance(size));
  }

  /**
   * Takes a derivative after a Gaussian blur, per unit of spacing, with an order for each axis. It
   * is exact on polynomials up to its order, so a constant gives 0. A σ of 0 gives central
   * differences.
   */
  public Pipeline<A> derivative(double sigma, int... orders) {
    return then(filtering().derivative(sigma, orders));
  }

  /** Dilates as {@link Morphology#dilate} does, which ignores what lies beyond the edges. */
  public Pipeline<A> dilate(StructuringElement element) {
    return then(filtering().extrema(element, false));
  }

  /** Erodes as {@link Morphology#erode} does, which ignores what lies beyond the edges. */
  public Pipeline<A> erode(StructuringElement element) {
    return then(filtering().extrema(element, true));
  }

  /** Brings each axis to a new length. The spacing stays as it was set. */
  public Pipeline<A> resize(Interpolation interpolation, int... shape) {
    return then(filtering().resize(interpolation, shape));
  }

  /** Adds a number. */
  public Pipeline<A> plus(double number) {
    return with(Formula.PLUS_NUMBER, number);
  }

  /** Adds another pipeline of the same shape, place by place. */
  public Pipeline<A> plus(Pipeline<A> other) {
    return with(Formula.PLUS, other);
  }

  /** Subtracts a number. */
  public Pipeline<A> minus(double number) {
    return with(Formula.PLUS_NUMBER, -number);
  }

  /** Subtracts another pipeline of the same shape, place by place. */
  public Pipeline<A> minus(Pipeline<A> other) {
    return with(Formula.MINUS, other);
  }

  /** Multiplies by a number. */
  public Pipeline<A> times(double number) {
    return with(Formula.TIMES_NUMBER, number);
  }

  /** Multiplies by another pipeline of the same shape, place by place. */
  public Pipeline<A> times(Pipeline<A> other) {
    return with(Formula.TIMES, other);
  }

  /** Divides by a number. */
  public Pipeline<A> dividedBy(double number) {
    return with(Formula.DIVIDED_BY_NUMBER, number);
  }

  /** Divides by another pipeline of the same shape, place by place. */
  public Pipeline<A> dividedBy(Pipeline<A> other) {
    return with(Formula.DIVIDED_BY, other);
  }

  /** Takes the lesser of this and a number. */
  public Pipeline<A> min(double number) {
    return with(Formula.MIN_NUMBER, number);
  }

  /** Takes the lesser of this and another pipeline of the same shape, place by place. */
  public Pipeline<A> min(Pipeline<A> other) {
    return with(Formula.MIN, other);
  }

  /** Takes the greater of this and a number. */
  public Pipeline<A> max(double number) {
    return with(Formula.MAX_NUMBER, number);
  }

  /** Takes the greater of this and another pipeline of the same shape, place by place. */
  public Pipeline<A> max(Pipeline<A> other) {
    return with(Formula.MAX, other);
  }

  /**
   * Takes the root of the sum of the squares of this and another pipeline; no square overflows or
   * underflows.
   */
  public Pipeline<A> hypot(Pipeline<A> other) {
    return with(Formula.HYPOT, other);
  }

  /** Takes each value's magnitude. */
  public Pipeline<A> abs() {
    return with(Formula.ABS, 0);
  }

  /** Squares each value. */
  public Pipeline<A> square() {
    return times(this);
  }

  /** Takes each value's square root. */
  public Pipeline<A> sqrt() {
    return with(Formula.SQRT, 0);
  }

  /**
   * Applies a function to each value, without vectors. Several threads may call it at once, and
   * more than once for a value that two tiles need.
   */
  public Pipeline<A> map(DoubleUnaryOperator function) {
    Objects.requireNonNull(function, "function");
    RealStorage<A> type = results.step.type();
    return then(
        results.step.then(
            results.step.shape(), (graph, input) -> new Mapped<>(type, input, function)));
  }

  /**
   * Takes a box of the result so far, at that box's cost. The steps before it still see all their
   * input; to those after it, the boundary starts at the box's own edge.
   */
  public Pipeline<A> region(long[] from, int[] shape) {
    results.step.requireWithin(from, shape);
    long[] corner = from.clone();
    long[] box = Shapes.widened(shape);
    return then(results.step.then(box, (graph, input) -> new Copy<>(input, corner, box, null)));
  }

  /**
   * Puts results of one shape along a new first axis. Axes that have been chosen still name the
   * same ones.
   */
  public static <A> Pipeline<A> stack(List<Pipeline<A>> parts) {
    List<Step<A>> steps = steps(parts);
    Step.requireOneShape(steps);
    return after(parts, Step.joined(0, steps.get(0).rank() + 1, steps));
  }

  /**
   * Puts results one after another along an axis. Along the first, a result that lacks that axis is
   * one slice, so that single features can join a stack of others.
   */
  public static <A> Pipeline<A> concatenate(int axis, List<Pipeline<A>> parts) {
    List<Step<A>> steps = steps(parts);
    return after(
        parts, Step.joined(axis, steps.stream().mapToInt(Step::rank).max().orElseThrow(), steps));
  }

  /**
   * Takes the eigenvalues of a symmetric matrix at each place, greatest first, along a new first
   * axis. Their error is a few roundings of the largest entry, even where two are equal.
   *
   * @param upperTriangle the three entries of a 2 × 2 matrix or the six of a 3 × 3 one, row by row
   */
  public static <A> Pipeline<A> eigenvalues(List<Pipeline<A>> upperTriangle) {
    if (upperTriangle.size() != 3 && upperTriangle.size() != 6) {
      throw new IllegalArgumentException(
          "eigenvalues need the 3 or 6 entries of an upper triangle, not " + upperTriangle.size());
    }
    List<Step<A>> entries = steps(upperTriangle);
    Step.requireOneShape(entries);
    if (entries.size() == 3) {
      Pipeline<A> first = upperTriangle.get(0).times(0.5);
      Pipeline<A> second = upperTriangle.get(2).times(0.5);
      Pipeline<A> mean = first.plus(second);
      Pipeline<A> radius = first.minus(second).hypot(upperTriangle.get(1));
      return stack(List.of(mean.plus(radius), mean.minus(radius)));
    }
    Step<A> any = entries.get(0);
    long[] shape = Shapes.with(any.padded(any.rank() + 1), 0, 3);
    return after(
        upperTriangle,
        Step.after(
            entries, shape, (graph, inputs) -> new Eigenvalues<>(any.type(), shape, inputs)));
  }

  /** Computes the result into a new grid. */
  public Grid<A> toGrid() {
    return results.toGrid(settings.threads());
  }

  /**
   * Computes the result into a view of its shape.
   *
   * @throws IllegalArgumentException before any work, if the view has another shape, is read-only,
   *     or overlaps a source or itself
   */
  public void into(View<A> out) {
    results.requireWhole(out);
    into(new long[results.step.rank()], out);
  }

  /**
   * As {@link #into(View)}, for stored samples. Each result is rounded to nearest, ties to even,
   * and saturated, once; NaN becomes zero.
   */
  public <B> void into(View<B> out, SampleType<B> type) {
    results.requireWhole(out);
    into(new long[results.step.rank()], out, type);
  }

  /**
   * Computes the box that starts at a corner and has a view's shape. Unlike {@link #region}, this
   * keeps its plans from box to box.
   */
  public void into(long[] from, View<A> out) {
    results.into(from, out, results.step.type(), sink -> sink, settings.threads());
  }

  /** As {@link #into(long[], View)}, for stored samples. */
  public <B> void into(long[] from, View<B> out, SampleType<B> type) {
    RealStorage<A> own = results.step.type();
    results.into(
        from,
        out,
        type.samples().storage(),
        sink -> sink.as(own, type.samples().writer(own)),
        settings.threads());
  }

  /**
   * Gives a writer each block of a regular grid once. Memory depends on the blocks, the reach of
   * the steps and the threads alone.
   */
  public void into(BlockWriter<A> writer, int... blockShape) {
    results.into(Objects.requireNonNull(writer, "writer"), blockShape.clone(), settings.threads());
  }

  @Override
  public String toString() {
    return "a pipeline of "
        + results.step.domain().name()
        + " of shape "
        + Arrays.toString(shape());
  }

  private Filtering<A> filtering() {
    return new Filtering<>(results.step, settings);
  }

  private Pipeline<A> set(StepSettings others) {
    return new Pipeline<>(results, others);
  }

  private Pipeline<A> then(Step<A> step) {
    return new Pipeline<>(new Results<>(step, results.origins), settings);
  }

  private Pipeline<A> with(Formula formula, double number) {
    return then(Step.formula(formula, number, List.of(results.step)));
  }

  private Pipeline<A> with(Formula formula, Pipeline<A> other) {
    List<Pipeline<A>> operands = List.of(this, other);
    return after(operands, Step.formula(formula, 0, steps(operands)));
  }

  private static <A> List<Step<A>> steps(List<Pipeline<A>> pipelines) {
    if (pipelines.isEmpty()) {
      throw new IllegalArgumentException("there is no pipeline to join");
    }
    List<Step<A>> steps = new ArrayList<>();
    pipelines.forEach(pipeline -> steps.add(pipeline.results.step));
    return steps;
  }

  /**
   * Goes on from several pipelines with the first one's settings, and on no more threads than any
   * allows.
   */
  private static <A> Pipeline<A> after(List<Pipeline<A>> inputs, Step<A> step) {
    Pipeline<A> first = inputs.get(0);
    int rank = first.results.step.rank();
    StepSettings settings = step.rank() > rank ? first.settings.underNewAxis(rank) : first.settings;
    Origins<A> origins = first.results.origins;
    for (Pipeline<A> input : inputs) {
      origins = origins.and(input.results.origins);
      settings = settings.withThreads(Math.min(settings.threads(), input.settings.threads()));
    }
    return new Pipeline<>(new Results<>(step, origins), settings);
  }
}
