package io.faltung.bench;

import io.faltung.Convolution;
import io.faltung.ConvolutionStream;
import io.faltung.Kernels;
import io.faltung.core.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Planned FFT jobs on uneven data, each beside the same job on even noise. */
final class UnevenRows {
  static final String PREFIX = "uneven-";

  private static final double THREE_TIMES = 1 / 3.0;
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
              Convolution<double[]> c = Convolution.ofDoubles().threads(1);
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
    return rows;
  }

  private static Supplier<Object> stream(double[] signal, double[] kernel) {
    return () -> {
      ConvolutionStream<double[]> stream = Convolution.ofDoubles().threads(1).stream(kernel);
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
