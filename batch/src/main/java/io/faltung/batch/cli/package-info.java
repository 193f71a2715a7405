/** The command line. Its flags are kept from release to release; its classes are not for use. */
@org.jspecify.annotations.NullMarked
package io.faltung.batch.cli;
