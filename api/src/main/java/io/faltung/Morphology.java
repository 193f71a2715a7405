package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.morphology.BitSamples;
import io.faltung.internal.morphology.ByteSamples;
import io.faltung.internal.morphology.DistanceTransform;
import io.faltung.internal.morphology.DoubleSamples;
import io.faltung.internal.morphology.FloatSamples;
import io.faltung.internal.morphology.Samples;
import io.faltung.internal.morphology.ShortSamples;
import io.faltung.internal.morphology.SpacedDistances;
import io.faltung.internal.plan.Domain;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Grey and binary morphology in any number of dimensions, and the distance transform. Immutable.
 *
 * <pre>{@code
 * Grid<float[]> line = Grid.of(new float[] {0, 5, 0, 0});
 * float[] wider = Morphology.ofFloats().dilate(line, StructuringElement.box(3)).data();
 * System.out.println(Arrays.toString(wider)); // [5.0, 5.0, 5.0, 0.0]
 * }</pre>
 *
 * <p>What lies outside the picture is ignored. Where an element covers no sample, dilation gives
 * the type's least value and erosion its greatest. NaN spreads to each output whose mask covers it.
 * Unsigned results are rounded and clamped once, at the end. Each method returns a new grid.
 *
 * @param <A> the array of samples
 */
public final class Morphology<A> {
  private final Samples<A> samples;
  private final int threads;
  private final @Nullable Axes axes;

  private Morphology(Samples<A> samples, int threads, @Nullable Axes axes) {
    this.axes = axes;
    this.samples = samples;
    this.threads = threads;
  }

  /** Returns morphology on floats. */
  public static Morphology<float[]> ofFloats() {
    return new Morphology<>(new FloatSamples(), Workers.CORES, null);
  }

  /** Returns morphology on doubles. */
  public static Morphology<double[]> ofDoubles() {
    return new Morphology<>(new DoubleSamples(), Workers.CORES, null);
  }

  /** Returns morphology on bytes, read as 0 to 255. */
  public static Morphology<byte[]> ofUnsignedBytes() {
    return new Morphology<>(new ByteSamples(), Workers.CORES, null);
  }

  /** Returns morphology on shorts, read as 0 to 65,535. */
  public static Morphology<short[]> ofUnsignedShorts() {
    return new Morphology<>(new ShortSamples(), Workers.CORES, null);
  }

  /** Returns binary morphology. Its elements have no heights. */
  public static Morphology<BitSet> ofBits() {
    return new Morphology<>(new BitSamples(), Workers.CORES, null);
  }

  /**
   * Allows at most this many threads, the caller's included. By default large jobs use every core.
   */
  public Morphology<A> threads(int threads) {
    return new Morphology<>(samples, Workers.requireThreads(threads), axes);
  }

  /**
   * Lays an element's axis i along the picture's axis {@code axes[i]}, and measures distances along
   * those axes alone. The picture's other axes are channels or a batch.
   */
  public Morphology<A> axes(int... axes) {
    return new Morphology<>(samples, threads, Axes.of(axes));
  }

  /** Returns, at each x, the greatest of picture[x − j] + height[j]: max-plus convolution. */
  public Grid<A> dilate(Grid<A> picture, StructuringElement element) {
    return perform(Operation.DILATE, picture, element);
  }

  /** Returns, at each x, the least of picture[x + j] − height[j]. */
  public Grid<A> erode(Grid<A> picture, StructuringElement element) {
    return perform(Operation.ERODE, picture, element);
  }

  /**
   * As {@link #dilate(Grid, StructuringElement)}, into an array of the picture's size. For a small
   * element, making a new one takes as long as the work.
   *
   * @throws IllegalArgumentException if the array has another length, or is the picture's own
   */
  public void dilate(Grid<A> picture, StructuringElement element, A out) {
    into(Operation.DILATE, picture, element, out);
  }

  /** As {@link #dilate(Grid, StructuringElement, Object)}, for an erosion. */
  public void erode(Grid<A> picture, StructuringElement element, A out) {
    into(Operation.ERODE, picture, element, out);
  }

  /** Erodes, then dilates: removes bright details that the element does not fit into. */
  public Grid<A> open(Grid<A> picture, StructuringElement element) {
    return perform(Operation.OPEN, picture, element);
  }

  /** Dilates, then erodes: fills dark details that the element does not fit into. */
  public Grid<A> close(Grid<A> picture, StructuringElement element) {
    return perform(Operation.CLOSE, picture, element);
  }

  /** Returns the dilation less the erosion: the edges. */
  public Grid<A> gradient(Grid<A> picture, StructuringElement element) {
    return perform(Operation.GRADIENT, picture, element);
  }

  /** Returns the picture less its opening: the small bright details. */
  public Grid<A> topHat(Grid<A> picture, StructuringElement element) {
    return perform(Operation.TOP_HAT, picture, element);
  }

