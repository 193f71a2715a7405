package io.faltung.internal.plan;

/**
 * The taps of a separable kernel along one axis.
 *
 * @param <A> the array
 * @param axis the signal's axis
 * @param taps the taps
 */
public record Factor<A>(int axis, A taps) {}
