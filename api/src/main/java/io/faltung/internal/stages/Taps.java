package io.faltung.internal.stages;

import io.faltung.core.Boundary;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.element.Elements;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A kernel along some axes, in any semiring. It becomes whichever stage does it soonest: {@link
 * Direct}, {@link Resample}, or {@link Planned} with any of the planner's algorithms.
 *
 * @param <A> the array
 */
public final class Taps<A> implements Filter<A> {
  /** Leaves that take under this long for an output, in nanoseconds, have no rival worth asking. */
  private static final double UNRIVALLED = 0.7;

  /**
   * How much longer than its estimate an FFT takes as one pass over a picture, in the pipeline's
   * tiles.
   */
  private static final double FFT_ON_ONE_AXIS = 1.5;

  final Domain<A> domain;
  final Approach approach;
  final List<KernelAxis> axes;
  final A taps;

  /** The shape of the result. */
  public final long[] output;

  private final long[] input;
  private final Boundary boundary;

  /** Found on first use. Threads may each find their own, which are alike. */
  private @Nullable Offer offer;

  /**
   * How the kernel is best applied.
   *
   * @param inBands whether by a stage that takes bands, and not by {@link Planned}
   */
  record Offer(boolean inBands, Approach approach, Supplier<String> description, double nanos) {}

  /**
   * Describes a kernel.
   *
   * @param axes in their order in the signal
   * @param taps row-major over those
   */
  public Taps(
      Domain<A> domain,
      Approach approach,
      List<KernelAxis> axes,
      A taps,
      long[] input,
      Boundary boundary) {
    this.domain = domain;
    this.approach = approach;
    this.axes = axes;
    this.taps = taps;
    this.input = input;
    this.boundary = boundary;
    output = input.clone();
    for (KernelAxis axis : axes) {
      output[axis.axis()] = axis.outputs();
    }
  }

  /** Returns how the kernel lies along an axis, or null if it passes that through. */
  @Nullable KernelAxis along(int axis) {
    for (int i = 0; i < axes.size(); i++) {
      if (axes.get(i).axis() == axis) {
        return axes.get(i);
      }
    }
    return null;
  }

  int count() {
    int count = 1;
    for (KernelAxis axis : axes) {
      count *= axis.taps();
    }
    return count;
  }

  /** Returns the cheapest way, or null if the samples lie apart and no stage can weigh them. */
  @Nullable Offer offer() {
    if (offer == null) {
      Geometry g = typical();
      Offer own = ownOffer(g);
      boolean upsamples = axes.get(0).up() > 1;
      offer =
          upsamples || (own != null && own.nanos < UNRIVALLED * g.outputs())
              ? own
              : cheaper(own, g);
    }
    return offer;
  }

  private @Nullable Offer ownOffer(Geometry g) {
    RealStorage<A> type = domain.reals();
    if (type == null || approach == Approach.FFT) {
      return null;
    }
    boolean finite = true;
    for (double tap : type.widened(taps)) {
      finite &= Double.isFinite(tap);
    }
    if (axes.get(0).keepsRate()) {
      // Zeros cannot stand for absent samples under a tap that would turn them into NaN.
      Geometry squeezed = g.squeezed();
      return finite || !g.clipped()
          ? new Offer(
              true,
              Approach.DIRECT,
              () -> "in register blocks",
              Stencil.nanos(Stencil.sweep(type, squeezed), squeezed))
          : null;
    }
    return finite ? new RateChange<>(type, axes.get(0), taps).offer(output) : null;
  }

  private Offer cheaper(@Nullable Offer own, Geometry g) {
    Candidate<A> planned = Planner.cheapest(Job.of(domain, g, taps, approach));
    boolean acrossRows =
        planned.approach() == Approach.FFT && axes.size() == 1 && g.squeezed().rowAxis() > 0;
    double nanos =
        (acrossRows ? FFT_ON_ONE_AXIS : 1) * planned.nanos()
            + Cost.BETWEEN_PASSES.nanos() * g.outputs();
    return own != null && own.nanos <= nanos
        ? own
        : new Offer(false, planned.approach(), planned.description(), nanos);
  }

  /** Returns the whole job; or, if no array holds that, a part that is as dear for each output. */
  private Geometry typical() {
    int rank = input.length;
    int[] kernel = Shapes.ones(rank);
    int[] start = new int[rank];
    int[] stride = Shapes.ones(rank);
    for (KernelAxis axis : axes) {
      kernel[axis.axis()] = axis.taps();
      start[axis.axis()] = axis.start();
      stride[axis.axis()] = axis.stride();
    }
    long[] samples = input.clone();
    long[] outputs = output.clone();
    while (Math.max(Shapes.volume(samples), Shapes.volume(outputs)) > Shapes.MAX_SIZE) {
      int longest = 0;
      for (int axis = 1; axis < rank; axis++) {
        longest =
            outputs[axis] / kernel[axis] > outputs[longest] / kernel[longest] ? axis : longest;
      }
      samples[longest] = (samples[longest] + 1) / 2;
      outputs[longest] = (outputs[longest] + 1) / 2;
    }
    return new Geometry(
        Shapes.narrowed(samples), kernel, start, stride, Shapes.narrowed(outputs), boundary);
  }

  @Override
  public Stage<A> on(Graph<A> graph, Stage<A> samples, Edge<A> edge, double tolerance) {
    boolean inBands = Objects.requireNonNull(offer()).inBands;
    Object values =
        taps instanceof float[] floats
            ? FloatBuffer.wrap(floats)
            : taps instanceof double[] doubles ? DoubleBuffer.wrap(doubles) : this;
    return graph.shared(
        List.of(samples, axes, values, edge, inBands ? 0 : tolerance),
        () -> {
          RealStorage<A> type = domain.reals();
          if (!inBands || type == null) {
            return new Planned<>(samples, this, edge, tolerance);
          }
          KernelAxis axis = axes.get(0);
          return axis.keepsRate()
              ? new Direct<>(type, samples, this, edge)
              : new Resample<>(
                  type,
                  samples,
                  axis.axis(),
                  axis.outputs(),
                  new RateChange<>(type, axis, taps),
                  edge);
        });
  }

  @Override
  public Edge<A> after(Edge<A> edge) {
    return edge.isConstant() ? edge.filledWith(filtered(domain.elements(), edge.fill())) : edge;
  }

  private <T> A filtered(Elements<A, T> elements, A fill) {
    Semiring<T> semiring = elements.semiring();
    T sum = semiring.zero();
    for (int tap = 0; tap < count(); tap++) {
      sum = semiring.plus(sum, semiring.times(elements.get(fill, 0), elements.get(taps, tap)));
    }
    A filtered = elements.storage().allocate(1);
    elements.set(filtered, 0, sum);
    return filtered;
  }

  private RealStorage<A> numbers() {
    return Objects.requireNonNull(domain.numbers());
  }

  @Override
  public double mass() {
    return Balance.mass(numbers(), taps);
  }

  @Override
  public Filter<A> scaled(int power) {
    return with(Balance.scaled(numbers(), taps, power));
  }

  @Override
  public Filter<A> magnitudes() {
    double[] signed = numbers().widened(taps);
    double[] magnitudes = Arrays.stream(signed).map(tap -> tap < 0 ? -tap : tap).toArray();
    return Arrays.equals(signed, magnitudes) ? this : with(numbers().narrowed(magnitudes));
  }

  private Taps<A> with(A others) {
    Taps<A> changed = new Taps<>(domain, approach, axes, others, input, boundary);
    changed.offer = offer();
    return changed;
  }
}
