package io.faltung.internal.plan;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job as a caller gives it. On each axis, output i takes the samples u and taps v for which
 * {@code u × upsample + v × dilation = i × stride + start}.
 *
 * @param <A> the array
 * @param domain the semiring
 * @param geometry the shapes of the signal and the kernel as they are stored, and which outputs are
 *     wanted
 * @param spacing how far apart taps and samples lie
 * @param kernel the taps
 * @param approach the method that the caller has forced, or AUTO
 */
public record SpacedJob<A>(
    Domain<A> domain, Geometry geometry, Spacing spacing, KernelForm<A> kernel, Approach approach) {

  /**
   * One way to upsample, with no dilation.
   *
   * @param <A> the array
   */
  public interface Algorithm<A> {
    /** Returns an offer, or null if this does not apply or one phase at a time would do better. */
    @Nullable Candidate<A> consider(SpacedJob<A> job);
  }

  /** Chooses an algorithm and prepares it. */
  public Planner.Choice<A> plan() {
    if (geometry.outputs() == 0 || Shapes.volume(geometry.kernel()) == 0) {
      return Planner.nothing(domain, geometry.outputs(), kernel.arrays().get(0));
    }
    if (approach == Approach.REFERENCE
        || (spacing.dilates() && geometry.clipped() && !zeroAbsorbsEveryTap())) {
      return new Planner.Choice<>(
          kernel.reference(domain, geometry, spacing), () -> "REFERENCE: the generic definition");
    }
    if (!spacing.dilates() && !spacing.upsamples()) {
      return kernel.plan(domain, geometry, approach);
    }
    for (Algorithm<A> algorithm :
        spacing.dilates() ? List.<Algorithm<A>>of() : domain.upsampling()) {
      Candidate<A> offer = algorithm.consider(this);
      if (offer != null) {
        return Planner.choose(offer);
      }
    }
    return Polyphase.plan(this);
  }

  /** Dilated jobs pad the signal, which only the definition can do without. */
  private boolean zeroAbsorbsEveryTap() {
    return kernel.arrays().stream().allMatch(new Boxed<>(domain.elements())::absorbs);
  }
}
