package io.faltung.internal.stream;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.Spacing;
import java.util.Arrays;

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

  /**
   * Plans some outputs of so many frames.
   *
   * @param start the first output's index in their full result
   */
  public PreparedJob<A> plan(int frames, int channels, int start, int count) {
    // A single channel has no axis of its own.
    int rank = channels == 1 ? 1 : 2;
    Geometry geometry =
        new Geometry(
            Arrays.copyOf(new int[] {frames, channels}, rank),
            Arrays.copyOf(new int[] {taps, 1}, rank),
            Arrays.copyOf(new int[] {start}, rank),
            Arrays.copyOf(new int[] {stride, 1}, rank),
            Arrays.copyOf(new int[] {count, channels}, rank),
            Boundary.ZERO);
    Spacing spacing =
        new Spacing(
            Arrays.copyOf(new int[] {dilation, 1}, rank), Arrays.copyOf(new int[] {up, 1}, rank));
    return PreparedJob.of(
        Job.of(domain, geometry, kernel, approach).spaced(spacing).within(tolerance), threads);
  }

  /** Returns the filter of evenly spaced taps of this one, on adjacent samples and outputs. */
  StreamFilter<A> part(int first, int step, int count, double allowed) {
    A own = domain.storage().allocateLike(kernel, count);
    domain.storage().move(kernel, first, step, own, 0, count);
    return new StreamFilter<>(domain, own, count, 1, 1, 1, approach, threads, allowed);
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
