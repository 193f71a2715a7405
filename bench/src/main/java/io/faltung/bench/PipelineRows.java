package io.faltung.bench;

import io.faltung.BlockReader;
import io.faltung.BlockWriter;
import io.faltung.Convolution;
import io.faltung.Interpolation;
import io.faltung.Kernels;
import io.faltung.Pipeline;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.image.Filters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Jobs of several steps, resizing, and arrays that come in blocks. */
final class PipelineRows {
  private static final double[] SLOPE = {1, 0, -1};
  private static final double[] SMOOTH = {1, 2, 1};
  private static final int[] VOLUME = {64, 256, 256};
  private static final int[] PHOTO = {3000, 4000};
  private static final int BLOCK = 64;

  private PipelineRows() {}

  static List<Row> rows() {
    List<Row> rows =
        new ArrayList<>(
            List.of(
                onPictures(
                    "sobel",
                    "Sobel magnitude",
                    (a, b) -> a.separable(SLOPE, SMOOTH).hypot(a.separable(SMOOTH, SLOPE))),
                onPictures("harris", "Harris corners", (a, b) -> harris(a)),
                onPictures("ssim", "SSIM", (a, b) -> Filters.ssim(a, b, 1)),
                onPictures("guided", "a guided filter of radius 8", PipelineRows::guided),
                new Row(
                    "pipeline-hessian",
                    "a Hessian's eigenvalues on 64×256², σ = 1.6",
                    1,
                    PipelineRows::hessian),
                new Row(
                    "pipeline-blocks",
                    "a blur of 256³ in 64³ blocks, from a reader to a writer",
                    0.7,
                    PipelineRows::blocks),
                new Row(
                    "pipeline-once",
                    "a blur of 256², built and run once",
                    0.5,
                    PipelineRows::once)));
    for (Interpolation method : List.of(Interpolation.LANCZOS3, Interpolation.AREA)) {
      for (int[] size : new int[][] {{767, 1023}, {224, 224}}) {
        rows.add(resize(method, size, false));
        rows.add(resize(method, size, true));
      }
    }
    return rows;
  }

  private static Grid<float[]> noise(int... shape) {
    return Grid.of(Kernels.toFloats(Data.uniform(Shapes.size(shape), 0)), shape);
  }

  private static Supplier<Object> into(Pipeline<float[]> steps) {
    Grid<float[]> out = steps.toGrid();
    return () -> {
      steps.into(View.of(out));
      return out;
    };
  }

  private static Row onPictures(
      String name, String title, BinaryOperator<Pipeline<float[]>> steps) {
    return new Row(
        "pipeline-" + name,
        title + " on 2048²",
        2,
        () -> {
          Grid<float[]> first = noise(Data.SIDE, Data.SIDE);
          Grid<float[]> second = Pipeline.ofFloats(first).mean(2).toGrid();
          UnaryOperator<Pipeline<float[]>> asOpenCv =
              source -> source.threads(1).boundary(Boundary.MIRROR);
          return new Workload(
                  into(
                      steps.apply(
                          asOpenCv.apply(Pipeline.ofFloats(first)),
                          asOpenCv.apply(Pipeline.ofFloats(second)))))
              .within(1e-4)
              .python("cv2 " + name, first.data(), second.data());
        });
  }

  /** OpenCV divides each slope by 12, and sums their products over the window. */
  private static Pipeline<float[]> harris(Pipeline<float[]> picture) {
    double[] scaled = {0.25, 0.5, 0.25};
    Pipeline<float[]> y = picture.separable(SLOPE, scaled);
    Pipeline<float[]> x = picture.separable(scaled, SLOPE);
    Pipeline<float[]> xx = x.square().mean(3);
    Pipeline<float[]> yy = y.square().mean(3);
    return xx.times(yy).minus(x.times(y).mean(3).square()).minus(xx.plus(yy).square().times(0.04));
  }

  private static Pipeline<float[]> guided(Pipeline<float[]> guide, Pipeline<float[]> picture) {
    int window = 17;
    Pipeline<float[]> guideMean = guide.mean(window);
    Pipeline<float[]> mean = picture.mean(window);
    Pipeline<float[]> gain =
        guide
            .times(picture)
            .mean(window)
            .minus(guideMean.times(mean))
            .dividedBy(guide.square().mean(window).minus(guideMean.square()).plus(0.01));
    return gain.mean(window).times(guide).plus(mean.minus(gain.times(guideMean)).mean(window));
  }

