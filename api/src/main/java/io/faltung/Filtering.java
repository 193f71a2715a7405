package io.faltung;

import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Span;
import io.faltung.internal.morphology.Samples;
import io.faltung.internal.pipeline.Copy;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.registry.Domains;
import io.faltung.internal.stages.Balance;
import io.faltung.internal.stages.Cascade;
import io.faltung.internal.stages.Deviation;
import io.faltung.internal.stages.Filter;
import io.faltung.internal.stages.GapFilling;
import io.faltung.internal.stages.KernelAxis;
import io.faltung.internal.stages.Pointwise;
import io.faltung.internal.stages.Resize;
import io.faltung.internal.stages.Taps;
import io.faltung.simd.internal.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The steps of a {@link Pipeline} that read a neighbourhood, on one input under one set of
 * settings. Each checks its arguments at once, and leaves the stages to be built later.
 */
record Filtering<A>(Step<A> input, StepSettings settings) {

  private int[] axes() {
    return settings.along(input.rank()).along();
  }

  private Edge<A> edge() {
    return new Edge<>(
        settings.boundary(), input.domain().fill(settings.boundary(), input.type().allocate(0)));
  }

  /**
   * Returns the same for kernels that keep the shape and are centred, whatever the mode and the
   * anchor.
   */
  Filtering<A> centred() {
    return new Filtering<>(input, settings.withOutputs(Mode.SAME, null));
  }

  /** Returns the tap that lies over each output, on one of the kernel's axes. */
  private int anchor(int index, int taps) {
    int[] anchor = settings.anchor();
    if (anchor == null) {
      return Span.startOf(Mode.SAME, taps);
    }
    settings.requireOneEach("the anchor " + Arrays.toString(anchor), anchor.length, input.shape());
    if (anchor[index] < 0 || anchor[index] >= taps) {
      throw new IllegalArgumentException(
          "the anchor "
              + Arrays.toString(anchor)
              + " is not within the "
              + taps
              + " taps on axis "
              + axes()[index]);
    }
    return anchor[index];
  }

  /** Returns how each of a kernel's axes lies, in the order of the data's axes. */
  private List<KernelAxis> lay(int[] kernel) {
    settings.requireOneEach(
        "a kernel of shape " + Arrays.toString(kernel), kernel.length, input.shape());
    Mode mode = settings.mode();
    List<KernelAxis> laid = new ArrayList<>();
    for (int i = 0; i < kernel.length; i++) {
      int axis = axes()[i];
      long length = input.shape()[axis];
      int taps = kernel[i];
      if (taps == 0 || (mode == Mode.VALID && taps > length)) {
        throw new IllegalArgumentException(
            "a kernel of shape "
                + Arrays.toString(kernel)
                + (taps == 0 ? " has no taps for" : " has no VALID outputs on")
                + " data of shape "
                + Arrays.toString(input.shape()));
      }
      long outputs =
          length == 0 || mode == Mode.SAME
              ? length
              : mode == Mode.FULL ? length + taps - 1 : length - taps + 1;
      int anchor = anchor(i, taps);
      laid.add(
          new KernelAxis(
              axis, taps, mode == Mode.SAME ? anchor : Span.startOf(mode, taps), 1, 1, outputs));
    }
    laid.sort(Comparator.comparingInt(KernelAxis::axis));
    return laid;
  }

  private Taps<A> taps(List<KernelAxis> laid, A taps, long[] shape) {
    return new Taps<>(input.domain(), Approach.AUTO, laid, taps, shape, settings.boundary());
  }

  Step<A> convolve(Grid<double[]> kernel) {
    Domains.doubles(Arithmetic.SUM_PRODUCT).requireShape("kernel", kernel.data(), kernel.shape());
    List<KernelAxis> laid = lay(kernel.shape());
    int[] order = settings.along(input.rank()).order(kernel.shape(), input.rank());
    A values = input.type().narrowed(kernel.data());
    Taps<A> taps =
        taps(laid, order == null ? values : input.type().picked(values, order), input.shape());
    return sums(List.of(taps), taps.output, underAnchor(laid, taps.output), sum(kernel.data()));
  }

