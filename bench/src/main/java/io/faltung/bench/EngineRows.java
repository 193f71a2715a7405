package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Plan;
import io.faltung.SampleType;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Banks, views, pyramids and dilation: floats, planned, on one thread. */
final class EngineRows {
  private static final Convolution<float[]> SAME =
      Convolution.ofFloats().threads(1).mode(Mode.SAME);
  private static final Convolution<float[]> MIRRORED = SAME.correlate().boundary(Boundary.MIRROR);
  private static final int SIDE = Data.SIDE;
  private static final float[] BINOMIAL = {1 / 16f, 4 / 16f, 6 / 16f, 4 / 16f, 1 / 16f};

  private EngineRows() {}

  static List<Row> rows() {
    return List.of(
        new Row("engine-bank", "32 kernels of 31² on 1024²", 4, () -> bank(false)),
        new Row("engine-bank-own", "the same", 1.4, () -> bank(true)),
        new Row(
            "engine-buffers",
            "2048² by 5², direct buffers in and out",
            0.7,
            () -> onViews(EngineRows::inBuffer)),
        new Row(
            "engine-region",
            "the same, regions of larger arrays",
            0.9,
            () -> onViews(EngineRows::inRegion)),
        pyramid("Down", false),
        pyramid("Down", true),
        pyramid("Up", false),
        pyramid("Up", true),
        new Row(
            "engine-dilation",
            "2048² by 5², dilated by 8",
            0.7,
            () -> {
              Grid<float[]> kernel = noise(5, 5);
              return new Workload(
                      SumProductRows.into(
                          MIRRORED.dilation(8, 8).plan(kernel, SIDE, SIDE), Data.picture()))
                  .unlike(
                      "the same taps, adjacent",
                      SumProductRows.into(MIRRORED.plan(kernel, SIDE, SIDE), Data.picture()));
            }));
  }

  private static Grid<float[]> noise(int... shape) {
    return Kernels.toFloats(
        Grid.of(Data.uniform(Arrays.stream(shape).reduce(1, (a, b) -> a * b), 0), shape));
  }

  private static Workload bank(boolean ownPeer) {
    float[] pixels = noise(1024, 1024).data();
    Grid<float[]> all = noise(32, 31, 31);
    List<Grid<float[]>> kernels =
        IntStream.range(0, 32).mapToObj(i -> View.of(all).slice(0, i).toGrid()).toList();
    Workload workload =
        new Workload(SumProductRows.into(MIRRORED.bank(kernels, 1024, 1024), pixels)).within(1e-5);
    if (!ownPeer) {
      return workload.python("cv2 filter2D loop", pixels, all);
    }
    return workload.peer(
        "a loop of our own plans",
        SumProductRows.lazy(
            () -> {
              List<Plan<float[]>> plans =
                  kernels.stream().map(kernel -> MIRRORED.plan(kernel, 1024, 1024)).toList();
              Grid<float[]> out = Grid.of(new float[32 << 20], 32, 1024, 1024);
              return () -> {
                for (int i = 0; i < plans.size(); i++) {
                  plans
                      .get(i)
                      .apply(View.of(Grid.of(pixels, 1024, 1024)), View.of(out).slice(0, i));
                }
                return out;
              };
            }));
  }

  private static Workload onViews(Function<float[], View<float[]>> place) {
    Plan<float[]> plan = MIRRORED.plan(noise(5, 5), SIDE, SIDE);
    View<float[]> in = place.apply(Data.picture());
    View<float[]> out = place.apply(new float[SIDE * SIDE]);
    return new Workload(
            () -> {
              plan.apply(in, out);
              return (Supplier<Object>) out::toGrid;
            })
        .within(1e-6)
        .peer("plain arrays", SumProductRows.into(plan, Data.picture()));
  }

  private static View<float[]> inBuffer(float[] pixels) {
    return View.of(
        ByteBuffer.allocateDirect(4 * pixels.length)
            .order(ByteOrder.nativeOrder())
            .asFloatBuffer()
            .put(pixels)
            .flip(),
        SIDE,
        SIDE);
  }

  private static View<float[]> inRegion(float[] pixels) {
    int larger = 3000;
    float[] all = new float[larger * larger];
    for (int row = 0; row < SIDE; row++) {
      System.arraycopy(pixels, row * SIDE, all, (row + 100) * larger + 200, SIDE);
    }
    return View.of(Grid.of(all, larger, larger))
        .region(new int[] {100, 200}, new int[] {SIDE, SIDE});
  }

  /**
   * OpenCV doubles with another rule at the far edges, which a picture whose last two rows and
   * columns are alike hides.
   */
  private static Row pyramid(String way, boolean bytes) {
    boolean down = way.equals("Down");
    String type = bytes ? "bytes" : "floats";
    return new Row(
        "engine-pyramid-" + way.toLowerCase(Locale.ROOT) + "-" + type,
        (down ? "halve" : "double") + " 2048² " + type + " by the 5² binomial kernel",
        1,
        () -> {
          byte[] noise = Data.bytes(SIDE * SIDE);
          byte[] stored = new byte[noise.length];
          for (int i = 0; i < stored.length; i++) {
            stored[i] = noise[Math.min(i / SIDE, SIDE - 2) * SIDE + Math.min(i % SIDE, SIDE - 2)];
          }
          float[] pixels = Kernels.toFloats(Data.doubles(stored));
          float[] taps =
              Kernels.toFloats(Signals.of(BINOMIAL.length, i -> BINOMIAL[i] * (down ? 1 : 2)));
          Plan<float[]> plan =
              (down
                      ? MIRRORED.stride(2, 2)
                      : MIRRORED
                          .upsample(2, 2)
                          .window(new int[] {2, 2}, new int[] {2 * SIDE, 2 * SIDE}))
                  .separable(List.of(taps, taps), SIDE, SIDE);
          return new Workload(
                  bytes
                      ? SumProductRows.into(plan.on(SampleType.UNSIGNED_BYTE), stored)
                      : SumProductRows.into(plan, pixels))
              .within(bytes ? 0.01 : 1e-6)
              .python("cv2 pyr" + way + (bytes ? " bytes" : ""), pixels);
        });
  }
}
