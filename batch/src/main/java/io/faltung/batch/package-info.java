/**
 * Filter jobs on images, audio, tables and arrays. Of the packages below this one, only {@code
 * types} is for use.
 */
@org.jspecify.annotations.NullMarked
package io.faltung.batch;
