/** Samples a strip of rows at a time: reading, converting and writing them, on every core. */
package io.faltung.batch.internal.rows;
