/** The flags of a filter job and their parser, which the command line and the Java API share. */
@org.jspecify.annotations.NullMarked
package io.faltung.batch.internal.flags;
