/** Computing again the outputs of an FFT that may be small beside its rounding. */
package io.faltung.fft.internal.repair;
