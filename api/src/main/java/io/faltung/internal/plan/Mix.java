package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;

/**
 * The channels of a job whose kernel mixes them. Each output channel is the sum of the convolutions
 * of its group's input channels. A bank is a mix with one input.
 *
 * @param <A> the array
 * @param storage how the elements are held
 * @param geometry its last axis has the signal's channels and the output's, and no taps
 * @param weights of shape [taps…, inputs, outputs]
 * @param inputs the channels in each group
 * @param outputs those of all groups together
 * @param planar whether outputs are better written a channel at a time than a pixel at a time
 */
public record Mix<A>(
    Storage<A> storage, Geometry geometry, A weights, int inputs, int outputs, boolean planar) {

  /** Returns the channels of a job that {@link Job#isMix is a mix}. */
  public static <A> Mix<A> of(Job<A> job) {
    return ((KernelForm.Channels<A>) job.form()).over(job.storage(), job.geometry());
  }

  /** Returns the signal's channels. */
  public int channels() {
    return Shapes.width(geometry.signal());
  }

  /** Returns the number of groups. */
  public int groups() {
    return channels() / inputs;
  }

  /** Returns the first input channel of an output's group. */
  public int firstInput(int output) {
    return output / (outputs / groups()) * inputs;
  }

  /**
   * Returns the geometry of one output, on its inputs as planes along a first axis that the kernel
   * spans.
   */
  public Geometry ofOneOutput() {
    Geometry g = geometry.withoutChannels();
    return new Geometry(
        Shapes.prepend(inputs, g.signal()),
        Shapes.prepend(inputs, g.kernel()),
        Shapes.prepend(inputs - 1, g.start()),
        Shapes.prepend(1, g.stride()),
        Shapes.prepend(1, g.output()),
        g.boundary());
  }

  /**
   * Returns the kernel for {@link #ofOneOutput}. Convolution reverses its planes, so the last
   * input's comes first.
   */
  public A kernelOf(int output) {
    int taps = geometry.taps();
    A kernel = storage.allocateLike(weights, inputs * taps);
    for (int input = 0; input < inputs; input++) {
      storage.move(
          weights,
          input * outputs + output,
          inputs * outputs,
          kernel,
          (inputs - 1 - input) * taps,
          taps);
    }
    return kernel;
  }

  /** Returns the taps from one input of a group to an output. */
  public A kernelOf(int input, int output) {
    A kernel = storage.allocateLike(weights, geometry.taps());
    storage.move(weights, input * outputs + output, inputs * outputs, kernel, 0, geometry.taps());
    return kernel;
  }

  /** Returns some of a signal's channels as planes. */
  public Signal<A> planes(Signal<A> signal, int first, int count) {
    return signal.view(geometry.signal(), all -> all.lastAxisFirst().range(0, first, count));
  }

  /** Returns the sink of one output channel. */
  public Sink<A> plane(Sink<A> sink, int output) {
    return sink.view(geometry.output(), all -> all.lastAxisFirst().range(0, output, 1));
  }
}
