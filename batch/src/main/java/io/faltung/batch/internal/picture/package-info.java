/** What a raster says of its samples, and what that means for filtering and converting them. */
package io.faltung.batch.internal.picture;
