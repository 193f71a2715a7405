package io.faltung.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Times our side of many rows in one JVM, after all of them have run in it. Prints "row
 * milliseconds".
 */
final class Together {
  private Together() {}

  public static void main(String[] arguments) {
    Timer timer = new Timer(Integer.parseInt(arguments[0]));
    List<Row> rows = Row.all().stream().filter(row -> row.id().matches(arguments[1])).toList();
    for (Row row : rows) {
      Supplier<Object> ours = Objects.requireNonNull(row.workload().get().sides.get(Workload.OURS));
      for (long end = System.nanoTime() + 1_000_000L * timer.millis(); System.nanoTime() < end; ) {
        Objects.requireNonNull(ours.get());
      }
    }
    // The sweeps lie minutes apart, so that one busy neighbour seldom spoils both.
    Map<String, Double> least = new LinkedHashMap<>();
    for (int sweep = 0; sweep < 2; sweep++) {
      for (Row row : rows) {
        timer
            .jmh(row.id(), List.of(Workload.OURS), 0, 3)
            .forEach((side, millis) -> least.merge(row.id(), millis, Math::min));
      }
    }
    least.forEach((id, millis) -> System.out.println(id + " " + millis));
  }
}
