/** FITS images. */
package io.faltung.batch.internal.fits;
