/** The algorithms for kernels that mix channels, as the layers of a network do. */
package io.faltung.internal.layer;
