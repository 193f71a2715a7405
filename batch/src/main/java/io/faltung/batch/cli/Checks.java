package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.Method;
import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.fft.ConvolutionTheorem;
import io.faltung.internal.check.PathChecks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;

/** The jobs of {@code faltung check}, on seeded data. */
final class Checks {
  private final Random random = new Random(1);
  private final Checklist list;

  Checks(Checklist list) {
    this.list = list;
  }

  void all() {
    theorem("1-D", reals(1000), reals(77));
    theorem(
        "2-D complex",
        Grid.of(reals(2 * 20 * 31).data(), 20, 31),
        Grid.of(reals(2 * 5 * 4).data(), 5, 4));
    PathChecks.ofRegistry(outcome -> list.report(outcome.name(), outcome.error(), outcome.bound()));
    morphology();
    new IndexChecks(list, random).all();
  }

  private void theorem(String name, Grid<double[]> a, Grid<double[]> b) {
    ConvolutionTheorem theorem = ConvolutionTheorem.check(a, b);
    list.report(
        "convolution theorem, " + name, theorem.product().error(), theorem.product().bound());
    list.report("linearity, " + name, theorem.linearity().error(), theorem.linearity().bound());
  }

  private void morphology() {
    byte[] bytes = new byte[40 * 700];
    random.nextBytes(bytes);
    Convolution<double[]> reference =
        Convolution.ofDoubles(Arithmetic.MAX_PLUS).mode(Mode.SAME).method(Method.REFERENCE);
    double[] dilated =
        reference.apply(Grid.of(unsigned(bytes), 40, 700), Grid.of(new double[35], 5, 7)).data();
    list.report(
        "dilation of unsigned bytes",
        Checklist.error(
            unsigned(
                Morphology.ofUnsignedBytes()
                    .dilate(Grid.of(bytes, 40, 700), StructuringElement.box(5, 7))
                    .data()),
            dilated),
        0);

    BitSet picture = bits(30 * 30, 0.98);
    double[] sites =
        IntStream.range(0, 900)
            .mapToDouble(i -> picture.get(i) ? Double.NEGATIVE_INFINITY : 0)
            .toArray();
    double[] parabola =
        IntStream.range(0, 59 * 59)
            .mapToDouble(i -> -Math.pow(Math.floorDiv(i, 59) - 29, 2) - Math.pow(i % 59 - 29, 2))
            .toArray();
    double[] distances =
        Arrays.stream(reference.apply(Grid.of(sites, 30, 30), Grid.of(parabola, 59, 59)).data())
            .map(square -> Math.sqrt(-square))
            .toArray();
    list.report(
        "distance transform",
        Checklist.error(Morphology.ofBits().distance(Grid.of(picture, 30, 30)).data(), distances),
        0);
  }

  private Grid<double[]> reals(int... shape) {
    return Grid.of(
        random.doubles(Arrays.stream(shape).reduce(1, Math::multiplyExact), -1, 1).toArray(),
        shape);
  }

  private BitSet bits(int count, double density) {
    return IntStream.range(0, count)
        .filter(i -> random.nextDouble() < density)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private static double[] unsigned(byte[] bytes) {
    return IntStream.range(0, bytes.length).mapToDouble(i -> bytes[i] & 0xff).toArray();
  }
}
