package io.faltung;

import io.faltung.core.Grid;

/**
 * A distance transform together with the sample that each distance leads to.
 *
 * @param distances from each sample to the nearest zero, or +∞ if there is none
 * @param indices that zero's index in the picture's array, or −1; of several as near, any one
 */
public record Nearest(Grid<double[]> distances, Grid<int[]> indices) {}
