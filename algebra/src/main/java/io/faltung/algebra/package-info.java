/** The monoid semiring, rationals, positional numbers, fair search, and expressions. */
package io.faltung.algebra;
