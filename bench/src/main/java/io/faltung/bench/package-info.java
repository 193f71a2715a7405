/** JMH benchmarks, and the side-by-side table. */
@org.jspecify.annotations.NullMarked
package io.faltung.bench;
