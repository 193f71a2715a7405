package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.internal.linear.GapFiller;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A convolution of data with gaps, which are marked by NaN.
 *
 * <pre>{@code
 * Convolution<double[]> same = Convolution.ofDoubles().mode(Mode.SAME);
 * Grid<double[]> levels = Grid.of(new double[] {2, Double.NaN, 4});
 * Grid<double[]> mean = Grid.of(new double[] {0.25, 0.5, 0.25});
 * System.out.println(Gaps.skip(same, levels, mean).values().data()[1]); // 3.0
 * System.out.println(Gaps.keep(same, levels, mean).values().data()[1]); // NaN
 * }</pre>
 *
 * <p>Within each window, a gap stands for the mean of the samples that are present, weighted by the
 * size of their taps. For a kernel with no negative tap, that leaves the gaps out and reweights the
 * rest; a window with no gap gives the plain convolution.
 *
 * @param <A> the array
 * @param values the outputs; NaN where the taps that are not zero lie on gaps, and on no sample
 * @param empty how many outputs had no data
 */
public record Gaps<A>(Grid<A> values, int empty) {
  /**
   * Convolves, skipping NaN.
   *
   * @param convolution sum-product on doubles or floats, with any outputs and boundary
   */
  public static <A> Gaps<A> skip(Convolution<A> convolution, Grid<A> signal, Grid<A> kernel) {
    return skip(
        convolution,
        signal,
        List.of(kernel.data()),
        (bounded, part, taps) -> bounded.apply(part, Grid.of(taps.get(0), kernel.shape())));
  }

  /**
   * As {@link #skip(Convolution, Grid, Grid)}, for a kernel that is the product of one factor for
   * each axis.
   */
  public static <A> Gaps<A> skipSeparable(
      Convolution<A> convolution, Grid<A> signal, List<A> factors) {
    return skip(
        convolution,
        signal,
        factors,
        (bounded, part, taps) -> {
          Plan<A> plan = bounded.separable(taps, part.shape());
          return Grid.of(plan.apply(part.data()), plan.outputShape());
        });
  }

  /** Convolves by a kernel that is held in one array or as factors. */
  private interface Pass<A> {
    Grid<A> apply(Convolution<A> convolution, Grid<A> signal, List<A> taps);
  }

  private static <A> Gaps<A> skip(
      Convolution<A> convolution, Grid<A> signal, List<A> kernel, Pass<A> by) {
    GapFiller<A> filling = GapFiller.of(convolution.domain());
    A outside = convolution.domain().fill(convolution.boundary(), signal.data());
    if (!filling.hasNan(signal.data()) && !filling.hasNan(outside)) {
      return new Gaps<>(by.apply(convolution, signal, kernel), 0);
    }
    List<A> parts = filling.parts(signal.data());
    List<A> beyond = filling.parts(outside);
    BiFunction<Integer, List<A>, Grid<A>> pass =
        (part, taps) -> {
          Convolution<A> bounded =
              convolution.boundary().value() == null
                  ? convolution
                  : convolution.boundary(Boundary.constant(filling.get(beyond.get(part), 0)));
          return by.apply(bounded, Grid.of(parts.get(part), signal.shape()), taps);
        };
    boolean signed = kernel.stream().anyMatch(filling::hasNegative);
    List<A> magnitudes = signed ? kernel.stream().map(filling::magnitudes).toList() : kernel;
    Grid<A> values = pass.apply(GapFiller.KNOWN, kernel);
    A missing = pass.apply(GapFiller.MISSING, kernel).data();
    int empty =
        filling.fill(
            values.data(),
            missing,
            signed ? pass.apply(GapFiller.KNOWN, magnitudes).data() : values.data(),
            pass.apply(GapFiller.PRESENT, magnitudes).data(),
            () -> signed ? pass.apply(GapFiller.MISSING, magnitudes).data() : missing);
    return new Gaps<>(values, empty);
  }

  /**
   * As {@link #skip}, but each gap stays a gap, and nothing else becomes one, so that a coast does
   * not move. An output is a gap where the kernel's centre lies on one. A sample whose taps all lie
   * on gaps stands for each of them.
   *
   * @param convolution sum-product on doubles or floats, with any outputs and boundary
   */
  public static <A> Gaps<A> keep(Convolution<A> convolution, Grid<A> signal, Grid<A> kernel) {
    GapFiller<A> filling = GapFiller.of(convolution.domain());
    Gaps<A> skipped = skip(convolution, signal, kernel);
    if (skipped.values.size() == 0 || (skipped.empty == 0 && !filling.hasNan(signal.data()))) {
      return skipped;
    }
    List<A> centres =
        filling.parts(signal.data()).stream()
            .map(
                part ->
                    convolution.underCentre(Grid.of(part, signal.shape()), kernel.shape()).data())
            .toList();
    return new Gaps<>(
        skipped.values, filling.restore(skipped.values.data(), centres, kernel.data()));
  }
}
