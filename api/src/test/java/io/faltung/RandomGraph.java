package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Steps drawn at random, each done both as a pipeline and on whole arrays by the definition. */
final class RandomGraph {
  /** A result both ways. */
  record Both(Pipeline<double[]> piped, Grid<double[]> whole) {}

  private final Random random;
  private final List<Both> results = new ArrayList<>();
  private final StringBuilder told = new StringBuilder();
  private final GapPolicy gaps;

  RandomGraph(long seed) {
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    gaps = GapPolicy.values()[random.nextInt(4) % 3];
    int[] shape =
        switch (random.nextInt(7)) {
          case 0 -> new int[] {length(9000)};
          case 1 -> new int[] {length(900), length(5)};
          case 2 -> new int[] {length(70), length(90), length(4)};
          case 3 -> new int[] {length(40), length(20), length(50)};
          case 4 -> new int[] {length(4), length(12), length(12), length(40)};
          default -> new int[] {length(90), length(300)};
        };
    told.append(gaps).append(Arrays.toString(shape));
    for (int i = 0; i < 2; i++) {
      double holes = random.nextInt(3) == 0 ? 0.003 : 0;
      Grid<double[]> grid =
          Grid.of(
              DoubleStream.generate(
                      () -> random.nextDouble() < holes ? Double.NaN : random.nextDouble(-1, 1))
                  .limit(Shapes.size(shape))
                  .toArray(),
              shape);
      results.add(new Both(source(grid).gaps(gaps), grid));
    }
    for (int steps = 1 + random.nextInt(6); steps > 0; steps--) {
      results.add(step(results.get(results.size() - 1 - (random.nextInt(5) == 0 ? 1 : 0))));
    }
  }

  Both last() {
    return results.get(results.size() - 1);
  }

  private int length(int most) {
    return random.nextInt(6) == 0
        ? 1 + random.nextInt(Math.min(3, most))
        : random.nextInt((most + 1) / 2, most + 1);
  }

  private Pipeline<double[]> source(Grid<double[]> grid) {
    return switch (random.nextInt(3)) {
      case 0 -> Pipeline.ofDoubles(grid);
      case 1 -> Pipeline.ofDoubles(View.of(View.of(grid).transpose().toGrid()).transpose());
      default ->
          Pipeline.ofDoubles(
              Shapes.widened(grid.shape()),
              (from, shape, into) -> {
                assertThat(into.length).isEqualTo(Shapes.size(shape));
                System.arraycopy(
                    View.of(grid).region(Shapes.narrowed(from), shape).toGrid().data(),
                    0,
                    into,
                    0,
                    into.length);
              });
    };
  }

  private Both step(Both in) {
    int rank = in.whole.rank();
    List<Integer> all = new ArrayList<>(IntStream.range(0, rank).boxed().toList());
    Collections.shuffle(all, random);
    int[] axes =
        all.stream()
            .limit(1 + random.nextInt(Math.min(3, rank)))
            .mapToInt(Integer::intValue)
            .toArray();
    Both along = new Both(in.piped.axes(axes), in.whole);
    int kind = random.nextInt(12);
    told.append(" ").append(kind).append(Arrays.toString(axes));
    return switch (kind) {
      case 0, 1, 2, 3 -> convolved(along, axes, kind == 0);
      case 4 -> extrema(along, axes);
      case 5, 6 -> gaps == GapPolicy.SPREAD ? resized(in, axes[0]) : region(in);
      case 7 -> region(in);
      case 8 -> rank < 4 ? stacked(in) : region(in);
      default -> combined(in);
    };
  }

  private Both convolved(Both in, int[] axes, boolean dense) {
    Boundary boundary = Kind.BOUNDARIES.get(random.nextInt(6));
    double[][] factors = new double[axes.length][];
    int most =
        axes.length == 1 && in.whole.size() < 9000 && random.nextBoolean()
            ? 300
            : axes.length == 3 ? 4 : 12;
    Arrays.setAll(
        factors,
        i -> Kernels.normalize(random.doubles(1 + random.nextInt(most), 0.1, 1).toArray()));
    Grid<double[]> kernel = Kernels.outer(factors);
    if (dense) {
      Arrays.setAll(kernel.data(), i -> kernel.data()[i] * random.nextDouble(-1, 1));
    }
    boolean fits =
        IntStream.range(0, axes.length)
            .allMatch(i -> factors[i].length <= in.whole.shape()[axes[i]]);
    Mode mode =
        random.nextInt(4) > 0
            ? Mode.SAME
            : fits && random.nextBoolean() ? Mode.VALID : most < 300 ? Mode.FULL : Mode.SAME;
    int[] anchor = Arrays.stream(kernel.shape()).map(random::nextInt).toArray();
    told.append(boundary).append(mode).append(Arrays.toString(kernel.shape()));
    Pipeline<double[]> set = in.piped.boundary(boundary).mode(mode).anchor(anchor);
    // The reference boxes every term, so it takes the small jobs; direct sums are checked against
    // it elsewhere.
    Method method =
        (long) in.whole.size() * kernel.size() < 100_000 ? Method.REFERENCE : Method.DIRECT;
    Convolution<double[]> whole =
        Convolution.ofDoubles()
            .method(method)
            .axes(axes)
            .boundary(boundary)
            .mode(mode)
            .anchor(anchor);
    return new Both(
        dense ? set.convolve(kernel) : set.separable(factors),
        switch (gaps) {
          case SPREAD -> whole.apply(in.whole, kernel);
          case SKIP -> Gaps.skip(whole, in.whole, kernel).values();
          case KEEP -> Gaps.keep(whole, in.whole, kernel).values();
        });
  }

