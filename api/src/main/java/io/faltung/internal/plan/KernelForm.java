package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The three ways in which a kernel is given. Its shape is that of the job's geometry.
 *
 * @param <A> the array
 */
public sealed interface KernelForm<A> {

  /** Returns the arrays that hold the taps. */
  List<A> arrays();

  /** Returns the runner of the definition. */
  Runner<A> reference(Domain<A> domain, Geometry geometry, Spacing spacing);

  /**
   * Returns some of the taps, for a job that may have more axes.
   *
   * @param taps which to take on each of this kernel's axes
   * @param places where each of its axes lies in that job; their order is kept
   */
  KernelForm<A> select(Storage<A> storage, int[] shape, List<Run> taps, int[] places);

  /**
   * Evenly spaced indices.
   *
   * @param first the least
   * @param step the distance between them
   * @param count how many there are
   */
  record Run(int first, int step, int count) {}

  /** Copies a strided box of taps, each of which is {@code each} elements long. */
  private static <A> A pick(Storage<A> storage, A taps, int[] shape, List<Run> runs, int each) {
    int[] strides = Shapes.strides(Shapes.append(shape, each));
    int[] counts = Shapes.append(runs.stream().mapToInt(Run::count).toArray(), each);
    int corner = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      corner += runs.get(axis).first * strides[axis];
      strides[axis] *= counts[axis] > 1 ? runs.get(axis).step : 1;
    }
    A picked = storage.allocateLike(taps, Shapes.size(counts));
    storage.moveBox(counts, taps, corner, strides, picked, 0, Shapes.strides(counts));
    return picked;
  }

  /**
   * Every tap, row-major.
   *
   * @param <A> the array
   * @param taps the taps
   */
  record Written<A>(A taps) implements KernelForm<A> {
    @Override
    public List<A> arrays() {
      return List.of(taps);
    }

    @Override
    public Runner<A> reference(Domain<A> domain, Geometry geometry, Spacing spacing) {
      return new Boxed<>(domain.elements()).reference(geometry, spacing, taps);
    }

    @Override
    public KernelForm<A> select(Storage<A> storage, int[] shape, List<Run> runs, int[] places) {
      return new Written<>(pick(storage, taps, shape, runs, 1));
    }
  }

  /**
   * The product of one factor an axis.
   *
   * @param <A> the array
   * @param factors in the order of their axes
   */
  record Factors<A>(List<Factor<A>> factors) implements KernelForm<A> {
    @Override
    public List<A> arrays() {
      return factors.stream().map(Factor::taps).toList();
    }

    @Override
    public Runner<A> reference(Domain<A> domain, Geometry geometry, Spacing spacing) {
      return new Boxed<>(domain.elements()).reference(geometry, spacing, factors);
    }

    @Override
    public KernelForm<A> select(Storage<A> storage, int[] shape, List<Run> runs, int[] places) {
      return new Factors<>(
          factors.stream()
              .map(
                  factor ->
                      new Factor<>(
                          places[factor.axis()],
                          pick(
                              storage,
                              factor.taps(),
                              new int[] {shape[factor.axis()]},
                              List.of(runs.get(factor.axis())),
                              1)))
              .toList());
    }
  }

  /**
   * A matrix of inputs by outputs at each tap, for a signal whose last axis is channels.
   *
   * @param <A> the array
   * @param weights of shape [taps…, inputs, outputs]
   * @param inputs the channels in each group
   * @param outputs those of all groups together
   * @param planar whether each output channel is stored as a plane of its own, as in a bank
   * @param epilogue what a layer does to each sum
   */
  record Channels<A>(
      A weights, int inputs, int outputs, boolean planar, @Nullable Epilogue<A> epilogue)
      implements KernelForm<A> {
    /** Creates the kernel of plain sums. */
    public Channels(A weights, int inputs, int outputs, boolean planar) {
      this(weights, inputs, outputs, planar, null);
    }

    @Override
    public List<A> arrays() {
      return List.of(weights);
    }

    @Override
    public Runner<A> reference(Domain<A> domain, Geometry geometry, Spacing spacing) {
      Spacing planes =
          new Spacing(
              Shapes.prepend(1, Shapes.withoutLast(spacing.dilation())),
              Shapes.prepend(1, Shapes.withoutLast(spacing.upsample())));
      Mix<A> mix = over(domain.storage(), geometry);
      return OneOutputAtATime.runner(
          mix, taps -> new Written<>(taps).reference(domain, mix.ofOneOutput(), planes));
    }

    Mix<A> over(Storage<A> storage, Geometry geometry) {
      return new Mix<>(storage, geometry, weights, inputs, outputs, planar);
    }

    @Override
    public KernelForm<A> select(Storage<A> storage, int[] shape, List<Run> runs, int[] places) {
      return new Channels<>(
          pick(storage, weights, shape, runs, inputs * outputs), inputs, outputs, planar, epilogue);
    }
  }
}
