package io.faltung.batch.internal.job;

import io.faltung.Kernels;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.NamedKernel;
import io.faltung.batch.internal.spec.ShapeSpec;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.StepFlag;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns kernels and shapes as a user gives them into steps, reading and checking their files. */
public final class StepReader implements StepFlag.Arguments {
  private final Inputs unaided;
  private final Inputs aided;
  private final Limits limits;
  private final boolean normalize;

  /** Creates a reader that says what it passes over in a file. */
  public StepReader(TableOptions table, Limits limits, boolean normalize, Consumer<String> warn) {
    unaided = new Inputs(TableOptions.NONE, limits, warn);
    aided = new Inputs(table, limits, warn);
    this.limits = limits;
    this.normalize = normalize;
  }

  @Override
  public KernelSpec kernel(String text) throws IOException {
    if (NamedKernel.parse(text) instanceof KernelSpec.Named named) {
      // What is wrong for any file is wrong usage, and is said before any work.
      if (!named.kind().isInHertz()) {
        for (double[] factor :
            named
                .at(
                    Math.max(
                        1,
                        named.kind().rank() == 0 ? named.arguments().length : named.kind().rank()),
                    0,
                    limits)
                .factors()) {
          taps(text, factor);
        }
      }
      return named;
    }
    KernelSpec.Response response = unaided.response(text);
    if (response == null) {
      return kernel(
          text, numbers(text, true), Numbers.inline(text) == null ? unaided.spacing(text) : null);
    }
    return new KernelSpec.Response(
        text,
        response.sampleRate(),
        Arrays.stream(response.channels()).map(taps -> taps(text, taps)).toArray(double[][]::new));
  }

  /** Returns the kernel of some numbers. */
  public KernelSpec kernel(String name, Numbers numbers, @Nullable Spacing spacing) {
    return new KernelSpec.Given(
        Numbers.of(numbers.shape(), taps(name, numbers.reals()), "f8"), spacing);
  }

  private double[] taps(String name, double[] taps) {
    limits.requireTaps(taps.length);
    if (taps.length == 0 || !Numbers.of(new int[0], taps, "f8").isFinite()) {
      throw new IllegalArgumentException(
          "the kernel "
              + name
              + (taps.length == 0 ? " is empty" : " has an empty cell, a NaN or an infinity"));
    }
    if (!normalize) {
      return taps;
    }
    // Taps that were printed with a few digits miss a sum of zero by about this share.
    double sum = Arrays.stream(taps).sum();
    if (sum != 0
        && Math.abs(sum) < 1e-3 * Arrays.stream(taps).map(Math::abs).sum()
        && Arrays.stream(taps).anyMatch(tap -> tap % 1 != 0)) {
      throw new IllegalArgumentException(
          "the taps of "
              + name
              + " sum to "
              + (float) sum
              + ", which is zero but for rounding; leave out --normalize");
    }
    return Kernels.normalize(taps);
  }

  @Override
  public ShapeSpec shape(String text) throws IOException {
    ShapeSpec named = ShapeSpec.named(text);
    return named != null ? named : shape(text, numbers(text, false));
  }

  /** Returns the shape of the numbers that are not zero. */
  public ShapeSpec shape(String name, Numbers mask) {
    limits.requireTaps(mask.reals().length);
    if (!mask.isFinite() || Arrays.stream(mask.reals()).allMatch(value -> value == 0)) {
      throw new IllegalArgumentException(
          "the mask " + name + " needs a number in every cell, and one that is not zero");
    }
    return new ShapeSpec(name, new double[0], mask);
  }

  /**
   * The table flags are meant for the data, so a kernel file gets them only if it cannot be read
   * without.
   */
  private Numbers readUnaided(String text, boolean asTaps) throws IOException {
    try {
      return asTaps ? unaided.readTaps(text) : unaided.read(text);
    } catch (IOException unclear) {
      return asTaps ? aided.readTaps(text) : aided.read(text);
    }
  }

  private Numbers numbers(String text, boolean asTaps) throws IOException {
    Numbers numbers;
    try {
      numbers = readUnaided(text, asTaps);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          e.getMessage()
              + "; nor is it "
              + (asTaps ? "a named kernel (see 'faltung kernels')" : "box:N, disk:R or cross:N"),
          e);
    }
    if (numbers.imaginaries() != null) {
      throw new IllegalArgumentException(
          text + " is complex; 'faltung convolve' takes complex kernels");
    }
    return numbers;
  }
}
