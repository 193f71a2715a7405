/** The discrete Fourier transform in natural order, behind {@link io.faltung.fft.Fft}. */
package io.faltung.fft.internal.dft;
