/** Semirings, grids, index geometry and the reference convolution. */
@org.jspecify.annotations.NullMarked
module io.faltung.core {
  requires jdk.unsupported;
  requires static org.jspecify;

  exports io.faltung.core;
  exports io.faltung.core.internal to
      io.faltung.simd,
      io.faltung.fft,
      io.faltung,
      io.faltung.algebra,
      io.faltung.batch;
}
