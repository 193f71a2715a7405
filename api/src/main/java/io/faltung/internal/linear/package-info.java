/** Algorithms for floating-point sums of products, real, complex or in logarithms. */
package io.faltung.internal.linear;
