package io.faltung.bench;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One line of the side-by-side table.
 *
 * @param id a short name, for filters and JMH parameters
 * @param target the least ratio of our speed to the fastest peer's; 0 for none
 */
record Row(String id, String title, double target, Supplier<Workload> workload) {
  static List<Row> all() {
    return Stream.of(
            ColourRows.rows(),
            SumProductRows.rows(),
            SemiringRows.rows(),
            IndexRows.rows(),
            AlgebraRows.rows(),
            ExactAlgebraRows.rows(),
            TwinRows.rows())
        .flatMap(List::stream)
        .toList();
  }

  static Row named(String id) {
    return all().stream()
        .filter(row -> row.id.equals(id))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no job named " + id));
  }
}
