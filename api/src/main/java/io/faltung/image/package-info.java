/** Deconvolution and matching of pictures of any rank, built on the public API alone. */
package io.faltung.image;
