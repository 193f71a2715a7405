package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Views;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.PreparedJob;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A convolution with its kernel and shapes fixed and its preparation done. It holds its own copy of
 * the kernel, and is safe to share between threads.
 *
 * <pre>{@code
 * Plan<float[]> smooth = Convolution.ofFloats().mode(Mode.SAME).plan(Grid.of(new float[] {1, 2, 1}), 4);
 * float[] out = new float[4];
 * smooth.apply(new float[] {0, 4, 0, 0}, out);
 * System.out.println(Arrays.toString(out)); // [4.0, 8.0, 4.0, 0.0]
 * }</pre>
 *
 * @param <A> the array
 */
public final class Plan<A> {
  private final PreparedJob<A> job;
  private final Outline outline;

  /** Plans the same job for another tolerance. */
  private final DoubleFunction<PreparedJob<A>> planner;

  /** The caller's own kernel arrays, only so that they are refused as an output. */
  private final List<WeakReference<A>> given = new ArrayList<>();

  /** This plan on its own type, if it is one on stored samples. */
  private final @Nullable Plan<?> original;

  /**
   * What a plan says of itself.
   *
   * @param geometry the signal's shape, the kernel's and the first output
   * @param output the result's shape, which in a bank has one more axis
   * @param tolerates whether it sums products of doubles or floats
   */
  record Outline(String name, Geometry geometry, int[] output, boolean tolerates) {}

  Plan(DoubleFunction<PreparedJob<A>> planner, Outline outline, double tolerance, List<A> kernels) {
    this(planner, planner.apply(tolerance), outline, null);
    for (A kernel : kernels) {
      given.add(new WeakReference<>(kernel));
    }
  }

  private Plan(
      DoubleFunction<PreparedJob<A>> planner,
      PreparedJob<A> job,
      Outline outline,
      @Nullable Plan<?> original) {
    this.job = job;
    this.outline = outline;
    this.planner = planner;
    this.original = original;
  }

  /**
   * Returns this plan on stored samples. It computes in its own doubles or floats, a tile at a
   * time, with no whole copy. Each result is rounded to nearest, ties to even, and saturated, once;
   * NaN becomes zero.
   *
   * @throws IllegalArgumentException unless this is a plan on doubles or floats
   */
  public <B> Plan<B> on(SampleType<B> type) {
    Plan<?> own = original == null ? this : original;
    PreparedJob<B> stored = own.job.on(type.samples());
    if (stored == null) {
      throw new IllegalArgumentException(
          "stored samples need a plan on doubles or floats, not on " + outline.name);
    }
    return new Plan<>(
        allowed -> Objects.requireNonNull(own.planner.apply(allowed).on(type.samples())),
        stored,
        new Outline(
            own.outline.name + ", stored as " + type,
            outline.geometry,
            outline.output,
            outline.tolerates),
        own);
  }

  /**
   * Returns this plan for results that will be rounded anyway. Each output may then err by this
   * much more, however small its own terms are; so a zero may come out slightly negative. That
   * spares an FFT its care for the outputs beside silence and edges, wherever its own error is
   * within the tolerance. Huge samples, NaN and infinities stay as local as ever.
   *
   * @throws IllegalArgumentException unless the tolerance is finite and not negative, and this is a
   *     plan of sums of products on doubles or floats
   */
  public Plan<A> within(double tolerance) {
    requireTolerance(tolerance, outline.tolerates, outline.name);
    Plan<A> tolerant =
        new Plan<>(
            planner,
            planner.apply(tolerance),
            outline,
            original == null ? null : original.within(tolerance));
    tolerant.given.addAll(given);
    return tolerant;
  }

  static void requireTolerance(double tolerance, boolean tolerates, String name) {
    if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new IllegalArgumentException(
          "a tolerance is finite and not negative, not " + tolerance);
    }
    if (!tolerates) {
      throw new IllegalArgumentException(
          "a tolerance needs sums of products on doubles or floats, not " + name);
    }
  }

  /**
   * Convolves a signal into an array, all of which is overwritten. On primitive arrays this
   * allocates nothing that grows with the signal.
   *
   * @throws IllegalArgumentException if an array has the wrong length, or the output is an input
   * @throws ArithmeticException if an integer output does not fit; {@code out} is then part written
   */
  public void apply(A signal, A out) {
    Domain.requireShape(job.storage(), outline.name, "signal", signal, outline.geometry.signal());
    if (!(out instanceof BitSet)) {
      Domain.requireShape(job.storage(), outline.name, "output", out, outline.output);
    }
    if (signal == out || isKernel(out)) {
      throw new IllegalArgumentException(
          "the output array, of shape "
              + Arrays.toString(outline.output)
              + ", is also the "
              + (signal == out ? "signal" : "kernel"));
    }
    if (out instanceof BitSet bits) {
      bits.clear();
    }
    run(signal, out);
  }

  /**
   * Convolves one view into another, a tile at a time, with no whole copy of either. Nothing
   * outside the output's elements is changed. Two regions of one array may be given, if they have
   * no element in common.
   *
   * @throws IllegalArgumentException before any work, if a view has the wrong shape, or the output
   *     is read-only or overlaps the signal or itself
   * @throws ArithmeticException if an integer output does not fit; {@code out} is then part written
   */
  public void apply(View<A> signal, View<A> out) {
    Views.require("signal", signal, outline.geometry.signal(), job.storage());
    Views.require("output", out, outline.output, job.storage());
    Views.requireWritable(out);
    Views.requireApart(out, signal, job.storage().parts());
    if (Shapes.size(outline.output) > 0) {
      job.convolve(signal, out);
    }
  }

  private void run(A signal, A out) {
    if (Shapes.size(outline.output) > 0) {
      job.convolve(signal, out);
    }
  }

  /** Convolves a signal into a new array, of {@link #outputShape}. */
  public A apply(A signal) {
    Domain.requireShape(job.storage(), outline.name, "signal", signal, outline.geometry.signal());
    A out = job.storage().allocateLike(signal, Shapes.size(outline.output));
    run(signal, out);
    return out;
  }

  /**
   * Convolves a grid into a new one, of {@link #outputShape}.
   *
   * @throws IllegalArgumentException unless the grid has the shape that was planned for
   */
  public Grid<A> apply(Grid<A> signal) {
    Views.require("signal", View.of(signal), outline.geometry.signal(), job.storage());
    return Grid.of(apply(signal.data()), outline.output);
  }

  private boolean isKernel(A array) {
    for (int i = 0; i < given.size(); i++) {
      if (given.get(i).refersTo(array)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the shape of the result. */
  public int[] outputShape() {
    return outline.output.clone();
  }

  /**
   * Returns the first output's index in the full result, on each axis of the signal. In a bank,
   * that is the first kernel's.
   */
  public int[] outputStart() {
    return outline.geometry.start().clone();
  }

  /** Describes the job, the algorithm and its rivals. The words are for people, and may change. */
  public String explain() {
    Geometry geometry = outline.geometry;
    return outline.name
        + ": "
        + Arrays.toString(geometry.signal())
        + " by "
        + Arrays.toString(geometry.kernel())
        + " gives "
        + Arrays.toString(outline.output)
        + ", boundary "
        + geometry.boundary()
        + "\n"
        + job.choice().explanation().get();
  }
}