  Step<A> separable(double[][] given) {
    double[][] factors =
        given.length == 1
            ? Collections.nCopies(axes().length, given[0]).toArray(double[][]::new)
            : given;
    int[] lengths = new int[factors.length];
    Arrays.setAll(lengths, i -> factors[i].length);
    List<KernelAxis> laid = lay(lengths);
    List<Factor<A>> narrow = new ArrayList<>();
    double sum = 1;
    for (int i = 0; i < factors.length; i++) {
      narrow.add(new Factor<>(axes()[i], input.type().narrowed(factors[i])));
      sum *= sum(factors[i]);
    }
    narrow.sort(Comparator.comparingInt(Factor::axis));
    List<Factor<A>> balanced = Balance.of(input.type(), narrow);
    if (balanced == null) {
      return convolve(Kernels.outer(factors));
    }
    List<Filter<A>> passes = new ArrayList<>();
    long[] shape = input.shape();
    for (int i = 0; i < laid.size(); i++) {
      A values = balanced.get(i).taps();
      if (laid.get(i).taps() > 1 || input.type().get(values, 0) != 1) {
        Taps<A> pass = taps(List.of(laid.get(i)), values, shape);
        passes.add(pass);
        shape = pass.output;
      }
    }
    return sums(passes, shape, underAnchor(laid, shape), sum);
  }

  /** Returns the sum of some taps; zero if they cancel but for rounding. */
  private static double sum(double[] taps) {
    double sum = 0;
    double magnitudes = 0;
    for (double tap : taps) {
      sum += tap;
      magnitudes += Math.abs(tap);
    }
    return Math.abs(sum) <= 8 * Math.ulp(1f) * magnitudes ? 0 : sum;
  }

  /** Returns what finds the sample under each output's anchor, and zero beyond the data. */
  private BiFunction<Graph<A>, Stage<A>, Stage<A>> underAnchor(
      List<KernelAxis> laid, long[] shape) {
    if (settings.mode() == Mode.SAME) {
      return (graph, stage) -> stage;
    }
    long[] corner = new long[shape.length];
    for (int i = 0; i < laid.size(); i++) {
      for (KernelAxis axis : laid) {
        corner[axis.axis()] += axis.axis() == axes()[i] ? axis.start() - anchor(i, axis.taps()) : 0;
      }
    }
    return (graph, stage) ->
        new Copy<>(stage, corner, shape, new Edge<>(Boundary.ZERO, input.type().allocate(1)));
  }

  private Step<A> sums(
      List<Filter<A>> filters,
      long[] shape,
      BiFunction<Graph<A>, Stage<A>, Stage<A>> underCentre,
      double weightSum) {
    if (filters.isEmpty()) {
      return input;
    }
    Cascade<A> cascade = new Cascade<>(input.type(), filters, settings.tolerance());
    Edge<A> edge = edge();
    return input.then(
        shape,
        (graph, stage) ->
            settings.gaps() == GapPolicy.SPREAD
                ? cascade.on(graph, stage, edge)
                : filling(graph, stage, underCentre).sums(cascade, edge, weightSum));
  }

  private GapFilling<A> filling(
      Graph<A> graph, Stage<A> stage, BiFunction<Graph<A>, Stage<A>, Stage<A>> underCentre) {
    return new GapFilling<>(
        graph,
        input.type(),
        stage,
        settings.gaps() == GapPolicy.KEEP ? each -> underCentre.apply(graph, each) : null);
  }

  Step<A> gaussian(double[] sigma) {
    double[] widths = settings.each("σ", sigma, input.shape());
    double[] spacing = settings.spacingAlong(input.shape());
    double[][] factors = new double[widths.length][];
    for (int i = 0; i < factors.length; i++) {
      double samples = widths[i] / spacing[i];
      factors[i] =
          i > 0 && samples == widths[i - 1] / spacing[i - 1]
              ? factors[i - 1]
              : Kernels.gaussian(samples);
    }
    return centred().separable(factors);
  }

  Step<A> derivative(double sigma, int[] orders) {
    settings.requireOneEach("the orders " + Arrays.toString(orders), orders.length, input.shape());
    double[] spacing = settings.spacingAlong(input.shape());
    double[][] factors = new double[orders.length][];
    for (int i = 0; i < factors.length; i++) {
      double unit = Math.pow(spacing[i], orders[i]);
      factors[i] =
          Arrays.stream(GaussianDerivative.taps(sigma / spacing[i], orders[i]))
              .map(tap -> tap / unit)
              .toArray();
    }
    return centred().separable(factors);
  }

  private int[] sizes(int[] size) {
    if (size.length != 1) {
      settings.requireOneEach(
          "a window of shape " + Arrays.toString(size), size.length, input.shape());
    }
    Kernels.require(
        Arrays.stream(size).allMatch(taps -> taps > 0),
        "a window needs lengths of at least 1, not " + Arrays.toString(size));
    return IntStream.range(0, axes().length).map(i -> size[i % size.length]).toArray();
  }

