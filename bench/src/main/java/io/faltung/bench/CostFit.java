package io.faltung.bench;

import io.faltung.Kernels;
import io.faltung.core.Arithmetic;
import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.internal.exact.BoundedIntegers;
import io.faltung.internal.exact.ExactTransform;
import io.faltung.internal.linear.BoxSums;
import io.faltung.internal.linear.DenseTaps;
import io.faltung.internal.linear.DotProducts;
import io.faltung.internal.linear.MirroredTaps;
import io.faltung.internal.linear.OverlapSave;
import io.faltung.internal.linear.ScaledLogSum;
import io.faltung.internal.linear.Separable;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.registry.Domains;
import io.faltung.internal.stages.Passes;
import io.faltung.internal.tropical.BestTapsFirst;
import io.faltung.internal.tropical.FlatKernel;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Measures the planner's {@link Cost}s again. It times each algorithm alone on jobs of many shapes,
 * and then moves one figure at a time while that brings the estimates nearer to the times.
 */
final class CostFit {
  /**
   * How strongly a figure is held to the table, so that those which no job shows stay as they are.
   */
  private static final double INERTIA = 0.05;

  private static final List<String> SETTINGS =
      List.of(
          "-Dfaltung.vector=false",
          "-XX:MaxVectorSize=16",
          "-XX:MaxVectorSize=32",
          "-XX:MaxVectorSize=64");

  private record Probe(String name, DoubleSupplier estimate, double nanos) {
    double error() {
      return Math.log(estimate.getAsDouble() / nanos);
    }
  }

  private final List<Probe> probes = new ArrayList<>();

  private CostFit() {}

  /**
   * Returns the figures for every vector width, each from a JVM of its own, as the table has them.
   */
  static String table() throws IOException {
    Map<String, List<String>> figures = new LinkedHashMap<>();
    for (String setting : SETTINGS) {
      List<String> command = Processes.java(System.getProperty("java.home"), CostFit.class);
      command.addAll(1, List.of(Timer.WARM, setting));
      Processes.output(command)
          .lines()
          .map(line -> line.split(" ", -1))
          .forEach(
              words -> figures.computeIfAbsent(words[0], name -> new ArrayList<>()).add(words[1]));
    }
    return figures.entrySet().stream()
        .map(row -> row.getKey() + "(" + String.join(", ", row.getValue()) + ")")
        .collect(Collectors.joining("\n"));
  }

  public static void main(String[] arguments) {
    CostFit fit = new CostFit();
    fit.measure();
    double before = fit.misfit();
    fit.descend();
    for (Cost cost : Cost.values()) {
      System.out.printf(
          Locale.ROOT,
          "%s %s%n",
          cost,
          new BigDecimal(cost.nanos())
              .round(new MathContext(2))
              .stripTrailingZeros()
              .toPlainString());
    }
    int count = fit.probes.size();
    System.out.printf(
        Locale.ROOT,
        "typical-error-before %.2f%ntypical-error-after %.2f%n",
        Math.exp(Math.sqrt(before / count)),
        Math.exp(Math.sqrt(fit.misfit() / count)));
    fit.probes.forEach(
        probe -> System.err.printf(Locale.ROOT, "%.2f %s%n", Math.exp(probe.error()), probe.name));
  }

