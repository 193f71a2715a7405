/** The values that a filter job's options take. */
@org.jspecify.annotations.NullMarked
package io.faltung.batch.types;