  Step<A> mean(int[] size) {
    return centred()
        .separable(Arrays.stream(sizes(size)).mapToObj(Kernels::box).toArray(double[][]::new));
  }

  /**
   * Axis by axis, a window's variance is the mean of its lines' variances, plus the variance of
   * their means.
   */
  Step<A> variance(int[] size) {
    int[] sizes = sizes(size);

    List<KernelAxis> windows = centred().lay(sizes);
    RealStorage<A> type = input.type();
    Edge<A> edge = edge();
    Edge<A> noVariance = edge.filledWith(type.allocate(1));
    return input.then(
        input.shape(),
        (graph, samples) -> {
          Stage<A> means = samples;
          Stage<A> variances = null;
          for (KernelAxis window : windows) {
            Taps<A> box =
                taps(List.of(window), type.narrowed(Kernels.box(window.taps())), input.shape());
            Stage<A> next = box.on(graph, means, edge, 0);
            Stage<A> ofMeans = new Deviation<>(type, means, next, window, edge);
            variances =
                variances == null
                    ? ofMeans
                    : Pointwise.of(
                        graph,
                        type,
                        Formula.PLUS,
                        0,
                        List.of(ofMeans, box.on(graph, variances, noVariance, 0)));
            means = next;
          }
          return Objects.requireNonNull(variances);
        });
  }

  /**
   * Morphology is max-plus or min-plus convolution, in which what lies beyond the edges is absent.
   */
  Step<A> extrema(StructuringElement given, boolean erode) {
    settings.requireOneEach(
        "a structuring element of shape " + Arrays.toString(given.shape()),
        given.shape().length,
        input.shape());
    StructuringElement element = given.along(settings.along(input.rank()), input.rank());
    Samples.Probe probe =
        new Samples.Probe(
            element.shape(), element.shape(), element.members(), element.heightValues(), 1);
    List<KernelAxis> laid = new ArrayList<>();
    for (int axis = 0; axis < input.rank(); axis++) {
      laid.add(
          new KernelAxis(
              axis, probe.shape()[axis], probe.anchor(erode)[axis], 1, 1, input.shape()[axis]));
    }
    Domain<A> tropical =
        Domains.reals(input.type(), erode ? Arithmetic.MIN_PLUS : Arithmetic.MAX_PLUS);
    A heights = input.type().narrowed(probe.kernel(erode));
    Taps<A> taps = new Taps<>(tropical, Approach.AUTO, laid, heights, input.shape(), Boundary.ZERO);
    Edge<A> absent = new Edge<>(Boundary.ZERO, tropical.fill(Boundary.ZERO, heights));
    return input.then(
        input.shape(),
        (graph, stage) ->
            settings.gaps() == GapPolicy.SPREAD
                ? taps.on(graph, stage, absent, 0)
                : filling(graph, stage, (any, each) -> each).extrema(taps, absent));
  }

  Step<A> resize(Interpolation interpolation, int[] lengths) {
    long[] from = input.shape();
    int[] axes =
        lengths.length == from.length && lengths.length != axes().length
            ? Axes.all(from.length).along()
            : axes();
    if (axes.length != lengths.length) {
      settings.requireOneEach("the new shape " + Arrays.toString(lengths), lengths.length, from);
    }
    long[] to = from.clone();
    for (int i = 0; i < axes.length; i++) {
      if (lengths[i] < 1 || from[axes[i]] < 1) {
        throw new IllegalArgumentException(
            "shape "
                + Arrays.toString(from)
                + " cannot be resized to "
                + Arrays.toString(lengths)
                + "; every length must be at least 1");
      }
      to[axes[i]] = lengths[i];
    }
    Resize.Footprint footprint = Resize.Footprint.valueOf(interpolation.name());
    List<Resize<A>> passes =
        Arrays.stream(axes)
            .boxed()
            .filter(axis -> to[axis] != from[axis])
            .sorted(Comparator.comparingInt(axis -> Cascade.turn(axis, to[axis] > from[axis])))
            .map(axis -> new Resize<>(input.type(), axis, from[axis], (int) to[axis], footprint))
            .toList();
    // Nothing beyond the edges is read, so a boundary of NaN is no gap.
    Filtering<A> clipped = new Filtering<>(input, settings.withBoundary(Boundary.ZERO));
    return clipped.sums(
        List.copyOf(passes),
        to,
        (graph, stage) ->
            new Cascade<>(null, passes.stream().<Filter<A>>map(Resize::nearest).toList(), 0)
                .on(graph, stage, clipped.edge()),
        1);
  }
}
