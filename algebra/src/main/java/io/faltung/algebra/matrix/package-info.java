/** Matrices over any semiring, their closure, and what it solves. */
package io.faltung.algebra.matrix;
