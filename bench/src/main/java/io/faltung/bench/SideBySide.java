package io.faltung.bench;

import io.faltung.simd.Simd;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs us and the peers side by side, checks that they agree, and writes the table. */
@Command(
    name = "bench/run",
    mixinStandardHelpOptions = true,
    description = "Runs Faltung beside its peers, and prints the table.")
final class SideBySide implements Callable<Integer> {
  /** In milliseconds. A longer job outlasts a busy neighbour, and so needs few repeats. */
  private static final double LONG_JOB = 100;

  @Option(names = "--quick", description = "Unless --only is given, runs the headline rows alone.")
  private boolean quick;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "The rows to run, by their short names.")
  private String only = "";

  @Option(
      names = "--jdk17",
      paramLabel = "HOME",
      description = "A JDK 17, to run our side on as well.")
  private @Nullable String jdk17;

  @Option(
      names = "--flint",
      paramLabel = "PREFIX",
      description = "Where a build of FLINT 3 is installed (default: the system's FLINT).")
  private @Nullable Path flint;

  @Option(
      names = "--publish",
      description = "Puts the tables and the charts into docs/performance.")
  private boolean publish;

  @Option(
      names = "--costs",
      description = "Measures the planner's costs instead, for each vector width.")
  private boolean costs;

  @Option(names = "--seed", description = "Draws the survey's jobs (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--jobs",
      description = "The survey's jobs in each family (default: ${DEFAULT-VALUE}).")
  private int jobs = 30;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new SideBySide()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    if (costs) {
      System.out.println(CostFit.table());
      return 0;
    }
    if (only.isEmpty()) {
      only = quick ? Report.HEADLINES : ".*";
    }
    if (flint != null) {
      Processes.ENVIRONMENT.put("FLINT_HOME", flint.toAbsolutePath().toString());
    }
    Timer timer = new Timer(80);
    List<Result> results = new ArrayList<>();
    List<String> failed = new ArrayList<>();
    for (Row row : Row.all()) {
      if (row.id().matches(only)) {
        try {
          results.add(measure(row, timer));
          System.err.println(results.get(results.size() - 1));
        } catch (IOException | IllegalStateException e) {
          // One missing peer should not cost the hour that the other rows take.
          failed.add(row.id());
          System.err.println(row.id() + " failed: " + e.getMessage());
        }
      }
    }
    if (Survey.FAMILIES.stream().anyMatch(family -> family.id().matches(only))) {
      results.addAll(new Survey(seed, jobs).measure(only));
    }
    if ("without-vectors".matches(only)) {
      results.addAll(
          WithoutVectors.measure(
              System.getProperty("java.home"), String.valueOf(Runtime.version().feature())));
      results.addAll(jdk17 == null ? List.of() : WithoutVectors.measure(jdk17, "17"));
    }
    for (int block : "audio-worst-push".matches(only) ? new int[] {64, 256} : new int[0]) {
      results.add(
          WorstPush.measure(
              System.getProperty("java.home"), String.valueOf(Runtime.version().feature()), block));
      if (jdk17 != null) {
        results.add(WorstPush.measure(jdk17, "17", block));
      }
    }
    if ("interrupts".matches(only)) {
      results.add(Interrupts.measure());
    }
    if ("first-call".matches(only)) {
      results.add(FirstCall.measure());
    }
    results.addAll(CommandRows.measure(only, 2, jdk17));
    // Each stage is long, so what is known is written after each.
    report(new Report(results, Map.of(), Map.of(), setting()));
    Map<String, Double> together = together(System.getProperty("java.home"), timer, results);
    Report report = report(new Report(results, together, Map.of(), setting()));
    if (jdk17 != null) {
      report = report(new Report(results, together, together(jdk17, timer, results), setting()));
    }
    System.out.println(report.table());
    List<String> cliffs =
        results.stream()
            .filter(r -> r.id().startsWith(CliffRows.PREFIX) && r.ratio() < r.target())
            .map(Result::title)
            .toList();
    cliffs.forEach(title -> System.err.println("too slow beside its easy form: " + title));
    failed.forEach(id -> System.err.println("not measured: " + id));
    return cliffs.isEmpty() && failed.isEmpty() ? 0 : 1;
  }

  private Report report(Report report) throws IOException {
    Files.writeString(Processes.WORK.resolveSibling("performance.md"), report.table());
    if (publish) {
      report.publish(Processes.ROOT.resolve("docs/performance"));
    }
    return report;
  }

  private Result measure(Row row, Timer timer) throws IOException {
    Workload workload = row.workload().get();
    long begun = System.nanoTime();
    double[] ours =
        Data.doubles(Objects.requireNonNull(workload.sides.remove(Workload.OURS)).get());
    boolean slow = isSlow(begun);
    if (workload.check != null) {
      Data.requireSame(
          row.id() + "'s check", ours, Data.doubles(workload.check), workload.tolerance);
    }
    List<String> sides = new ArrayList<>(List.of(Workload.OURS));

    for (Map.Entry<String, Supplier<Object>> side : workload.sides.entrySet()) {
      sides.add(side.getKey());
      long start = System.nanoTime();
      double[] theirs = Data.doubles(side.getValue());
      slow |= isSlow(start);
      if (workload.comparable) {
        Data.requireSame(row.id() + " by " + side.getKey(), ours, theirs, workload.tolerance);
      }
    }
    Map<String, Double> times = new LinkedHashMap<>();
    BiConsumer<String, Double> note = (side, time) -> times.merge(side, time, Math::min);
    for (boolean again = false; ; again = true) {
      timer.jmh(row.id(), sides, 1, slow ? 2 : 5).forEach(note);
      for (Workload.Script script : workload.scripts) {
        note.accept(script.name(), timer.script(script, ours, workload.tolerance));
      }
      Map<String, Double> peers = new LinkedHashMap<>(times);
      double time = Objects.requireNonNull(peers.remove(Workload.OURS));
      Result result = new Result(row.id(), row.title(), row.target(), time, peers);
      // A busy neighbour can outlast a round, so a close call, met or missed, is measured again on
      // every side.
      if (again || !result.isClose() || time > LONG_JOB) {
        return result;
      }
    }
  }

  /** Tells whether a first call, begun then, took ten times as long as a long job. */
  private static boolean isSlow(long begun) {
    return (System.nanoTime() - begun) / 1e6 > 10 * LONG_JOB;
  }

  /** Times our side of the short jobs in one JVM. The long ones are made of the same kernels. */
  private static Map<String, Double> together(String home, Timer timer, List<Result> results)
      throws IOException {
    String rows =
        results.stream()
            .filter(result -> result.ours() <= LONG_JOB)
            .map(result -> Pattern.quote(result.id()))
            .collect(Collectors.joining("|"));
    List<String> command =
        Processes.java(home, Together.class, String.valueOf(timer.millis()), rows);
    command.addAll(command.indexOf("-cp"), List.of(Timer.WARM, Timer.WHOLE_HEAP));
    return Processes.output(command)
        .lines()
        .map(line -> line.split(" ", -1))
        .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
  }

  private String setting() throws IOException {
    return String.format(
        Locale.ROOT,
        "%s, %s, %d cores, %d-bit vectors; JDK %s.",
        "Rings 2.5.8, BoofCV 1.1.7, JGraphT 1.5.3",
        Processes.output(List.of(Processes.ROOT.resolve("bench/peers/run").toString(), "describe")),
        Runtime.getRuntime().availableProcessors(),
        Simd.vectorBits(),
        System.getProperty("java.version"));
  }
}
