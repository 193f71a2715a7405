package io.faltung.internal.linear;

import io.faltung.FastPath;
import io.faltung.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComplexPlanesTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          complex | FFT | two channels | 5001 | 100
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }
}
