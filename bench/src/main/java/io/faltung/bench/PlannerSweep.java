package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * Compares AUTO with the best forced method over many sizes, and reports the size at which it does
 * worst.
 */
final class PlannerSweep {
  private PlannerSweep() {}

  static Result measure(int millis) {
    Simd.endColdStart();
    List<Result> results = new ArrayList<>();
    for (int round = 0; round < 2; round++) { // The first round warms up.
      results.clear();
      for (int n : new int[] {100, 1000, 10_007, 100_003, 1_000_003}) {
        for (int m : new int[] {3, 17, 45, 77, 129, 301, 999}) {
          if (m <= n) {
            results.add(
                compare(
                    Convolution.ofDoubles(),
                    Grid.of(Data.uniform(n, -1)),
                    Grid.of(Data.uniform(m, -1)),
                    millis / 30));
          }
        }
      }
      for (int n : new int[] {61, 333, 1001}) {
        for (int m : new int[] {3, 8, 13, 17, 23, 33}) {
          results.add(
              compare(
                  Convolution.ofFloats().mode(Mode.SAME),
                  Grid.of(Kernels.toFloats(Data.uniform(n * n, -1)), n, n),
                  Grid.of(Kernels.toFloats(Data.uniform(m * m, -1)), m, m),
                  millis / 30));
        }
      }
    }
    results.forEach(
        result ->
            System.err.println("  " + result.title() + " " + result.ours() + " " + result.peers()));
    Result worst = results.stream().min(Comparator.comparingDouble(Result::ratio)).orElseThrow();
    return new Result(
        "auto",
        "`AUTO`, the worst of " + results.size() + " sizes: " + worst.title(),
        0.8,
        worst.ours(),
        worst.peers());
  }

  private static <A> Result compare(
      Convolution<A> convolution, Grid<A> signal, Grid<A> kernel, int millis) {
    List<Method> methods = List.of(Method.AUTO, Method.DIRECT, Method.FFT);
    DoubleStream.Builder[] times = {
      DoubleStream.builder(), DoubleStream.builder(), DoubleStream.builder()
    };
    for (Method method : methods) { // A small job takes many calls to reach the JIT's thresholds.
      long warm = System.nanoTime() + 6_000_000L * millis;
      for (int call = 0; call < 1000 && System.nanoTime() < warm; call++) {
        Objects.requireNonNull(convolution.threads(1).method(method).apply(signal, kernel));
      }
    }
    // The methods take turns, so that noise falls on all alike.
    long end = System.nanoTime() + 3_000_000L * millis;
    for (int turn = 0; turn < 15 || System.nanoTime() < end; turn++) {
      Convolution<A> forced = convolution.threads(1).method(methods.get(turn % 3));
      Objects.requireNonNull(forced.apply(signal, kernel));
      long start = System.nanoTime();
      Objects.requireNonNull(forced.apply(signal, kernel));
      times[turn % 3].add((System.nanoTime() - start) / 1e6);
    }
    return new Result(
        "",
        Arrays.toString(signal.shape()) + " by " + Arrays.toString(kernel.shape()),
        0,
        Processes.median(times[0].build()),
        Map.of(
            "`DIRECT`",
            Processes.median(times[1].build()),
            "`FFT`",
            Processes.median(times[2].build())));
  }
}
