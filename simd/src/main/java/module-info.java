/** Direct kernels on primitive arrays: Vector API, each with a scalar twin. */
@org.jspecify.annotations.NullMarked
module io.faltung.simd {
  requires transitive io.faltung.core;
  requires jdk.management;
  requires static org.jspecify;

  exports io.faltung.simd;
  exports io.faltung.simd.internal to
      io.faltung.fft,
      io.faltung,
      io.faltung.algebra;
}
