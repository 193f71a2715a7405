/**
 * The transforms that convolutions use, of reals and of residues, in whatever order of outputs is
 * quickest.
 */
package io.faltung.fft.internal.transform;
