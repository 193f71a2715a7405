package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.Kernels;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Times some jobs in a JVM that lacks the vector module, beside the same in one that has it. */
final class WithoutVectors {
  private static final long PERIOD_NANOS = 700_000_000;

  private record Job(String title, double target, Supplier<Supplier<Object>> side) {}

  private WithoutVectors() {}

  private static List<Job> jobs() {
    Convolution<float[]> same =
        Convolution.ofFloats().mode(Mode.SAME).boundary(Boundary.MIRROR).threads(1);
    List<Job> jobs = new ArrayList<>();
    for (double sigma : new double[] {1, 3.5}) {
      float[] bell = Kernels.toFloats(Kernels.gaussian(sigma));
      jobs.add(
          new Job(
              "2048² floats by a Gaussian of σ = " + sigma,
              0.3,
              () ->
                  SumProductRows.into(
                      same.separable(List.of(bell, bell), Data.SIDE, Data.SIDE), Data.picture())));
    }
    jobs.add(
        new Job(
            "2048² floats by 5²",
            0.3,
            () ->
                SumProductRows.into(
                    same.plan(
                        Grid.of(Kernels.toFloats(Data.uniform(25, 0)), 5, 5), Data.SIDE, Data.SIDE),
                    Data.picture())));
    jobs.add(
        new Job(
            "2048² floats by 63², by FFT",
            0.2,
            () ->
                SumProductRows.into(
                    same.plan(
                        Grid.of(Kernels.toFloats(Data.uniform(63 * 63, 0)), 63, 63),
                        Data.SIDE,
                        Data.SIDE),
                    Data.picture())));
    for (int taps : new int[] {32, 4096}) {
      jobs.add(
          new Job(
              "2^20 doubles by " + taps + (taps > 32 ? " taps, by FFT" : " taps"),
              taps > 32 ? 0.2 : 0.3,
              () ->
                  SumProductRows.into(
                      Convolution.ofDoubles()
                          .threads(1)
                          .plan(Grid.of(Data.uniform(taps, -1)), 1 << 20),
                      Data.uniform(1 << 20, -1))));
    }
    return jobs;
  }

  static List<Result> measure(String home, String version) throws IOException {
    List<String> command = Processes.java(home, WithoutVectors.class);
    command.add(command.indexOf("-cp"), Timer.WARM);
    List<String> with = Processes.output(command).lines().toList();
    command.removeIf(word -> word.startsWith("--add-modules") || word.equals(Timer.WARM));
    List<String> without = Processes.output(command).lines().toList();
    List<Job> jobs = jobs();
    return IntStream.range(0, jobs.size())
        .mapToObj(
            i ->
                new Result(
                    "without-vectors",
                    "without the module, JDK " + version + ": " + jobs.get(i).title,
                    jobs.get(i).target,
                    Double.parseDouble(without.get(i)),
                    Map.of("with it", Double.valueOf(with.get(i)))))
        .toList();
  }

  /** Prints the milliseconds of each job. */
  public static void main(String[] arguments) {
    for (Job job : jobs()) {
      Supplier<Object> side = job.side.get();
      Warming.settle(side);
      System.out.println(Survey.millis(side, PERIOD_NANOS));
    }
  }
}
