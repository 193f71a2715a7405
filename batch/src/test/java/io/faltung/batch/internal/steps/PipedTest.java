package io.faltung.batch.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.flags.Options;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.ByteStrips;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Situation;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.Taps;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Strips of a pipeline, some of which stay bytes from reader to writer. */
class PipedTest {
  private static final int[] AXES = {0, 1};
  private static final Edges REFLECTED =
      new Edges(Mode.SAME, false, Boundary.REFLECT, List.of(), 0);

  private final Random random = new Random(1);

  private Rows picture(int... shape) {
    byte[] bytes = new byte[shape[0] * shape[1] * shape[2]];
    random.nextBytes(bytes);
    return new Rows(shape) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers) {
        throw new AssertionError("a strip of floats was read");
      }

      @Override
      public byte[] bytes() {
        return bytes;
      }
    };
  }

  private static Rows convolved(Rows picture, Taps taps, Edges edges) throws IOException {
    Task task =
        new Task(
            Path.of("in.npy"),
            Format.NPY,
            Format.NPY,
            Situation.NONE,
            new Options().settings(List.of(), ""),
            1);
    StepContext context =
        new StepContext(
            task, AXES, Arrays.copyOf(picture.shape(), 2), 0, Spacing.UNKNOWN, false, false, edges);
    return new KernelStep(
            new KernelSpec.Given(Numbers.of(taps.shape(), taps.written().data(), "f8"), null))
        .prepare(context)
        .wrap(picture, 0);
  }

  private double[] weights(int count) {
    double[] weights = random.doubles(count).toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  private static double[] reference(Rows picture, Taps taps, Edges edges, int[] shape) {
    double[] samples = new double[picture.bytes().length];
    Arrays.setAll(samples, i -> picture.bytes()[i] & 0xff);
    return Convolution.ofDoubles()
        .method(Method.REFERENCE)
        .axes(AXES)
        .window(
            new int[] {edges.start(0, taps.shape()[0]), edges.start(1, taps.shape()[1])},
            new int[] {shape[0], shape[1]})
        .boundary(edges.boundary())
        .apply(Grid.of(samples, picture.shape()), taps.written())
        .data();
  }

  @Test
  void stripsOfBytesJoinUpToTheReference() throws IOException {
    List<Boundary> boundaries =
        List.of(Boundary.ZERO, Boundary.REFLECT, Boundary.WRAP, Boundary.constant(200.5));
    for (int trial = 0; trial < 240; trial++) {
      int[] size = {1 + random.nextInt(9), 1 + random.nextInt(9)};
      Taps taps =
          new Taps(
              size,
              trial % 5 < 2
                  ? List.of(weights(size[0] * size[1]))
                  : List.of(weights(size[0]), weights(size[1])));
      Mode mode = Mode.values()[trial % Mode.values().length];
      Edges edges =
          new Edges(
              mode,
              mode == Mode.SAME && trial % 7 == 0,
              boundaries.get(random.nextInt(4)),
              List.of(),
              0);
      int least = mode == Mode.VALID ? 9 : 1;
      Rows picture =
          picture(least + random.nextInt(20), least + random.nextInt(70), 1 + random.nextInt(4));
      Rows rows = convolved(picture, taps, edges);
      double[] expected = reference(picture, taps, edges, rows.shape());
      if (rows.equals(picture)) {
        continue;
      }
      ByteStrips.Reader reader = rows.rounded();
      double worst = 0;
      for (int first = 0, count; first < rows.rows(); first += count) {
        count = 1 + random.nextInt(rows.rows() - first);
        byte[] strip = new byte[rows.size(count)];
        reader.read(first, count, strip, new Buffers(true, 1));
        for (int i = 0; i < strip.length; i++) {
          worst = Math.max(worst, Math.abs((strip[i] & 0xff) - expected[rows.size(first) + i]));
        }
      }
      assertThat(worst).as("trial %d", trial).isLessThan(0.501);
    }
  }

  @Test
  void whatCouldBeClippedGoesThroughFloatsToBeCounted() throws IOException {
    Rows picture = picture(5, 5, 3);
    for (double[] factor : new double[][] {{-0.5, 1, 0.5}, {0.5, 0.5, 0.5}}) {
      Taps taps = new Taps(new int[] {3, 1}, List.of(factor));
      assertThat(convolved(picture, taps, REFLECTED).rounded()).isNull();
    }
    Taps blur = new Taps(new int[] {3, 1}, List.of(Kernels.box(3)));
    for (double beyond : new double[] {-1, 256, Double.NaN}) {
      Edges edges = new Edges(Mode.SAME, false, Boundary.constant(beyond), List.of(), 0);
      assertThat(convolved(picture, blur, edges).rounded()).isNull();
    }
    assertThat(convolved(picture, blur, REFLECTED).rounded()).isNotNull();
  }

  @Test
  void stripsOfDoublesJoinUpUnderEveryBoundary() throws IOException {
    List<Boundary> boundaries =
        List.of(
            Boundary.ZERO,
            Boundary.NEAREST,
            Boundary.REFLECT,
            Boundary.MIRROR,
            Boundary.WRAP,
            Boundary.constant(7));
    for (int trial = 0; trial < 600; trial++) {
      Rows picture = picture(1 + random.nextInt(30), 3, 1);
      double[] samples =
          IntStream.range(0, picture.bytes().length)
              .mapToDouble(i -> picture.bytes()[i] & 0xff)
              .toArray();
      Taps taps = Taps.of(weights(1 + random.nextInt(14)), weights(2));
      Edges edges =
          new Edges(
              trial % 4 == 0 ? Mode.FULL : Mode.SAME,
              trial % 4 == 1,
              boundaries.get(random.nextInt(6)),
              List.of(),
              0);
      Rows rows = convolved(Rows.of(Values.of(samples), picture.shape()), taps, edges);
      Values joined = new Values(false, rows.size(rows.rows()));
      for (int first = 0, count; first < rows.rows(); first += count) {
        count = 1 + random.nextInt(Math.min(5, rows.rows() - first));
        rows.read(first, count, joined, rows.size(first), new Buffers(false, 1));
      }
      assertThat(joined.doubles)
          .containsExactly(reference(picture, taps, edges, rows.shape()), within(1e-10));
    }
  }
}
