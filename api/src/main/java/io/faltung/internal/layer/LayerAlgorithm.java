package io.faltung.internal.layer;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.linear.Magnitudes;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.simd.internal.Providers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A way to do a mix on whole pixels, with the epilogue in its leaves.
 *
 * @param <A> doubles or floats
 */
interface LayerAlgorithm<A> extends Algorithm<A> {
  RealStorage<A> type();

  /**
   * Returns what this would cost, or null if it does not apply. A plain mix has a bias of zeros.
   */
  @Nullable Candidate<A> offer(Job<A> job, Mix<A> mix, Epilogue<A> epilogue);

  @Override
  default boolean takes(Job<A> job) {
    return job.isMix() && job.approach() != Approach.FFT;
  }

  @Override
  default boolean fusesEpilogue() {
    return true;
  }

  /** Zeros stand for absent samples, and pixels are written whole. */
  @Override
  default @Nullable Candidate<A> consider(Job<A> job) {
    Mix<A> mix = Mix.of(job);
    if (mix.planar()
        || 4.0
                * mix.geometry().taps()
                * mix.inputs()
                * (mix.outputs() + mix.groups() * (double) lanes())
            > Shapes.MAX_SIZE) {
      return null;
    }
    Candidate<A> offer =
        offer(
            job,
            mix,
            Objects.requireNonNullElseGet(
                job.epilogue(), () -> Epilogue.none(type(), mix.outputs())));
    return offer != null && Magnitudes.mayPad(type(), mix.geometry(), mix.weights()) ? offer : null;
  }

  default int lanes() {
    return Providers.lanes(type().bytes());
  }
}
