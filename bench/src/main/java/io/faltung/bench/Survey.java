package io.faltung.bench;

import io.faltung.Method;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Times jobs that are drawn from a seed, each beside the fastest peer for that job, all in one warm
 * JVM. Both sides take the least time of many calls.
 */
record Survey(long seed, int jobs) {
  static final List<SurveyFamily> FAMILIES =
      Stream.of(SurveyFamily.all(), NetworkJobs.families(), EverydayJobs.families())
          .flatMap(List::stream)
          .toList();

  private static final long WARMING_NANOS = 60_000_000;
  private static final long TIMING_NANOS = 25_000_000;

  /** A short call is repeated for at least this long, since reading the clock takes time too. */
  private static final long SHORTEST_NANOS = 20_000;

  private static final double SLOWEST_AUTO = 1.3;

  /** Returns each family's mean and worst job, and the job on which AUTO does worst. */
  List<Result> measure(String only) throws IOException {
    List<Result> all = new ArrayList<>();
    for (String line : Processes.output(warmJvm(only)).lines().toList()) {
      String[] fields = line.split("\t", -1);
      all.add(
          new Result(
              fields[0],
              fields[1],
              0,
              Double.parseDouble(fields[2]),
              Map.of(fields[3], Double.valueOf(fields[4]))));
    }
    all.stream()
        .sorted(Comparator.comparingDouble(Result::ratio))
        .forEach(job -> System.err.printf("%.2f %s%n", job.ratio(), job));
    List<Result> rows = new ArrayList<>();
    for (SurveyFamily family : FAMILIES) {
      List<Result> own = all.stream().filter(job -> job.id().equals(family.id())).toList();
      if (own.size() == 1) {
        rows.add(worst(own, "", family.mean()));
      } else if (!own.isEmpty()) {
        rows.add(
            new Result(
                family.id(),
                family.title() + ": the geometric mean of " + own.size() + ", seed " + seed,
                family.mean(),
                mean(own, Result::ours),
                Map.of("each job's fastest", mean(own, Result::best))));
        rows.add(worst(own, "the worst: ", family.worst()));
      }
    }
    List<Result> forced = all.stream().filter(job -> job.id().equals("survey-auto")).toList();
    if (!forced.isEmpty()) {
      rows.add(
          worst(
              forced,
              "`AUTO` beside the best forced method, the worst of " + forced.size() + ": ",
              1 / SLOWEST_AUTO));
    }
    return rows;
  }

  private List<String> warmJvm(String only) {
    List<String> command =
        Processes.java(
            System.getProperty("java.home"),
            Survey.class,
            String.valueOf(seed),
            String.valueOf(jobs),
            only);
    command.addAll(command.indexOf("-cp"), List.of(Timer.WARM, Timer.WHOLE_HEAP));
    return command;
  }

  private static double mean(List<Result> jobs, ToDoubleFunction<Result> time) {
    return Math.exp(
        jobs.stream()
            .mapToDouble(job -> Math.log(time.applyAsDouble(job)))
            .average()
            .orElseThrow());
  }

  private static Result worst(List<Result> jobs, String title, double target) {
    Result worst = Collections.min(jobs, Comparator.comparingDouble(Result::ratio));
    return new Result(worst.id(), title + worst.title(), target, worst.ours(), worst.peers());
  }

  /**
   * Prints a line for each job: its family, its title, our time, and the fastest rival with its
   * time.
   */
  public static void main(String[] arguments) throws IOException {
    Survey survey = new Survey(Long.parseLong(arguments[0]), Integer.parseInt(arguments[1]));
    List<SurveyFamily> chosen =
        FAMILIES.stream().filter(family -> family.id().matches(arguments[2])).toList();
    // While its queue is long, the JIT does not profile. So a rare leaf gets hot in the second
    // pass.
    for (int pass = 0; pass < 2; pass++) {
      chosen.forEach(survey::warm);
    }
    for (SurveyFamily family : chosen) {
      List<SurveyPeer> peers = new ArrayList<>();
      try {
        for (String module : family.peers()) {
          peers.add(new SurveyPeer(module));
        }
        for (int index = 0; index < (family.isRandom() ? survey.jobs : 1); index++) {
          compare(family, survey.draw(family, index), peers);
        }
      } finally {
        peers.forEach(SurveyPeer::close);
      }
    }
  }

  private void warm(SurveyFamily family) {
    for (int index = 0; index < jobs; index++) {
      sides(draw(family, index))
          .forEach(
              (method, side) ->
                  millis(side, method == Method.AUTO ? WARMING_NANOS : WARMING_NANOS / 4));
    }
  }

  private SurveyJob draw(SurveyFamily family, int index) {
    return family
        .draw()
        .apply(
            new Random(
                new java.util.SplittableRandom(
                        seed * 1_000_003 + family.id().hashCode() + 7919L * index)
                    .nextLong()));
  }

  private static Map<Method, Supplier<Object>> sides(SurveyJob job) {
    Map<Method, Supplier<Object>> sides = new EnumMap<>(Method.class);
    for (Method method : List.of(Method.AUTO, Method.DIRECT, Method.FFT)) {
      Supplier<Object> side = job.ours().apply(method);
      if (side != null) {
        sides.put(method, side);
      }
    }
    return sides;
  }

  /**
   * Our side is timed before and after the peers, so that a busy neighbour seldom meets only one.
   */
  private static void compare(SurveyFamily family, SurveyJob job, List<SurveyPeer> peers)
      throws IOException {
    Map<Method, Supplier<Object>> sides = sides(job);
    Map<Method, Double> ours = new EnumMap<>(Method.class);
    sides.forEach((method, side) -> ours.put(method, millis(side, TIMING_NANOS)));
    String types =
        SurveyPeer.leave(job.inputs(), Objects.requireNonNull(sides.get(Method.AUTO)).get());
    Map<String, Double> theirs = new LinkedHashMap<>();
    for (SurveyPeer peer : peers) {
      theirs.putAll(peer.time(types, job.request()));
    }
    double least = Collections.min(ours.values());
    sides.forEach(
        (method, side) -> {
          if (method == Method.AUTO || ours.getOrDefault(method, 0.0) < 3 * least) {
            ours.merge(method, millis(side, TIMING_NANOS), Math::min);
          }
        });
    double auto = Objects.requireNonNull(ours.remove(Method.AUTO));
    print(family.id(), job, auto, theirs);
    if (!ours.isEmpty()) {
      print("survey-auto", job, auto, ours);
    }
  }

  private static void print(String id, SurveyJob job, double millis, Map<?, Double> rivals) {
    Map.Entry<?, Double> fastest = Collections.min(rivals.entrySet(), Map.Entry.comparingByValue());
    byte[] line =
        (String.join(
                    "\t",
                    id,
                    job.title(),
                    String.valueOf(millis),
                    String.valueOf(fastest.getKey()),
                    String.valueOf(fastest.getValue()))
                + "\n")
            .getBytes(StandardCharsets.UTF_8);
    System.out.write(line, 0, line.length);
  }

  /** Returns the least time of a call, of at least two, within a period. */
  static double millis(Supplier<Object> side, long period) {
    double least = Double.POSITIVE_INFINITY;
    long end = System.nanoTime() + period;
    for (int turn = 0, calls = 1; turn < 2 || System.nanoTime() < end; turn++) {
      long start = System.nanoTime();
      for (int call = 0; call < calls; call++) {
        Objects.requireNonNull(side.get());
      }
      long took = System.nanoTime() - start;
      least = Math.min(least, took / 1e6 / calls);
      calls *= took < SHORTEST_NANOS ? 2 : 1;
    }
    return least;
  }
}
