package io.faltung.internal.tropical;

import io.faltung.FastPath;
import io.faltung.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BestTapsFirstTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          MIN_PLUS doubles | DIRECT | skipping | 5001 | 300
          MAX_PLUS floats | DIRECT | skipping | 60 140 | 9 9
          MAX_MIN doubles | DIRECT | skipping | 5001 | 100
          MIN_PLUS ints | DIRECT | skipping | 5001 | 100
          MAX_PLUS longs | DIRECT | skipping | 5001 | 100
          MAX_MIN ints | DIRECT | skipping | 5001 | 100
          MIN_PLUS doubles | DIRECT | skipping | 900 3 | 700 1
          MAX_PLUS ints | DIRECT | skipping | 40 90 4 | 9 9 1
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }
}
