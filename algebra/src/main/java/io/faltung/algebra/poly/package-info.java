/** Dense and sparse polynomials, and Gröbner bases. */
package io.faltung.algebra.poly;
