package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.ConvolutionStream;
import io.faltung.Kernels;
import io.faltung.core.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** Planned FFT jobs on uneven data, each beside the same job on even noise. */
final class UnevenRows {
  static final String PREFIX = "uneven-";

  private static final double THREE_TIMES = 1 / 3.0;
  private static final double TEN_TIMES = 0.1;
  private static final double HUNDRED_TIMES = 0.01;
  private static final Convolution<double[]> ONE_THREAD = Convolution.ofDoubles().threads(1);
  private static final int LONG = 1 << 20;
  private static final int TAPS = Signals.RATE;
  private static final int SIDE = 1024;

  private UnevenRows() {}

  /** A signal and a kernel. */
  private record Inputs(Grid<double[]> signal, Grid<double[]> kernel) {
    static Inputs of(double[] signal, double[] kernel) {
      return new Inputs(Grid.of(signal), Grid.of(kernel));
    }

    static Inputs twice(double[] law) {
      return of(law, law);
    }

    static Inputs picture(double[] pixels, Grid<double[]> kernel) {
      return new Inputs(Grid.of(pixels, SIDE, SIDE), kernel);
    }

    Inputs even() {
      return new Inputs(
          Grid.of(Data.uniform(signal.size(), -1), signal.shape()),
          Grid.of(Data.uniform(kernel.size(), 0), kernel.shape()));
    }

    Supplier<Object> planned(boolean floats, double tolerance) {
      return floats
          ? planned(
              Convolution.ofFloats().within(tolerance),
              Kernels.toFloats(signal),
              Kernels.toFloats(kernel))
          : planned(Convolution.ofDoubles().within(tolerance), signal, kernel);
    }

    private static <A> Supplier<Object> planned(
        Convolution<A> convolution, Grid<A> signal, Grid<A> kernel) {
      return SumProductRows.into(
          convolution.threads(1).plan(kernel, signal.shape()), signal.data());
    }
  }

