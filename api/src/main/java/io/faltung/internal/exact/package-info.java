/** Algorithms for integers, residues and bits, whose results are never rounded. */
package io.faltung.internal.exact;
