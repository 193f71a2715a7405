/** The files beside a picture in which GIS programs keep what its format cannot say. */
package io.faltung.batch.internal.sidecar;
