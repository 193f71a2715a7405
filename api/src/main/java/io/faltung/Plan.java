package io.faltung;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Signal;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Planner;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A convolution with its kernel and shapes fixed and its preparation done. It holds its own copy of
 * the kernel, and is safe to share between threads.
 *
 * @param <A> the array
 */
public final class Plan<A> {
  private final Domain<A> domain;
  private final Geometry geometry;
  private final Planner.Choice<A> choice;
  private final A fill;
  private final int threads;

  /** The caller's own kernel array, only so that it is refused as an output. */
  private final WeakReference<A> given;

  Plan(Domain<A> domain, Geometry geometry, A kernel, A given, Method method, int threads) {
    this.given = new WeakReference<>(given);
    this.domain = domain;
    this.geometry = geometry;
    this.threads = threads;
    fill = domain.fill(geometry.boundary(), kernel);
    choice = Planner.plan(domain, geometry.squeezed(), kernel, Approach.valueOf(method.name()));
  }

  /**
   * Convolves a signal into an array, all of which is overwritten. On primitive arrays this
   * allocates nothing that grows with the signal.
   *
   * @throws IllegalArgumentException if an array has the wrong length, or the output is an input
   * @throws ArithmeticException if an integer output does not fit; {@code out} is then part written
   */
  public void apply(A signal, A out) {
    domain.requireShape("signal", signal, geometry.signal());
    if (!(out instanceof BitSet)) {
      domain.requireShape("output", out, geometry.output());
    }
    if (signal == out || given.refersTo(out)) {
      throw new IllegalArgumentException(
          "the output array, of shape "
              + Arrays.toString(geometry.output())
              + ", is also the "
              + (signal == out ? "signal" : "kernel"));
    }
    if (out instanceof BitSet bits) {
      bits.clear();
    }
    convolve(signal, out);
  }

  /** Convolves a signal into a new array, of {@link #outputShape}. */
  public A apply(A signal) {
    domain.requireShape("signal", signal, geometry.signal());
    A out = domain.allocateLike(signal, geometry.outputs());
    convolve(signal, out);
    return out;
  }

  private void convolve(A signal, A out) {
    choice
        .runner()
        .convolve(new Signal<>(signal, fill, domain.storage()), out, domain.storage(), threads);
  }

  /** Returns the shape of the result. */
  public int[] outputShape() {
    return geometry.output().clone();
  }

  /** Describes the job, the algorithm and its rivals. The words are for people, and may change. */
  public String explain() {
    return domain.name()
        + ": "
        + Arrays.toString(geometry.signal())
        + " by "
        + Arrays.toString(geometry.kernel())
        + " gives "
        + Arrays.toString(geometry.output())
        + ", boundary "
        + geometry.boundary()
        + "\n"
        + choice.explanation().get();
  }
}
