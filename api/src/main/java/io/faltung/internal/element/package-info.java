/** How an array type stands for the values of a semiring, and that type's scalar arithmetic. */
package io.faltung.internal.element;
