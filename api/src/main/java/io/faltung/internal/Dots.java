package io.faltung.internal;

import io.faltung.core.internal.Shapes;
import io.faltung.simd.internal.Providers;

/**
 * One dot product an output: for a few lags of a long correlation, and for kernels that are not
 * finite.
 */
record Dots<A>(Reals<A> type) implements Algorithm<A> {
  @Override
  public Candidate<A> consider(Job<A> job) {
    int lanes = Providers.chosen().sumProduct(job.storage()).lanes();
    double nanosATerm = 0.6 / lanes + 8.0 / Math.max(16, Shapes.width(job.geometry().kernel()));
    return Plain.offer(job, type::dots, nanosATerm, "a dot product for each output");
  }
}
