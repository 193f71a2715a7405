package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.morphology.BitSamples;
import io.faltung.internal.morphology.ByteSamples;
import io.faltung.internal.morphology.DistanceTransform;
import io.faltung.internal.morphology.DoubleSamples;
import io.faltung.internal.morphology.FloatSamples;
import io.faltung.internal.morphology.Samples;
import io.faltung.internal.morphology.ShortSamples;
import io.faltung.internal.plan.Planner;
import java.util.BitSet;

/**
 * Grey and binary morphology in any number of dimensions, and the distance transform. Immutable.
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

  private Morphology(Samples<A> samples, int threads) {
    this.samples = samples;
    this.threads = threads;
  }

  /** Returns morphology on floats. */
  public static Morphology<float[]> ofFloats() {
    return new Morphology<>(new FloatSamples(), Planner.CORES);
  }

  /** Returns morphology on doubles. */
  public static Morphology<double[]> ofDoubles() {
    return new Morphology<>(new DoubleSamples(), Planner.CORES);
  }

  /** Returns morphology on bytes, read as 0 to 255. */
  public static Morphology<byte[]> ofUnsignedBytes() {
    return new Morphology<>(new ByteSamples(), Planner.CORES);
  }

  /** Returns morphology on shorts, read as 0 to 65,535. */
  public static Morphology<short[]> ofUnsignedShorts() {
    return new Morphology<>(new ShortSamples(), Planner.CORES);
  }

  /** Returns binary morphology. Its elements have no heights. */
  public static Morphology<BitSet> ofBits() {
    return new Morphology<>(new BitSamples(), Planner.CORES);
  }

  /**
   * Allows at most this many threads, the caller's included. By default large jobs use every core.
   */
  public Morphology<A> threads(int threads) {
    return new Morphology<>(samples, Workers.requireThreads(threads));
  }

  /** Returns, at each x, the greatest of picture[x − j] + height[j]: max-plus convolution. */
  public Grid<A> dilate(Grid<A> picture, StructuringElement element) {
    return perform(Operation.DILATE, picture, element);
  }

  /** Returns, at each x, the least of picture[x + j] − height[j]. */
  public Grid<A> erode(Grid<A> picture, StructuringElement element) {
    return perform(Operation.ERODE, picture, element);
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
    return Grid.of(
        DistanceTransform.toBackground(
            samples.foreground(picture.data(), picture.size()), picture.shape(), threads),
        picture.shape());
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

  private Grid<A> perform(Operation operation, Grid<A> picture, StructuringElement element) {
    Shapes.requireRank("structuring element", element.shape(), picture.rank());
    Samples.Probe probe =
        new Samples.Probe(
            picture.shape(), element.shape(), element.members(), element.heightValues(), threads);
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
