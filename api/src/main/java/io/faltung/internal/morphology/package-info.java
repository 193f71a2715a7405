/** Dilation, erosion and distances on each type of sample, built on the registered semirings. */
package io.faltung.internal.morphology;
