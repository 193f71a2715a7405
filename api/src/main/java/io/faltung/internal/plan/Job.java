package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A convolution whose shapes, kernel and options are known. On each axis, output i takes the
 * samples u and taps v for which {@code u × upsample + v × dilation = i × stride + start}.
 *
 * @param <A> the array
 * @param domain the semiring
 * @param geometry the shapes of the signal and the kernel as they are stored, and which outputs are
 *     wanted
 * @param spacing how far apart taps and samples lie
 * @param form the taps
 * @param approach the method that the caller has forced, or AUTO
 * @param tolerance the absolute error that the caller allows in each output
 * @param best the cheapest candidate so far, which a later one must beat, and may fall back on
 */
public record Job<A>(
    Domain<A> domain,
    Geometry geometry,
    Spacing spacing,
    KernelForm<A> form,
    Approach approach,
    double tolerance,
    @Nullable Candidate<A> best) {

  /** Returns the job of a kernel that is written out, with no spacing and no tolerance. */
  public static <A> Job<A> of(Domain<A> domain, Geometry geometry, A kernel, Approach approach) {
    return new Job<>(
        domain,
        geometry,
        Spacing.none(geometry.rank()),
        new KernelForm.Written<>(kernel),
        approach,
        0,
        null);
  }

  /** Returns a job with these options, whose taps and samples are adjacent. */
  public Job<A> on(Geometry other, KernelForm<A> taps) {
    return new Job<>(domain, other, Spacing.none(other.rank()), taps, approach, tolerance, null);
  }

  /** The same, for a kernel that is written out. */
  public Job<A> on(Geometry other, A kernel) {
    return on(other, new KernelForm.Written<>(kernel));
  }

  /** Returns this job with its kernel in another form. */
  public Job<A> as(KernelForm<A> other) {
    return new Job<>(domain, geometry, spacing, other, approach, tolerance, best);
  }

  /** Returns this job with another spacing. */
  public Job<A> spaced(Spacing other) {
    return new Job<>(domain, geometry, other, form, approach, tolerance, best);
  }

  /** Returns this job with another tolerance. */
  public Job<A> within(double allowed) {
    return new Job<>(domain, geometry, spacing, form, approach, allowed, best);
  }

  /** Returns this job with a candidate to beat. */
  public Job<A> against(@Nullable Candidate<A> rival) {
    return new Job<>(domain, geometry, spacing, form, approach, tolerance, rival);
  }

  /** Returns this job for an algorithm that hands it on, and must not be asked again. */
  public Job<A> without(Algorithm<A> asker) {
    return new Job<>(
        domain.keeping(other -> other.getClass() != asker.getClass()),
        geometry,
        spacing,
        form,
        approach,
        tolerance,
        best);
  }

  /** Tells whether the kernel is written out, and the samples are adjacent. */
  public boolean isPlain() {
    return form instanceof KernelForm.Written && !spacing.upsamples();
  }

  /** Tells whether the kernel mixes channels, and the samples are adjacent. */
  public boolean isMix() {
    return form instanceof KernelForm.Channels && !spacing.upsamples();
  }

  /** Returns what is done to each sum, if this is a network's layer. */
  public @Nullable Epilogue<A> epilogue() {
    return form instanceof KernelForm.Channels<A> channels ? channels.epilogue() : null;
  }

  /** Returns the taps of a kernel that is written out. */
  public A kernel() {
    return ((KernelForm.Written<A>) form).taps();
  }

  /** Returns how the elements are held. */
  public Storage<A> storage() {
    return domain.storage();
  }

  /**
   * Returns the kernel reversed, so that tap t meets the sample t places into an output's window.
   */
  public A flipped() {
    return storage().reversed(kernel(), geometry.taps());
  }

  /** Tells whether an approach is allowed, and could win if it took this long. */
  public boolean wants(Approach kind, double atLeastNanos) {
    return (approach == Approach.AUTO || approach == kind)
        && (best == null || best.nanos() > atLeastNanos);
  }
}