  private Both extrema(Both in, int[] axes) {
    int[] shape = Arrays.stream(axes).map(axis -> 1 + random.nextInt(5)).toArray();
    StructuringElement box = StructuringElement.box(shape);
    StructuringElement element =
        random.nextBoolean() ? box : box.withHeights(random.doubles(Shapes.size(shape)).toArray());
    Morphology<double[]> whole = Morphology.ofDoubles().axes(axes);
    Pipeline<double[]> spreading = in.piped.gaps(GapPolicy.SPREAD);
    return random.nextBoolean()
        ? new Both(spreading.dilate(element).gaps(gaps), whole.dilate(in.whole, element))
        : new Both(spreading.erode(element).gaps(gaps), whole.erode(in.whole, element));
  }

  /** Shrinks or enlarges one axis by the area that each output covers. */
  private Both resized(Both in, int axis) {
    int[] shape = in.whole.shape();
    long n = shape[axis];
    int m = 1 + random.nextInt(random.nextBoolean() ? shape[axis] : 2 * shape[axis] + 3);
    int inner = Shapes.strides(shape)[axis];
    double[] out = new double[in.whole.size() / shape[axis] * m];
    for (int i = 0; i < out.length; i++) {
      long output = i / inner % m;
      for (long k = output * n / m; k * m < (output + 1) * n; k++) {
        double covered =
            (double) (Math.min((k + 1) * m, (output + 1) * n) - Math.max(k * m, output * n))
                / (double) n;
        out[i] += covered * in.whole.data()[(int) ((i / inner / m * n + k) * inner + i % inner)];
      }
    }
    return new Both(
        in.piped.axes(axis).resize(Interpolation.AREA, m),
        Grid.of(out, Shapes.with(shape, axis, m)));
  }

  private Both region(Both in) {
    int[] whole = in.whole.shape();
    int[] from = Arrays.stream(whole).map(length -> random.nextInt(1 + length / 3)).toArray();
    int[] shape =
        IntStream.range(0, whole.length)
            .map(
                axis ->
                    whole[axis] - from[axis] - random.nextInt(1 + (whole[axis] - from[axis]) / 3))
            .toArray();
    return new Both(
        in.piped.region(Shapes.widened(from), shape),
        View.of(in.whole).region(from, shape).toGrid());
  }

  private Both ofSameShape(Both like) {
    List<Both> alike =
        results.stream()
            .filter(other -> Arrays.equals(other.whole.shape(), like.whole.shape()))
            .toList();
    return alike.get(random.nextInt(alike.size()));
  }

  private Both stacked(Both in) {
    List<Both> parts = List.of(in, ofSameShape(in), ofSameShape(in));
    return new Both(
        Pipeline.stack(parts.stream().map(Both::piped).toList()),
        Grid.of(
            parts.stream().flatMapToDouble(part -> Arrays.stream(part.whole.data())).toArray(),
            Shapes.prepend(3, in.whole.shape())));
  }

  private Both combined(Both a) {
    Both b = ofSameShape(a);
    return switch (random.nextInt(6)) {
      case 0 -> pointwise(a.piped.plus(b.piped).dividedBy(2), a, b, (x, y) -> (x + y) / 2);
      case 1 ->
          pointwise(a.piped.minus(b.piped).abs().minus(1), a, b, (x, y) -> Math.abs(x - y) - 1);
      case 2 ->
          pointwise(
              a.piped.times(b.piped).max(-0.2).min(0.3),
              a,
              b,
              (x, y) -> Math.min(Math.max(x * y, -0.2), 0.3));
      case 3 ->
          pointwise(
              a.piped.dividedBy(b.piped.square().plus(1).sqrt()),
              a,
              b,
              (x, y) -> x / Math.sqrt(y * y + 1));
      case 4 -> pointwise(a.piped.min(b.piped).hypot(a.piped.max(b.piped)), a, b, Math::hypot);
      default -> pointwise(a.piped.map(Math::sin).times(-2), a, b, (x, y) -> -2 * Math.sin(x));
    };
  }

  private static Both pointwise(
      Pipeline<double[]> piped, Both a, Both b, DoubleBinaryOperator formula) {
    double[] out = new double[a.whole.size()];
    Arrays.setAll(out, i -> formula.applyAsDouble(a.whole.data()[i], b.whole.data()[i]));
    return new Both(piped, Grid.of(out, a.whole.shape()));
  }

  @Override
  public String toString() {
    return told.toString();
  }
}
