package io.faltung.algebra.matrix;

/**
 * An edge of a directed graph, whose nodes are counted from zero.
 *
 * @param from where it starts
 * @param to where it ends
 */
public record Edge(int from, int to) {}
