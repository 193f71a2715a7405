package io.faltung.internal.exact;

import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.core.Grid;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** Odd sums just past 2^53 are the first that doubles would round. */
  @ParameterizedTest
  @ValueSource(longs = {999, (1L << 53) / 15 - (1L << 31), (1L << 53) / 15 + 99, -(1L << 58)})
  void longsStayExactOnBothSidesOfWhatDoublesHold(long level) {
    Kind<long[]> kind = kind("SUM_PRODUCT longs", long[].class);
    reaches(
        "integer register",
        kind,
        kind.convolution().method(Method.DIRECT),
        Grid.of(random.longs(9001, level - 9, level + 9).toArray()),
        Grid.of(new long[] {1, 2, 3, 4, 5}));
  }
}
