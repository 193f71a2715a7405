/** The picture formats that are coded whole: PNG, JPEG, BMP, GIF and WebP. */
package io.faltung.batch.internal.image;
