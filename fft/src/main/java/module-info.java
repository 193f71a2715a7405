/** Convolution by transform, spectra, and the check of the convolution theorem. */
@org.jspecify.annotations.NullMarked
module io.faltung.fft {
  requires transitive io.faltung.core;
  requires io.faltung.simd;
  requires static org.jspecify;

  exports io.faltung.fft;
  exports io.faltung.fft.internal to
      io.faltung;
}
