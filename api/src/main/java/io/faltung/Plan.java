package io.faltung;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Storage;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.PreparedJob;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A convolution with its kernel and shapes fixed and its preparation done. It holds its own copy of
 * the kernel, and is safe to share between threads.
 *
 * @param <A> the array
 */
public final class Plan<A> {
  private final PreparedJob<?> job;
  private final Geometry geometry;
  private final Storage<A> storage;
  private final String name;
  private final PreparedJob.Run<A> run;
  private final double tolerance;

  /** The caller's own kernel arrays, only so that they are refused as an output. */
  private final List<WeakReference<A>> given = new ArrayList<>();

  Plan(PreparedJob<A> job, List<A> kernels) {
    this(job, job.domain().storage(), job.domain().name(), job::convolve, 0);
    for (A kernel : kernels) {
      given.add(new WeakReference<>(kernel));
    }
  }

  private Plan(
      PreparedJob<?> job,
      Storage<A> storage,
      String name,
      PreparedJob.Run<A> run,
      double tolerance) {
    this.job = job;
    this.geometry = job.geometry();
    this.storage = storage;
    this.name = name;
    this.run = run;
    this.tolerance = tolerance;
  }

  /**
   * Returns this plan on stored samples. It computes in its own doubles or floats, a tile at a
   * time, with no whole copy. Each result is rounded to nearest, ties to even, and saturated, once;
   * NaN becomes zero.
   *
   * @throws IllegalArgumentException unless this is a plan on doubles or floats
   */
  public <B> Plan<B> on(SampleType<B> type) {
    return new Plan<>(
        job,
        type.samples().storage(),
        job.domain().name() + ", stored as " + type,
        job.on(type.samples()),
        tolerance);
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
    if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new IllegalArgumentException(
          "a tolerance is finite and not negative, not " + tolerance);
    }
    if (job.domain().reals() == null) {
      throw new IllegalArgumentException(
          "a tolerance needs sums of products on doubles or floats, not " + name);
    }
    Plan<A> tolerant = new Plan<>(job, storage, name, run, tolerance);
    tolerant.given.addAll(given);
    return tolerant;
  }

  /**
   * Convolves a signal into an array, all of which is overwritten. On primitive arrays this
   * allocates nothing that grows with the signal.
   *
   * @throws IllegalArgumentException if an array has the wrong length, or the output is an input
   * @throws ArithmeticException if an integer output does not fit; {@code out} is then part written
   */
  public void apply(A signal, A out) {
    Domain.requireShape(storage, name, "signal", signal, geometry.signal());
    if (!(out instanceof BitSet)) {
      Domain.requireShape(storage, name, "output", out, geometry.output());
    }
    if (signal == out || isKernel(out)) {
      throw new IllegalArgumentException(
          "the output array, of shape "
              + Arrays.toString(geometry.output())
              + ", is also the "
              + (signal == out ? "signal" : "kernel"));
    }
    if (out instanceof BitSet bits) {
      bits.clear();
    }
    run.convolve(signal, out, tolerance);
  }

  /** Convolves a signal into a new array, of {@link #outputShape}. */
  public A apply(A signal) {
    Domain.requireShape(storage, name, "signal", signal, geometry.signal());
    A out = storage.allocateLike(signal, geometry.outputs());
    run.convolve(signal, out, tolerance);
    return out;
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
    return geometry.output().clone();
  }

  /** Returns the first output's index in the full result, on each axis of the signal. */
  public int[] outputStart() {
    return geometry.start().clone();
  }

  /** Describes the job, the algorithm and its rivals. The words are for people, and may change. */
  public String explain() {
    return name
        + ": "
        + Arrays.toString(geometry.signal())
        + " by "
        + Arrays.toString(geometry.kernel())
        + " gives "
        + Arrays.toString(geometry.output())
        + ", boundary "
        + geometry.boundary()
        + "\n"
        + job.choice().explanation().get();
  }
}
