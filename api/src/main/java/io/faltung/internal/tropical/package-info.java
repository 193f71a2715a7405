/** Algorithms for min-plus, max-plus and max-min. */
package io.faltung.internal.tropical;
