package io.faltung.internal.check;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.FactorJob;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.MixJob;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.SpacedJob;
import io.faltung.internal.plan.Spacing;
import io.faltung.internal.registry.Domains;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Forces each algorithm of each registered domain, whatever the planner would choose, and compares
 * it with the reference.
 *
 * @param <A> the array
 */
public final class PathChecks<A> {
  private static final String RIVAL = "a rival that is never run";

  private final Domain<A> domain;
  private final Probes<A> probes;
  private final Consumer<Outcome> report;
  private final Set<String> seen = new HashSet<>();

  /**
   * What became of one path.
   *
   * @param name the domain, the algorithm and its own description
   * @param error the greatest difference from the reference; +∞ if no job reached the algorithm
   * @param bound the most that rounding can account for
   */
  public record Outcome(String name, double error, double bound) {}

  private PathChecks(Domain<A> domain, Consumer<Outcome> report) {
    this.domain = domain;
    this.report = report;
    probes = new Probes<>(domain, new Random(1));
  }

  /** Checks every path of the registry. */
  public static void ofRegistry(Consumer<Outcome> report) {
    Domains.all().forEach(domain -> of(domain, report));
  }

  static <A> void of(Domain<A> domain, Consumer<Outcome> report) {
    PathChecks<A> checks = new PathChecks<>(domain, report);
    domain
        .algorithms()
        .forEach(
            algorithm ->
                checks.each(algorithm, (g, approach) -> checks.written(algorithm, g, approach)));
    domain
        .separable()
        .forEach(
            algorithm ->
                checks.each(algorithm, (g, approach) -> checks.factors(algorithm, g, approach)));
    domain
        .mixing()
        .forEach(
            algorithm ->
                checks.each(algorithm, (g, approach) -> checks.mixes(algorithm, g, approach)));
    domain
        .upsampling()
        .forEach(
            algorithm ->
                checks.each(algorithm, (g, approach) -> checks.upsamples(algorithm, g, approach)));
  }

  /** A job, and what an algorithm offered for it. */
  private record Trial<A>(SpacedJob<A> job, @Nullable Candidate<A> offer) {}

  /**
   * Runs the first job for which an algorithm gives each of its descriptions, and fails it if there
   * is none.
   */
  private void each(Object algorithm, BiFunction<Geometry, Approach, List<Trial<A>>> trials) {
    String name =
        domain.name() + ", " + algorithm.getClass().getSimpleName().replaceAll("\\$.*", "");
    boolean reached = false;
    for (Geometry g : Probes.geometries()) {
      for (Approach approach : List.of(Approach.AUTO, Approach.DIRECT, Approach.FFT)) {
        for (Trial<A> trial : trials.apply(g, approach)) {
          Candidate<A> offer =
              approach == Approach.FFT && !domain.transforms() ? null : trial.offer;
          if (offer != null && !offer.description().get().contains(RIVAL)) {
            reached = true;
            String path =
                name
                    + ": "
                    + offer
                        .description()
                        .get()
                        .replaceAll("[,;:]? (over|in|blocks of)? ?\\d.*|: .*", "");
            if (seen.add(path)) {
              report.accept(run(path, trial.job, offer));
            }
          }
        }
      }
    }
    if (!reached) {
      report.accept(new Outcome(name + ": no job reaches it", Double.POSITIVE_INFINITY, 0));
    }
  }

  private List<Trial<A>> written(Algorithm<A> algorithm, Geometry g, Approach approach) {
    // Some algorithms only improve on another, and so need one to beat.
    Candidate<A> rival =
        new Candidate<>(
            Approach.DIRECT, () -> RIVAL, Double.MAX_VALUE, () -> (signal, sink, threads) -> {});
    List<Trial<A>> trials = new ArrayList<>();
    for (A kernel : probes.kernels(g.kernel())) {
      Candidate<A> offer = algorithm.consider(new Job<>(g, kernel, domain, approach, null));
      trials.add(
          trial(
              g,
              Spacing.none(g.rank()),
              new KernelForm.Written<>(kernel),
              offer != null
                  ? offer
                  : algorithm.consider(new Job<>(g, kernel, domain, approach, rival))));
    }
    return trials;
  }

