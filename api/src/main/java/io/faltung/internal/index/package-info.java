/** Convolution in which indices combine otherwise than by addition, and repeated convolution. */
package io.faltung.internal.index;
