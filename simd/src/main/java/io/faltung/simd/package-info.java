/** Which kernels this JVM runs, and why. */
package io.faltung.simd;
