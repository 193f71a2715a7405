/** Runs every registered algorithm against the reference, for {@code faltung check}. */
@org.jspecify.annotations.NullMarked
package io.faltung.internal.check;
