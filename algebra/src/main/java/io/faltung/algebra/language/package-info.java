/** Weighted languages: convolution over strings. */
package io.faltung.algebra.language;
