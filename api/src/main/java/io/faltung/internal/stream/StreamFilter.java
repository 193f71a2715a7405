package io.faltung.internal.stream;

import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;

/**
 * What a stream computes.
 *
 * @param <A> the array
 * @param domain the semiring
 * @param kernel the taps, which no one else changes
 * @param taps how many they are
 * @param dilation how far apart they lie
 * @param up how far apart the samples lie
 * @param stride how far apart the outputs lie
 * @param approach the method that the caller has forced, or AUTO
 * @param threads the most to use
 * @param tolerance the absolute error that the caller allows in each output
 */
public record StreamFilter<A>(
    Domain<A> domain,
    A kernel,
    int taps,
    int dilation,
    int up,
    int stride,
    Approach approach,
    int threads,
    double tolerance) {
  /** Returns the length that the taps cover. */
  int span() {
    return Shapes.length((taps - 1L) * dilation + 1);
  }

  /** Returns the outputs after which the same taps meet the samples again. */
  int period() {
    return up / (int) Shapes.gcd(up, stride);
  }

  /** Returns the samples that a period takes. */
  int advance() {
    return stride / (int) Shapes.gcd(up, stride);
  }

  /**
   * Returns how many outputs no later sample can change, and are part of the result however it
   * ends.
   */
  long settled(long samples) {
    return taps == 0 ? 0 : within(samples, Math.min(up, span()));
  }

  /** Returns how many outputs a signal has in all. */
  long outputs(long samples) {
    return taps == 0 ? 0 : within(samples, span());
  }

  /** Returns how many outputs some more samples settle. */
  public int due(long samples, int more) {
    return Shapes.length(settled(samples + more) - settled(samples));
  }

  /** Returns how many outputs are left when a signal ends. */
  public int tail(long samples) {
    return Shapes.length(outputs(samples) - settled(samples));
  }

  private long within(long samples, int beyondLast) {
    return samples == 0 ? 0 : ((samples - 1) * up + beyondLast + stride - 1) / stride;
  }
}
