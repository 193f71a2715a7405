package io.faltung.internal.exact;

import io.faltung.FastPath;
import io.faltung.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundedIntegersTest extends FastPath {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SUM_PRODUCT ints | DIRECT | integer register | 9001 | 33
          SUM_PRODUCT longs | DIRECT | integer register | 70 90 | 5 5
          modulo 257 | DIRECT | integer register | 3001 | 20
          """)
  void agreesWithTheReference(String kind, Method method, String path, String n, String m) {
    reaches(path, kind, method, n, m);
  }
}
