package io.faltung.bench;

import io.faltung.simd.Simd;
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
            UnevenRows.rows(),
            EngineRows.rows(),
            PipelineRows.rows(),
            ImagingRows.rows(),
            AudioRows.rows(),
            SemiringRows.rows(),
            IndexRows.rows(),
            AlgebraRows.rows(),
            ExactAlgebraRows.rows(),
            SpecialistRows.rows(),
            CliffRows.rows())
        .flatMap(List::stream)
        .toList();
  }

  /** Returns a target for 512-bit vectors; with narrower ones, it is to be level with the peer. */
  static double atThisWidth(double wideTarget) {
    return Simd.vectorBits() >= 512 ? wideTarget : 1;
  }

  static Row named(String id) {
    return all().stream()
        .filter(row -> row.id.equals(id))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no job named " + id));
  }
}