  static List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    both(
        rows,
        "silence",
        "2^20 by a response of 48,000 taps: on and off",
        () -> Inputs.of(Signals.onAndOff(LONG), Signals.response(TAPS)));
    both(
        rows,
        "notes",
        "2^20 by that response: decaying notes",
        () -> Inputs.of(Signals.notes(LONG), Signals.response(TAPS)));
    both(
        rows,
        "fade",
        "2^20 by that response: a fade",
        () -> Inputs.of(Signals.fade(LONG), Signals.response(TAPS)));
    both(
        rows,
        "short",
        "2^20 by a response of 512 taps: decaying notes",
        () -> Inputs.of(Signals.notes(LONG), Signals.response(512)));
    both(
        rows,
        "gaussian",
        "a Gaussian to ±10σ by itself, 200,000",
        () -> Inputs.twice(Signals.gaussian(200_000, 10)));
    both(
        rows,
        "binomial",
        "a binomial law by itself, 200,000",
        () -> Inputs.twice(Signals.binomial(200_000, 0.3)));
    both(
        rows,
        "poisson",
        "a Poisson law of mean 20,000 by itself",
        () -> Inputs.twice(Signals.poisson(20_000)));
    both(
        rows,
        "stars",
        "1024² by a 31² PSF: 0.1% stars on a dark sky",
        () ->
            Inputs.picture(
                Signals.stars(SIDE * SIDE, 1e-3, 0.01), Grid.of(Signals.psf(31), 31, 31)));
    both(
        rows,
        "points",
        "1024² by a 63² PSF: 0.1% stars on zeros",
        () ->
            Inputs.picture(Signals.stars(SIDE * SIDE, 1e-3, 0), Grid.of(Signals.psf(63), 63, 63)));
    both(
        rows,
        "mask",
        "1024² by a disk of radius 20: a mask",
        () -> Inputs.picture(Signals.mask(SIDE), Kernels.disk(20)));
    both(
        rows,
        "blob",
        "1024² by a 63² PSF: a Gaussian to ±10σ",
        () ->
            Inputs.picture(
                Kernels.outer(Signals.gaussian(SIDE, 10), Signals.gaussian(SIDE, 10)).data(),
                Grid.of(Signals.psf(63), 63, 63)));
    rows.add(
        row(
            "stereo",
            "2^19 × 2 by that response: decaying notes, doubles",
            THREE_TIMES,
            false,
            0,
            () -> {
              double[] notes = Signals.notes(LONG / 2 + 9000);
              return new Inputs(
                  Grid.of(Signals.of(LONG, i -> notes[i / 2 + i % 2 * 9000]), LONG / 2, 2),
                  Grid.of(Signals.response(TAPS), TAPS, 1));
            }));
    rows.add(
        row(
            "notes-10",
            "10 × 2^20 by that response: decaying notes, doubles",
            THREE_TIMES,
            false,
            0,
            () -> Inputs.of(Signals.notes(10 * LONG), Signals.response(TAPS))));
    rows.add(
        row(
            "gaussian-10",
            "a Gaussian to ±10σ by itself, 2,000,000, doubles",
            THREE_TIMES,
            false,
            0,
            () -> Inputs.twice(Signals.gaussian(2_000_000, 10))));
    rows.add(
        row(
            "normal",
            "2^20 by 2^20 normal deviates, doubles",
            0.8,
            false,
            0,
            () -> Inputs.twice(Signals.normal(LONG))));
    rows.add(
        row(
            "within",
            "the decaying notes, `within(1e-9)`, doubles",
            0.8,
            false,
            1e-9,
            () -> Inputs.of(Signals.notes(LONG), Signals.response(TAPS))));
    rows.add(
        new Row(
            PREFIX + "power",
            "a die to the power 100,000",
            THREE_TIMES,
            () -> {
              Convolution<double[]> c = ONE_THREAD;
              double[] half = Data.uniform(250_001, 0);
              return new Workload(() -> c.power(Kernels.box(6), 100_000))
                  .unlike(
                      "its last squaring on noise, twice",
                      () -> c.apply(half, Arrays.copyOf(c.apply(half, half), half.length)));
            }));
    rows.add(
        new Row(
            PREFIX + "stream",
            "a stream of the decaying notes, 1,024 at a time",
            THREE_TIMES,
            () ->
                new Workload(stream(Signals.notes(LONG / 2), Signals.response(TAPS)))
                    .unlike(
                        "even noise", stream(Data.uniform(LONG / 2, -1), Data.uniform(TAPS, 0)))));
    addGuaranteed(rows, "", "", 1);
    addGuaranteed(rows, "-10", "ten times the size: ", 10);
    return rows;
  }

  /** Adds the rows on heavy tails, on patterns of zeros, and on the worst data that we know. */
  private static void addGuaranteed(List<Row> rows, String suffix, String prefix, int times) {
    int n = times << 17;
    int side = (int) Math.round(Math.sqrt(times));
    IntToDoubleFunction pareto = i -> Math.pow(1 + i / 20.0, -3.5);
    IntToDoubleFunction lognormal =
        i -> Math.exp(-Math.pow(Math.log((i + 1) / 20.0), 2) / 2) / (i + 1);
    IntToDoubleFunction weibull = i -> Math.exp(-66 * Math.sqrt((double) i / n));
    IntToDoubleFunction student = i -> Math.pow(1 + Math.pow((i - n / 2.0) / 20, 2), -2.5);
    IntToDoubleFunction sawtooth = i -> Math.pow(10, 15 - 60.0 * (i % 64) / 63);
    record Case(String id, String title, double target, Supplier<Inputs> inputs) {}
    List<Case> cases =
        List.of(
            new Case("pareto", "a Pareto law by itself, 2^17", TEN_TIMES, square(n, pareto)),
            new Case("lognormal", "a lognormal law, likewise", TEN_TIMES, square(n, lognormal)),
            new Case("weibull", "a Weibull law, likewise", TEN_TIMES, square(n, weibull)),
            new Case("student", "Student's law, likewise", TEN_TIMES, square(n, student)),
            new Case(
                "one-tail",
                "a Pareto law by a Gaussian to ±10σ, 2^17",
                TEN_TIMES,
                () -> Inputs.of(Signals.of(n, pareto), Signals.gaussian(n, 10))),
            new Case(
                "comb",
                "10⁶ by 10⁵ signed values, every other one zero",
                TEN_TIMES,
                () -> Inputs.of(comb(times * 1_000_000), comb(times * 100_000))),
            new Case(
                "checkerboard",
                "a signed 601² checkerboard by 81²",
                TEN_TIMES,
                () -> new Inputs(board(601 * side), board(81 * side))),
            new Case(
                "moffat",
                "a 400² Moffat profile by itself",
                TEN_TIMES,
                () -> new Inputs(moffat(400 * side), moffat(400 * side))),
            new Case(
                "sawtooth",
                "2^17 by 2^17, each falling by 10⁶⁰ in every 64",
                HUNDRED_TIMES,
                square(n, sawtooth)));
    for (Case each : cases) {
      String id = each.id + suffix;
      rows.add(row(id, prefix + each.title + ", doubles", each.target, false, 0, each.inputs));
      if (times == 1) {
        rows.add(row(id + "-floats", "the same in floats", each.target, true, 0, each.inputs));
      }
    }
    rows.add(
        heavy(
            "pareto-power" + suffix,
            prefix + "a Pareto law of 2^14 to the power 16",
            Signals.of(n / 8, pareto),
            law -> () -> ONE_THREAD.power(law, 16)));
    rows.add(
        heavy(
            "pareto-product" + suffix,
            prefix + "the product of five such laws of 2^15",
            Signals.of(n / 4, pareto),
            law -> () -> ONE_THREAD.product(Collections.nCopies(5, law))));
    rows.add(
        heavy(
            "pareto-stream" + suffix,
            prefix + "a stream of a Pareto law of 2^17 by itself, 1,024 at a time",
            Signals.of(n, pareto),
            law -> stream(law, law)));
  }

  /** Returns a row that times a job on a law, beside the same job on even noise. */
  private static Row heavy(
      String id, String title, double[] law, Function<double[], Supplier<Object>> job) {
    return new Row(
        PREFIX + id,
        title,
        TEN_TIMES,
        () ->
            new Workload(job.apply(law))
                .unlike("even noise", job.apply(Data.uniform(law.length, 0))));
  }

  private static Supplier<Inputs> square(int length, IntToDoubleFunction law) {
    return () -> Inputs.twice(Signals.of(length, law));
  }

  private static double[] comb(int length) {
    double[] noise = Signals.normal(length);
    return Signals.of(length, i -> i % 2 * noise[i]);
  }

  /** With an odd side, every other value makes a checkerboard. */
  private static Grid<double[]> board(int side) {
    return Grid.of(comb(side * side), side, side);
  }

  private static Grid<double[]> moffat(int side) {
    IntToDoubleFunction radius =
        i -> Math.hypot(i % side - side / 2.0, (i - i % side) / (double) side - side / 2.0);
    return Grid.of(
        Signals.of(side * side, i -> Math.pow(1 + Math.pow(radius.applyAsDouble(i) / 2, 2), -2.5)),
        side,
        side);
  }

  private static Supplier<Object> stream(double[] signal, double[] kernel) {
    return () -> {
      ConvolutionStream<double[]> stream = ONE_THREAD.stream(kernel);
      return Signals.of(
          signal.length / 1024,
          i -> stream.push(Arrays.copyOfRange(signal, 1024 * i, 1024 * (i + 1)))[0]);
    };
  }

  private static void both(List<Row> rows, String id, String title, Supplier<Inputs> inputs) {
    rows.add(row(id, title + ", doubles", THREE_TIMES, false, 0, inputs));
    rows.add(row(id + "-floats", "the same in floats", THREE_TIMES, true, 0, inputs));
  }

  private static Row row(
      String id,
      String title,
      double target,
      boolean floats,
      double tolerance,
      Supplier<Inputs> make) {
    return new Row(
        PREFIX + id,
        title,
        target,
        () -> {
          Inputs inputs = make.get();
          return new Workload(inputs.planned(floats, tolerance))
              .unlike("even noise", SumProductRows.lazy(() -> inputs.even().planned(floats, 0)));
        });
  }
}
