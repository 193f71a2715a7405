package io.faltung.batch.internal.job;

import io.faltung.Kernels;
import io.faltung.batch.internal.audio.Recording;
import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.KernelSpec;
import io.faltung.batch.internal.steps.NamedKernel;
import io.faltung.batch.internal.steps.Settings;
import io.faltung.batch.internal.steps.ShapeSpec;
import io.faltung.batch.internal.steps.Step;
import io.faltung.core.Grid;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Turns the step flags into steps, in the order given, reading and checking their files. */
final class StepReader {
  private final Settings settings;
  private final Consumer<String> warn;

  StepReader(Settings settings, Consumer<String> warn) {
    this.settings = settings;
    this.warn = warn;
  }

  List<Step> read(ParseResult parsed) throws IOException {
    List<Step> steps = new ArrayList<>();
    Map<String, Iterator<String>> values = new HashMap<>();
    for (OptionSpec option : parsed.matchedOptions()) {
      String name = option.longestName();
      Iterator<String> next =
          values.computeIfAbsent(name, key -> option.originalStringValues().iterator());
      switch (name) {
        case "--kernel" -> steps.add(new Step.Convolve(kernel(next.next())));
        case "--dilate", "--erode" ->
            steps.add(new Step.Probe(shape(next.next()), name.equals("--erode")));
        case "--open", "--close" -> {
          ShapeSpec shape = shape(next.next());
          steps.add(new Step.Probe(shape, name.equals("--open")));
          steps.add(new Step.Probe(shape, name.equals("--close")));
        }
        case "--distance" -> steps.add(new Step.Distance());
        default -> {}
      }
    }
    if (steps.isEmpty()) {
      throw new IllegalArgumentException(
          "give at least one step, such as --kernel gaussian:2 or --dilate disk:3");
    }
    return List.copyOf(steps);
  }

  private KernelSpec kernel(String text) throws IOException {
    if (NamedKernel.parse(text) instanceof KernelSpec.Named named) {
      // What is wrong for any file is wrong usage, and is said before any work.
      if (!named.kind().isInHertz()) {
        for (Grid<double[]> kernel :
            named.at(
                new Chain.Context(Math.max(1, named.kind().rank()), 0, 1, false),
                0,
                settings.limits)) {
          taps(text, kernel.data());
        }
      }
      return named;
    }
    if (Format.of(text) == Format.WAV) {
      try {
        KernelSpec.Response response = Recording.response(Path.of(text), settings.limits);
        return new KernelSpec.Response(
            text,
            response.rate(),
            Arrays.stream(response.channels())
                .map(taps -> taps(text, taps))
                .toArray(double[][]::new));
      } catch (IOException e) {
        throw new IOException(text, e);
      }
    }
    Numbers numbers = numbers(text, "a named kernel (see 'faltung kernels')");
    return new KernelSpec.Given(Numbers.of(numbers.shape(), taps(text, numbers.reals()), "f8"));
  }

  private double[] taps(String name, double[] taps) {
    settings.limits.requireTaps(taps.length);
    if (taps.length == 0 || !Arrays.stream(taps).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "the kernel "
              + name
              + (taps.length == 0 ? " is empty" : " has an empty cell, a NaN or an infinity"));
    }
    return settings.normalize ? Kernels.normalize(taps) : taps;
  }

  private ShapeSpec shape(String text) throws IOException {
    ShapeSpec named = ShapeSpec.named(text);
    if (named != null) {
      return named;
    }
    Numbers mask = numbers(text, "box:N, disk:R or cross:N");
    settings.limits.requireTaps(mask.reals().length);
    if (!mask.isFinite() || Arrays.stream(mask.reals()).allMatch(value -> value == 0)) {
      throw new IllegalArgumentException(
          "the mask " + text + " needs a number in every cell, and one that is not zero");
    }
    return new ShapeSpec(text, 0, mask);
  }

  /**
   * The table flags are meant for the data, so a kernel file gets them only if it cannot be read
   * without.
   */
  private Numbers readUnaided(String text) throws IOException {
    try {
      return Inputs.read(text, new TableOptions(), settings.limits, warn);
    } catch (IOException unclear) {
      return Inputs.read(text, settings.table, settings.limits, warn);
    }
  }

  private Numbers numbers(String text, String names) throws IOException {
    Numbers numbers;
    try {
      numbers = readUnaided(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + "; nor is it " + names, e);
    }
    if (numbers.imaginaries() != null) {
      throw new IllegalArgumentException(
          text + " is complex; 'faltung convolve' takes complex kernels");
    }
    return numbers;
  }
}