  /** Returns the closing less the picture: the small dark details. */
  public Grid<A> blackTopHat(Grid<A> picture, StructuringElement element) {
    return perform(Operation.BLACK_TOP_HAT, picture, element);
  }

  /**
   * Returns the exact Euclidean distance from each sample to the nearest zero, or +∞ if there is
   * none.
   */
  public Grid<double[]> distance(Grid<A> picture) {
    if (axes != null) {
      return measure(picture, new double[0], null);
    }
    return Grid.of(
        DistanceTransform.toBackground(
            samples.foreground(picture.data(), picture.size()), picture.shape(), threads),
        picture.shape());
  }

  /**
   * As {@link #distance(Grid)}, where neighbours on each axis lie this far apart.
   *
   * @param spacing a positive length for each axis, or none for ones
   */
  public Grid<double[]> distance(Grid<A> picture, double... spacing) {
    return measure(picture, spacing, null);
  }

  /** As {@link #distance(Grid, double...)}, and also finds each sample's nearest zero. */
  public Nearest nearest(Grid<A> picture, double... spacing) {
    int[] indices = new int[picture.size()];
    return new Nearest(measure(picture, spacing, indices), Grid.of(indices, picture.shape()));
  }

  private Grid<double[]> measure(Grid<A> picture, double[] spacing, int @Nullable [] indices) {
    double[] spacings = spacings(picture.rank(), spacing);
    long[] foreground = samples.foreground(picture.data(), picture.size());
    return Grid.of(
        SpacedDistances.toBackground(foreground, picture.shape(), spacings, indices, threads),
        picture.shape());
  }

  /**
   * Returns the spacing on each axis of the picture, and 0 on those that no distance runs along.
   */
  private double[] spacings(int rank, double[] given) {
    Axes along = axes == null ? Axes.all(rank) : axes;
    int count = along.along().length;
    if ((given.length != 0 && given.length != count)
        || !Arrays.stream(given).allMatch(length -> length >= 1e-100 && length <= 1e100)) {
      throw new IllegalArgumentException(
          "the spacing needs "
              + count
              + " lengths from 1e-100 to 1e100, not "
              + Arrays.toString(given));
    }
    int[] entries = along.lift("spacing", IntStream.rangeClosed(1, count).toArray(), new int[rank]);
    return Arrays.stream(entries)
        .mapToDouble(
            entry -> entry == 0 || given.length == 0 ? Math.min(1, entry) : given[entry - 1])
        .toArray();
  }

  private enum Operation {
    DILATE,
    ERODE,
    OPEN,
    CLOSE,
    GRADIENT,
    TOP_HAT,
    BLACK_TOP_HAT
  }

  private Samples.Probe probe(Grid<A> picture, StructuringElement given) {
    StructuringElement element = axes == null ? given : given.along(axes, picture.rank());
    Shapes.requireRank("structuring element", element.shape(), picture.rank());
    return new Samples.Probe(
        picture.shape(), element.shape(), element.members(), element.heightValues(), threads);
  }

  private void into(Operation operation, Grid<A> picture, StructuringElement element, A out) {
    Samples.Probe probe = probe(picture, element);
    if (!(out instanceof BitSet)) {
      Domain.requireShape(samples.storage(), "morphology", "output", out, picture.shape());
    }
    if (out == picture.data()) {
      throw new IllegalArgumentException(
          "the output array, of shape "
              + Arrays.toString(picture.shape())
              + ", is also the picture");
    }
    if (probe.heights() != null && samples instanceof Samples.Unsigned) {
      samples
          .storage()
          .move(perform(operation, picture, element).data(), 0, 1, out, 0, picture.size());
    } else {
      samples.probe(picture.data(), probe, operation == Operation.ERODE, out);
    }
  }

  private Grid<A> perform(Operation operation, Grid<A> picture, StructuringElement element) {
    Samples.Probe probe = probe(picture, element);
    A result =
        probe.heights() != null && samples instanceof Samples.Unsigned<A> unsigned
            ? unsigned.round(
                apply(new FloatSamples(), operation, unsigned.toFloats(picture.data()), probe))
            : apply(samples, operation, picture.data(), probe);
    return Grid.of(result, picture.shape());
  }

  private static <A> A apply(Samples<A> type, Operation operation, A picture, Samples.Probe probe) {
    return switch (operation) {
      case DILATE -> type.probe(picture, probe, false);
      case ERODE -> type.probe(picture, probe, true);
      case OPEN -> type.probe(type.probe(picture, probe, true), probe, false);
      case CLOSE -> type.probe(type.probe(picture, probe, false), probe, true);
      case GRADIENT ->
          type.minus(type.probe(picture, probe, false), type.probe(picture, probe, true));
      case TOP_HAT -> type.minus(picture, apply(type, Operation.OPEN, picture, probe));
      case BLACK_TOP_HAT -> type.minus(apply(type, Operation.CLOSE, picture, probe), picture);
    };
  }
}
