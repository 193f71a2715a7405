package io.faltung.bench;

import java.util.List;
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
    for (Row row : rows) {
      System.out.println(
          row.id() + " " + timer.jmh(row.id(), List.of(Workload.OURS), 0, 5).get(Workload.OURS));
    }
  }
}
