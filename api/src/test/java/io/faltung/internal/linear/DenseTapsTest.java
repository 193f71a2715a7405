package io.faltung.internal.linear;

import io.faltung.FastPath;
import io.faltung.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DenseTapsTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SUM_PRODUCT doubles | DIRECT | dense | 40001 | 43
          SUM_PRODUCT floats | DIRECT | dense | 9001 | 83
          SUM_PRODUCT floats | DIRECT | dense | 150 1100 | 3 3
          SUM_PRODUCT doubles | DIRECT | dense | 197 131 3 | 3 3 1
          SUM_PRODUCT floats | DIRECT | dense | 203 1024 | 9 1
          SUM_PRODUCT doubles | DIRECT | dense | 140 300 | 7 2
          SUM_PRODUCT floats | DIRECT | dense | 40 256 | 9 5
          SUM_PRODUCT doubles | DIRECT | dense | 50 60 3 | 3 3 1
          SUM_PRODUCT floats | DIRECT | dense | 9001 3 | 101 1
          SUM_PRODUCT doubles | DIRECT | dense | 9001 2 | 61 1
          SUM_PRODUCT floats | DIRECT | dense | 30 900 3 | 5 5 1
          SUM_PRODUCT floats | DIRECT | dense | 3000 16 | 1 5
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }
}
