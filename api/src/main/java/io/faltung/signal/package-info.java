/** Changes of sample rate, built on the public API alone. */
package io.faltung.signal;
