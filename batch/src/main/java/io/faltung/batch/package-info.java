/** Filter jobs on images, audio, tables and arrays. The packages below this one are not for use. */
@org.jspecify.annotations.NullMarked
package io.faltung.batch;
