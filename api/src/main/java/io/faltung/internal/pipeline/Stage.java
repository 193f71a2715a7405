package io.faltung.internal.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a pipeline. It says which box of each input it needs for a box of its output, and
 * computes that box. It is read-only, so that threads can share it.
 *
 * <p>What it needs on one axis depends on that axis alone, and never shrinks as the box grows. An
 * input may have fewer axes than the stage. It then lacks the first ones, and counts as having
 * length one there.
 *
 * @param <A> the array
 */
public abstract class Stage<A> {
  /** The length of each axis of the whole output. It is never changed. */
  public final long[] shape;

  /** The stages that this one reads. */
  public final List<Stage<A>> inputs;

  /** Creates a stage. */
  protected Stage(long[] shape, List<Stage<A>> inputs) {
    this.shape = shape;
    this.inputs = inputs;
  }

  /**
   * Returns the first position of an input that the outputs from {@code from} up to {@code end}
   * need.
   */
  protected long first(int input, int axis, long from, long end) {
    return from;
  }

  /** Returns the position after the last one that they need. */
  protected long end(int input, int axis, long from, long end) {
    return end;
  }

  /** Returns what lies beyond an input's edges, or null if this never needs a position there. */
  protected @Nullable Edge<A> edge(int input) {
    return null;
  }

  /**
   * Computes a box. It writes nothing outside it, and changes no input.
   *
   * @param in the box that it needs of each input; an empty one has no place in an array
   */
  protected abstract void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker);

  /**
   * Returns a magnitude such that finite inputs below it give outputs below a limit, or NaN if
   * there is none. The driver then watches the inputs instead, which many stages may have in
   * common.
   */
  protected double inputLimit(double limit) {
    return Double.NaN;
  }

  /** Returns about how many copies of an output would take as long as computing it. */
  protected double cost() {
    return 1;
  }

  /** Tells whether a box of a few rows costs no more for each output than a large one. */
  protected boolean takesBands() {
    return true;
  }

  /** Tells whether it reads a caller's array as fast as it reads a copy that is laid out for it. */
  protected boolean readsInPlace() {
    return true;
  }

  /**
   * Returns the number of outputs on an axis whose multiples a box must start on. A stage may ask
   * for more than one only if all that follow it pass that axis through.
   */
  protected int grain(int axis) {
    return 1;
  }
}
