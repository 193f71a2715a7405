package io.faltung.internal.linear;

import io.faltung.FastPath;
import io.faltung.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverlapSaveTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SUM_PRODUCT doubles | FFT | overlap-save | 9001 | 130
          SUM_PRODUCT floats | FFT | overlap-save | 90 130 | 9 12
          SUM_PRODUCT doubles | FFT | overlap-save | 20 21 22 | 4 5 6
          SUM_PRODUCT floats | FFT | overlap-save | 90 130 3 | 9 12 1
          SUM_PRODUCT doubles | FFT | overlap-save | 700 3 | 650 1
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }
}
