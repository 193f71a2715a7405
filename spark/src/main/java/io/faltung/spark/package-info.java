/** Filter jobs and long convolutions on Apache Spark. */
@org.jspecify.annotations.NullMarked
package io.faltung.spark;