  private void measure() {
    int[][][] shapes = {
      {{4000}, {9}},
      {{4000}, {150}},
      {{1 << 19}, {8}},
      {{1 << 19}, {40}},
      {{1 << 17}, {300}},
      {{1 << 16}, {3000}},
      {{64, 64}, {5, 5}},
      {{64, 64}, {17, 17}},
      {{700, 900}, {3, 3}},
      {{700, 900}, {9, 9}},
      {{400, 500}, {23, 23}},
      {{500, 600, 3}, {7, 7, 1}},
      {{300, 300}, {61, 61}},
      {{20_000, 16}, {1, 5}},
      {{60, 70, 80}, {7, 7, 7}}
    };
    for (int[][] job : shapes) {
      Geometry g = Geometry.of(job[0], job[1], Mode.SAME, null, Boundary.REFLECT);
      double[] signal = Data.uniform(g.outputs(), -1);
      double[] noise = Data.uniform(g.taps(), 0);
      double[] flat = new double[g.taps()];
      Arrays.fill(flat, 0.5);
      double[] bell =
          Kernels.outer(
                  Arrays.stream(job[1])
                      .mapToObj(m -> Kernels.gaussian(m / 4.0, 0, m / 2))
                      .toArray(double[][]::new))
              .data();
      List<Class<?>> general = List.of(DenseTaps.class, DotProducts.class, OverlapSave.class);
      time(Domains.doubles(Arithmetic.SUM_PRODUCT), g, signal, noise, general);
      Domain<float[]> floats = Domains.floats(Arithmetic.SUM_PRODUCT);
      time(floats, g, Kernels.toFloats(signal), Kernels.toFloats(noise), general);
      time(floats, g, Kernels.toFloats(signal), Kernels.toFloats(flat), List.of(BoxSums.class));
      if (g.rowAxis() > 0) {
        time(
            floats,
            g,
            Kernels.toFloats(signal),
            Kernels.toFloats(bell),
            List.of(MirroredTaps.class, Separable.class));
      }
      time(Domains.doubles(Arithmetic.LOG_SUM), g, signal, noise, List.of(ScaledLogSum.class));
      time(Domains.doubles(Arithmetic.MIN_PLUS), g, signal, flat, List.of(FlatKernel.class));
      if (g.taps() < 64) {
        time(Domains.doubles(Arithmetic.MIN_PLUS), g, signal, noise, List.of(BestTapsFirst.class));
      }
      time(
          Domains.longs(Arithmetic.SUM_PRODUCT),
          g,
          wholes(signal),
          wholes(noise),
          List.of(BoundedIntegers.class, ExactTransform.class));
    }
  }

  private static long[] wholes(double[] values) {
    return Arrays.stream(values).mapToLong(value -> (long) (1000 * value)).toArray();
  }

  /** Times each algorithm that applies, with its preparation, as a plain call has it. */
  private <A> void time(Domain<A> all, Geometry g, A signal, A kernel, List<Class<?>> algorithms) {
    for (Class<?> algorithm : algorithms) {
      Domain<A> only =
          all.keeping(
              each ->
                  algorithm.isInstance(each)
                      || (algorithm == Separable.class
                          && (each instanceof Passes || each instanceof DenseTaps)));
      Algorithm<A> timed =
          only.algorithms().stream().filter(algorithm::isInstance).findFirst().orElseThrow();
      Supplier<@Nullable Candidate<A>> offer =
          () -> timed.consider(Job.of(only, g, kernel, Approach.AUTO));
      Candidate<A> first = offer.get();
      if (first == null || first.nanos() > 4e7) {
        continue;
      }
      A out = all.storage().allocate(g.outputs());
      Supplier<Object> job =
          () -> {
            PreparedJob.of(Job.of(only, g, kernel, Approach.AUTO), 1).convolve(signal, out);
            return out;
          };
      Warming.settle(job);
      double least = Double.POSITIVE_INFINITY;
      for (long end = System.nanoTime() + 200_000_000; System.nanoTime() < end; ) {
        long start = System.nanoTime();
        Objects.requireNonNull(job.get());
        least = Math.min(least, (double) (System.nanoTime() - start));
      }
      probes.add(
          new Probe(
              algorithm.getSimpleName()
                  + ", "
                  + all.name()
                  + ", "
                  + Arrays.toString(g.signal())
                  + " by "
                  + Arrays.toString(g.kernel()),
              () -> Objects.requireNonNull(offer.get()).nanos(),
              least));
    }
  }

  /** Large errors count less than their square, since a shared machine spoils a few times. */
  private double misfit() {
    return probes.stream()
        .mapToDouble(probe -> Math.log1p(4 * Math.pow(probe.error(), 2)) / 4)
        .sum();
  }

  private void descend() {
    Map<Cost, Double> table =
        Arrays.stream(Cost.values()).collect(Collectors.toMap(cost -> cost, Cost::nanos));
    DoubleSupplier total =
        () ->
            misfit()
                + INERTIA
                    * table.entrySet().stream()
                        .mapToDouble(
                            row -> Math.pow(Math.log(row.getKey().nanos() / row.getValue()), 2))
                        .sum();
    double least = total.getAsDouble();
    for (double step : new double[] {1.3, 1.3, 1.3, 1.3, 1.15, 1.15, 1.15, 1.05, 1.05}) {
      for (Cost cost : Cost.values()) {
        for (double factor : new double[] {step, 1 / step}) {
          double old = cost.nanos();
          cost.assume(old * factor);
          double tried = total.getAsDouble();
          cost.assume(tried < least ? old * factor : old);
          least = Math.min(least, tried);
        }
      }
    }
  }
}
