/** Lazy power series. */
package io.faltung.algebra.series;
