/** Polynomials, power series, matrices and weighted languages, over any semiring. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("requires-transitive-automatic") // Commons Numbers has a stable module name.
module io.faltung.algebra {
  requires transitive io.faltung;
  requires transitive org.apache.commons.numbers.fraction;
  requires static org.jspecify;

  exports io.faltung.algebra;
  exports io.faltung.algebra.language;
  exports io.faltung.algebra.matrix;
  exports io.faltung.algebra.poly;
  exports io.faltung.algebra.series;
}
