/** NumPy's arrays. */
package io.faltung.batch.internal.array;
