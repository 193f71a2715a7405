/** Convolution by transform, spectra, and the check of the convolution theorem. */
@org.jspecify.annotations.NullMarked
module io.faltung.fft {
  requires transitive io.faltung.core;
  requires io.faltung.simd;
  // The jar holds its own copy of JTransforms, which is no module, so that jlink can take it.
  requires static JLargeArrays;
  requires static JTransforms;
  requires jdk.unsupported;
  requires static org.jspecify;

  exports io.faltung.fft;
  exports io.faltung.fft.internal to
      io.faltung;
  exports io.faltung.fft.internal.transform to
      io.faltung;
  exports io.faltung.fft.internal.live to
      io.faltung;
}
