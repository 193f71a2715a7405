/** Convolution in any semiring. Start at {@link io.faltung.Convolution}. */
@org.jspecify.annotations.NullMarked
module io.faltung {
  requires transitive io.faltung.core;
  requires transitive io.faltung.fft;
  requires transitive io.faltung.simd;
  requires static java.desktop;
  requires static org.jspecify;

  exports io.faltung;
  exports io.faltung.image;
  exports io.faltung.signal;
  exports io.faltung.internal.check to
      io.faltung.batch;
}
