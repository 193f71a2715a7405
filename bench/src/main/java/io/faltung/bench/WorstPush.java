package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.LiveConvolution;
import io.faltung.simd.internal.Allocation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Times every push of a live convolution in new JVMs, from the first on and through a fade. Each
 * push counts with its least time over the runs, since a shared machine only ever adds time.
 */
final class WorstPush {
  private static final int RUNS = 3;

  private WorstPush() {}

  /**
   * Prints the bytes allocated, and then each push's nanoseconds, on noise, drum hits and fading
   * notes.
   */
  public static void main(String[] arguments) {
    int block = Integer.parseInt(arguments[0]);
    int count = AudioRows.PLAYED;
    double[] noise = Signals.normal(count);
    double[] notes = Signals.notes(count);
    float[] x =
        Kernels.toFloats(
            Signals.of(
                3 * count,
                i ->
                    i < count
                        ? noise[i]
                        : i < 2 * count
                            ? noise[i - count] * Math.exp(-(i % 24_000) / 200.0)
                            : notes[i - 2 * count] * Math.exp((2.0 * count - i) / 3000)));
    float[] k = Kernels.toFloats(Signals.response(AudioRows.TAPS));
    LiveConvolution<float[]> live = Convolution.ofFloats().live(k, block);
    LiveConvolution.Response<float[]> other = live.prepare(k);
    float[] piece = new float[block];
    long[] nanos = new long[x.length / block];
    long before = Allocation.soFar();
    for (int push = 0; push < nanos.length; push++) {
      System.arraycopy(x, push * block, piece, 0, block);
      if (push == 1000) {
        live.fadeTo(other, Signals.RATE / 10);
      }
      long start = System.nanoTime();
      live.push(piece, piece, block);
      nanos[push] = System.nanoTime() - start;
    }
    long allocated = Allocation.soFar() - before;
    System.out.println(
        allocated
            + " "
            + Arrays.stream(nanos).mapToObj(String::valueOf).collect(Collectors.joining(" ")));
  }

  static Result measure(String home, String jdk, int block) throws IOException {
    List<long[]> runs = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      runs.add(
          Arrays.stream(
                  Processes.output(Processes.java(home, WorstPush.class, String.valueOf(block)))
                      .split(" ", -1))
              .mapToLong(Long::parseLong)
              .toArray());
    }
    long worst =
        IntStream.range(1, runs.get(0).length)
            .mapToLong(push -> runs.stream().mapToLong(run -> run[push]).min().orElseThrow())
            .max()
            .orElseThrow();
    long allocated = runs.stream().mapToLong(run -> run[0]).max().orElseThrow();
    return new Result(
        "audio-worst-push",
        "the worst push of " + block + ", JDK " + jdk + "; " + allocated + " bytes allocated",
        1,
        worst / 1e6,
        Map.of("a quarter of its duration", 250.0 * block / Signals.RATE));
  }
}
