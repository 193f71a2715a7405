/** Polynomials and series modulo a word, as arrays of residues with the constant first. */
package io.faltung.algebra.internal.modular;
