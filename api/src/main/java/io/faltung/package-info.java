/** The front door: {@link io.faltung.Convolution}, common kernels, and morphology. */
package io.faltung;
