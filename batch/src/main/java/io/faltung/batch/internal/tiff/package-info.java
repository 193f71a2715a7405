/** TIFF and BigTIFF, a strip or a row of tiles at a time. */
package io.faltung.batch.internal.tiff;
