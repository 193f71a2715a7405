package io.faltung.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times sides under JMH, and peers in their own processes. Every figure is the mean of the best of
 * five periods, in milliseconds: a shared machine only ever adds time.
 *
 * @param millis the length of one iteration
 */
record Timer(int millis) {
  static final List<String> JVM_FLAGS =
      List.of("--add-modules=jdk.incubator.vector", "-Xms700m", "-Xmx3g", "-XX:+AlwaysPreTouch");

  /** Skips the plain loops of a cold start, which a program that runs for long has left behind. */
  static final String WARM = "-Dfaltung.vector=eager";

  /** For a JVM that runs many jobs, whose heap would else shrink and grow while one is timed. */
  static final String WHOLE_HEAP = "-Xms3g";

  private static final List<String> QUIET =
      Runtime.version().feature() < 24
          ? List.of()
          : List.of("--sun-misc-unsafe-memory-access=allow", "--enable-native-access=ALL-UNNAMED");

  /**
   * Times some sides of a row, which take turns.
   *
   * @param forks 1 for a new JVM, or 0 for this one
   */
  Map<String, Double> jmh(String row, List<String> sides, int forks, int periods) {
    Options options =
        new OptionsBuilder()
            .include(RowBenchmark.class.getName())
            .param("row", row)
            .param("sides", String.join("|", sides))
            .forks(forks)
            .jvmArgs(Stream.concat(JVM_FLAGS.stream(), QUIET.stream()).toArray(String[]::new))
            .jvmArgsAppend(WARM)
            .warmupIterations(sides.size())
            .warmupTime(TimeValue.milliseconds(millis))
            .measurementIterations(periods * sides.size())
            .measurementTime(TimeValue.milliseconds(millis / 2))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    Map<String, Double> least = new LinkedHashMap<>();
    try {
      int turn = 0;
      for (IterationResult period :
          new Runner(options).runSingle().getAggregatedResult().getIterationResults()) {
        least.merge(
            sides.get(turn++ % sides.size()), period.getPrimaryResult().getScore(), Math::min);
      }
    } catch (RunnerException e) {
      throw new IllegalStateException(row + " failed for " + sides, e);
    }
    return least;
  }

  /** Times a script, and compares its result with ours. */
  double script(Workload.Script script, double[] ours, double tolerance) throws IOException {
    Path folder = Files.createDirectories(Processes.WORK.resolve("exchange"));
    for (int i = 0; i < script.inputs().size(); i++) {
      double[] values = Data.doubles(script.inputs().get(i));
      ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.nativeOrder());
      bytes.asDoubleBuffer().put(values);
      Files.write(folder.resolve("in" + i), bytes.array());
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                Processes.ROOT.resolve("bench/peers/run").toString(),
                folder.toString(),
                String.valueOf(2.5 * millis / 1000)));
    command.addAll(script.command());
    double time = Double.parseDouble(Processes.output(command));
    if (script.rate() != 0) {
      return time * script.rate();
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("out"))).order(ByteOrder.nativeOrder());
    double[] theirs = new double[bytes.remaining() / 8];
    bytes.asDoubleBuffer().get(theirs);
    Data.requireSame(script.name(), ours, theirs, tolerance);
    return time;
  }
}
