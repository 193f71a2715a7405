/** What convolution means: semirings, grids, modes, boundaries, and the reference. */
package io.faltung.core;