  private static Workload hessian() {
    Pipeline<float[]> volume = Pipeline.ofFloats(noise(VOLUME)).threads(1);
    Supplier<Object> blur = into(volume.gaussian(1.6));
    return new Workload(into(Filters.hessianEigenvalues(volume, 1.6)))
        .unlike(
            "ten of our own blurs",
            () -> IntStream.range(0, 10).mapToObj(i -> blur.get()).toList().get(0));
  }

  private static Workload blocks() {
    int side = 4 * BLOCK;
    Grid<float[]> volume = noise(side, side, side);
    float[] out = new float[volume.size()];
    BlockReader<float[]> reader =
        (from, shape, into) -> {
          for (int row = 0; row < shape[0] * shape[1]; row++) {
            System.arraycopy(
                volume.data(), rowStart(from, shape, row, side), into, row * shape[2], shape[2]);
          }
        };
    BlockWriter<float[]> writer =
        (from, shape, values) -> {
          for (int row = 0; row < shape[0] * shape[1]; row++) {
            System.arraycopy(
                values, row * shape[2], out, rowStart(from, shape, row, side), shape[2]);
          }
        };
    Pipeline<float[]> blur =
        Pipeline.ofFloats(new long[] {side, side, side}, reader).threads(1).gaussian(1.6);
    return new Workload(
            () -> {
              blur.into(writer, BLOCK, BLOCK, BLOCK);
              return out;
            })
        .within(1e-6)
        .peer(
            "the same volume in an array",
            into(Pipeline.ofFloats(volume).threads(1).gaussian(1.6)));
  }

  private static int rowStart(long[] from, int[] shape, int row, int side) {
    return (int) (((from[0] + row / shape[1]) * side + from[1] + row % shape[1]) * side + from[2]);
  }

  private static Workload once() {
    Grid<float[]> picture = noise(256, 256);
    Grid<float[]> out = noise(256, 256);
    float[] bell = Kernels.toFloats(Kernels.gaussian(2));
    Plan<float[]> plan =
        Convolution.ofFloats()
            .mode(Mode.SAME)
            .boundary(Boundary.REFLECT)
            .threads(1)
            .separable(List.of(bell, bell), picture.shape());
    return new Workload(
            () -> {
              Pipeline.ofFloats(picture).threads(1).gaussian(2).into(View.of(out));
              return out;
            })
        .within(1e-6)
        .peer("the kept plan", SumProductRows.into(plan, picture.data()));
  }

  private static Row resize(Interpolation method, int[] size, boolean colour) {
    boolean area = method == Interpolation.AREA;
    return new Row(
        "pipeline-" + (area ? "area-" : "lanczos-") + size[1] + (colour ? "-bytes" : ""),
        (area ? "`AREA`" : "Lanczos")
            + " from 4000×3000 to "
            + size[1]
            + "×"
            + size[0]
            + (colour ? ", colour bytes" : ", floats"),
        area ? 1.5 : 4,
        () -> {
          String peer = area ? "cv2 resize" : "PIL resize";
          if (!colour) {
            Grid<float[]> photo = noise(PHOTO);
            return new Workload(into(Pipeline.ofFloats(photo).threads(1).resize(method, size)))
                .within(1e-3)
                .python(peer, photo.data(), PHOTO, size);
          }
          Grid<byte[]> photo = Grid.of(Data.bytes(PHOTO[0] * PHOTO[1] * 3), PHOTO[0], PHOTO[1], 3);
          Grid<byte[]> out = Grid.of(new byte[size[0] * size[1] * 3], size[0], size[1], 3);
          Pipeline<float[]> smaller =
              Pipeline.ofFloats(View.of(photo), SampleType.UNSIGNED_BYTE)
                  .threads(1)
                  .axes(0, 1)
                  .resize(method, size);
          // Pillow rounds and clips between its passes, and so differs by some levels.
          return new Workload(
                  () -> {
                    smaller.into(View.of(out), SampleType.UNSIGNED_BYTE);
                    return out;
                  })
              .within(0.04)
              .python(peer, photo.data(), photo.shape(), size);
        });
  }
}
