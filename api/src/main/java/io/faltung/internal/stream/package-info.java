/** The ways to convolve a signal that arrives in pieces. */
package io.faltung.internal.stream;
