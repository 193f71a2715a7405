package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.internal.linear.GapFiller;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * A convolution of data with gaps, which are marked by NaN.
 *
 * <p>Within each window, a gap stands for the mean of the samples that are present, weighted by the
 * size of their taps. For a kernel with no negative tap, that leaves the gaps out and reweights the
 * rest; a window with no gap gives the plain convolution.
 *
 * @param <A> the array
 * @param values the outputs; NaN where no sample lies under a non-zero tap
 * @param empty how many outputs had no data
 */
public record Gaps<A>(Grid<A> values, int empty) {
  /**
   * Convolves, skipping NaN. Unless the FFT method is forced, this uses no transform, whose
   * rounding would swamp the small weights deep within a gap.
   *
   * @param convolution sum-product on doubles or floats, with any outputs and boundary
   */
  public static <A> Gaps<A> skip(Convolution<A> convolution, Grid<A> signal, Grid<A> kernel) {
    GapFiller<A> filling = GapFiller.of(convolution.domain());
    Convolution<A> data =
        convolution.method() == Method.AUTO ? convolution.withoutTransforms() : convolution;
    Convolution<A> exact =
        convolution.method() == Method.FFT
            ? convolution.method(Method.AUTO).withoutTransforms()
            : data;
    Object constant = convolution.boundary().value();
    A outside = convolution.domain().fill(convolution.boundary(), signal.data());

    BiFunction<DoubleUnaryOperator, Grid<A>, Grid<A>> pass =
        (part, taps) -> {
          Convolution<A> bounded =
              constant == null
                  ? exact
                  : exact.boundary(Boundary.constant(part.applyAsDouble(filling.get(outside, 0))));
          return bounded.apply(Grid.of(filling.map(signal.data(), part), signal.shape()), taps);
        };
    DoubleUnaryOperator known = x -> Double.isNaN(x) ? 0 : x;
    Grid<A> sizes = Grid.of(filling.map(kernel.data(), Math::abs), kernel.shape());
    Grid<A> values =
        constant == null
            ? data.apply(Grid.of(filling.map(signal.data(), known), signal.shape()), kernel)
            : pass.apply(known, kernel);
    int empty =
        filling.fill(
            values.data(),
            pass.apply(x -> Double.isNaN(x) ? 1 : 0, kernel).data(),
            filling.hasNegative(kernel.data()) ? pass.apply(known, sizes).data() : values.data(),
            pass.apply(x -> Double.isNaN(x) ? 0 : 1, sizes).data());
    return new Gaps<>(values, empty);
  }
}
