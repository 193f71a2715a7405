package io.faltung.internal.check;

import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Factor;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.Spacing;
import io.faltung.internal.registry.Domains;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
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
  private final List<Job<A>> jobs = new ArrayList<>();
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
    for (Geometry g : Probes.geometries()) {
      addJobs(g, Approach.AUTO);
      addJobs(g, Approach.DIRECT);
      if (domain.transforms()) {
        addJobs(g, Approach.FFT);
      }
    }
  }

  /** Checks every path of the registry. */
  public static void ofRegistry(Consumer<Outcome> report) {
    Domains.all().forEach(domain -> of(domain, report));
  }

  static <A> void of(Domain<A> domain, Consumer<Outcome> report) {
    PathChecks<A> checks = new PathChecks<>(domain, report);
    domain.algorithms().forEach(checks::each);
  }

  /**
   * Runs the first job for which an algorithm gives each of its descriptions, and fails it if there
   * is none.
   */
  private void each(Algorithm<A> algorithm) {
    String name =
        domain.name() + ", " + algorithm.getClass().getSimpleName().replaceAll("\\$.*", "");
    boolean reached = false;
    for (Job<A> job : jobs) {
      Candidate<A> offer = algorithm.takes(job) ? offer(algorithm, job) : null;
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
          report.accept(run(path, job, offer));
        }
      }
    }
    if (!reached) {
      report.accept(new Outcome(name + ": no job reaches it", Double.POSITIVE_INFINITY, 0));
    }
  }

  /** Some algorithms only improve on another, and so need one to beat. */
  private @Nullable Candidate<A> offer(Algorithm<A> algorithm, Job<A> job) {
    Candidate<A> offer = algorithm.consider(job);
    Candidate<A> rival =
        new Candidate<>(
            Approach.DIRECT, () -> RIVAL, Double.MAX_VALUE, () -> (signal, sink, threads) -> {});
    return offer != null ? offer : algorithm.consider(job.against(rival));
  }

  /** Adds a job of each kind: written out, upsampled, as factors, and mixing channels. */
  private void addJobs(Geometry g, Approach approach) {
    probes.kernels(g.kernel()).forEach(kernel -> jobs.add(Job.of(domain, g, kernel, approach)));
    Job<A> noise = Job.of(domain, g, probes.noise(g.taps()), approach);
    int[] ones = Shapes.ones(g.rank());
    jobs.add(noise.spaced(new Spacing(ones, Shapes.with(ones, g.rank() - 1, 3))));
    if (g.rank() > 1) {
      jobs.add(noise.on(g, factors(g, probes::noise)));
      jobs.add(noise.on(g, factors(g, taps -> probes.array(taps, i -> 1))));
      jobs.add(noise.on(g.every(Shapes.with(ones, g.rank() - 1, 2)), factors(g, probes::noise)));
    }
    int channels = domain.reals() == null ? 3 : 18;
    for (int inputs : new int[] {1, 3}) {
      A weights = probes.noise(g.taps() * inputs * channels);
      jobs.add(
          noise.on(
              g.withChannels(channels, channels),
              new KernelForm.Channels<>(weights, inputs, channels, false)));
    }
    RealStorage<A> reals = domain.reals();
    if (reals != null && g.rank() == 2) {
      Geometry layer =
          Geometry.of(new int[] {9, 14}, new int[] {3, 3}, Mode.SAME, null, g.boundary())
              .withChannels(channels, channels);
      jobs.add(
          noise.on(
              layer,
              new KernelForm.Channels<>(
                  probes.noise(9 * channels * channels),
                  channels,
                  channels,
                  false,
                  new Epilogue<>(reals, probes.noise(channels), null))));
    }
  }

  private KernelForm<A> factors(Geometry g, IntFunction<A> taps) {
    return new KernelForm.Factors<>(
        IntStream.range(0, g.rank())
            .mapToObj(axis -> new Factor<>(axis, taps.apply(g.kernel()[axis])))
            .toList());
  }

  private Outcome run(String name, Job<A> job, Candidate<A> offer) {
    A signal = probes.noise(Shapes.size(job.geometry().signal()));
    PreparedJob<A> reference =
        PreparedJob.of(
            new Job<>(
                domain, job.geometry(), job.spacing(), job.form(), Approach.REFERENCE, 0, null),
            1);
    A expected = domain.storage().allocateLike(signal, job.geometry().outputs());
    A actual = domain.storage().allocateLike(signal, job.geometry().outputs());
    reference.convolve(signal, expected);
    new PreparedJob<>(
            domain.storage(),
            new Planner.Choice<>(offer.prepare().get(), offer.description()),
            reference.fill(),
            1,
            0)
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
