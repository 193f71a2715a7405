package io.faltung;

/**
 * A tropical convolution together with the split that gave each optimum.
 *
 * @param <A> the array
 * @param values the convolution
 * @param splits for each output, the lowest index u for which {@code signal[u] ⊗ kernel[w − u]}
 *     equals it, where w is the output's index in the full result; −1 where the output is the
 *     semiring's zero
 */
public record Witnesses<A>(A values, int[] splits) {}
