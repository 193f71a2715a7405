/** Spectra, and the check of the convolution theorem. */
package io.faltung.fft;