  private List<Trial<A>> factors(
      FactorJob.Algorithm<A> algorithm, Geometry all, Approach approach) {
    List<Trial<A>> trials = new ArrayList<>();
    for (int variant = 0;
        variant < 3 && all.rank() > 1 && (approach != Approach.FFT || domain.transforms());
        variant++) {
      Geometry g =
          variant == 2 ? all.every(Shapes.with(Shapes.ones(all.rank()), all.rank() - 1, 2)) : all;
      List<Factor<A>> factors = new ArrayList<>();
      for (int axis = 0; axis < g.rank(); axis++) {
        factors.add(
            new Factor<>(
                axis,
                variant == 1
                    ? probes.array(g.kernel()[axis], i -> 1)
                    : probes.noise(g.kernel()[axis])));
      }
      trials.add(
          trial(
              g,
              Spacing.none(g.rank()),
              new KernelForm.Factors<>(factors),
              algorithm.consider(
                  new FactorJob<>(domain, g, factors, approach, Double.POSITIVE_INFINITY))));
    }
    return trials;
  }

  private List<Trial<A>> mixes(MixJob.Algorithm<A> algorithm, Geometry pixels, Approach approach) {
    Geometry g = pixels.withChannels(18, 18);
    return IntStream.of(1, 3)
        .mapToObj(
            inputs -> {
              A weights = probes.noise(g.taps() * inputs * 18);
              return trial(
                  g,
                  Spacing.none(g.rank()),
                  new KernelForm.Channels<>(weights, inputs, 18, false),
                  algorithm.consider(
                      new MixJob<>(domain, g, weights, inputs, 18, false, approach)));
            })
        .toList();
  }

  private List<Trial<A>> upsamples(
      SpacedJob.Algorithm<A> algorithm, Geometry g, Approach approach) {
    int[] ones = Shapes.ones(g.rank());
    SpacedJob<A> job =
        new SpacedJob<>(
            domain,
            g,
            new Spacing(ones, Shapes.with(ones, g.rank() - 1, 3)),
            new KernelForm.Written<>(probes.noise(g.taps())),
            approach);
    return List.of(trial(g, job.spacing(), job.kernel(), algorithm.consider(job)));
  }

  private Trial<A> trial(
      Geometry g, Spacing spacing, KernelForm<A> kernel, @Nullable Candidate<A> offer) {
    return new Trial<>(new SpacedJob<>(domain, g, spacing, kernel, Approach.REFERENCE), offer);
  }

  private Outcome run(String name, SpacedJob<A> job, Candidate<A> offer) {
    A signal = probes.noise(Shapes.size(job.geometry().signal()));
    PreparedJob<A> reference = PreparedJob.of(job, 1);
    A expected = domain.storage().allocateLike(signal, job.geometry().outputs());
    A actual = domain.storage().allocateLike(signal, job.geometry().outputs());
    reference.convolve(signal, expected);
    new PreparedJob<>(
            domain.storage(),
            new Planner.Choice<>(offer.prepare().get(), offer.description()),
            reference.fill(),
            1)
        .convolve(signal, actual);
    if (!(expected instanceof double[] || expected instanceof float[])) {
      return new Outcome(
          name, Objects.deepEquals(actual, expected) ? 0 : Double.POSITIVE_INFINITY, 0);
    }
    double error = 0;
    double peak = 1;
    for (int i = 0; i < Array.getLength(expected); i++) {
      double wanted = Array.getDouble(expected, i);
      double got = Array.getDouble(actual, i);
      error = Math.max(error, got == wanted ? 0 : Math.abs(got - wanted));
      peak = Math.max(peak, Double.isFinite(wanted) ? Math.abs(wanted) : 0);
    }
    return new Outcome(
        name,
        error,
        domain.tropical() != null
            ? 0
            : 32 * peak * (expected instanceof float[] ? Math.ulp(1f) : Math.ulp(1.0)));
  }
}
