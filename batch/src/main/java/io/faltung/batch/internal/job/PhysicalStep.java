package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.steps.MorphologyStep;
import io.faltung.batch.internal.steps.Steps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A step whose sizes are lengths, as in {@code gaussian:4mm}. For each file they are turned into
 * samples, and the step is read as if a user had typed those.
 *
 * @param flag the step's flag
 * @param value what was typed after it
 * @param sample the same step at some size, which answers all that does not depend on the size
 */
public record PhysicalStep(String flag, String value, Step sample) implements Step {
  private static final Pattern SIZES =
      Pattern.compile("((?:[a-zA-Z]+:)?)((?:[\\d.]+\\p{L}*,)*[\\d.]+\\p{L}*)");
  private static final Pattern SIZE = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)(\\p{L}*)");

  /** A number, with its unit or that of the next number that has one; none for a plain number. */
  private record Size(double number, String unit) {}

  /** Tells whether a flag's value has a size with a known unit. */
  public static boolean hasUnit(String value) {
    // Inline taps can be too many for the pattern, and sizes never are.
    return value.length() < 200 && sizes(value).stream().anyMatch(size -> !size.unit.isEmpty());
  }

  private static List<Size> sizes(String value) {
    Matcher all = SIZES.matcher(value);
    String[] typed = all.matches() ? all.group(2).split(",", -1) : new String[0];
    Size[] sizes = new Size[typed.length];
    String unit = "";
    for (int i = typed.length - 1; i >= 0; i--) {
      Matcher size = SIZE.matcher(typed[i]);
      if (!size.matches()
          || (!size.group(2).isEmpty() && Double.isNaN(Spacing.size(size.group(2))))) {
        return List.of();
      }
      unit = size.group(2).isEmpty() ? unit : size.group(2);
      sizes[i] = new Size(Double.parseDouble(size.group(1)), unit);
    }
    return List.of(sizes);
  }

  /** Returns the step that a flag stands for. */
  public static Step of(StepFlag flag, String value, StepFlag.Arguments reader) throws IOException {
    String name = value.substring(0, value.indexOf(':') + 1);
    if (!(flag.name() + name)
        .matches("(?i)--gradient|.*(gaussian|fwhm|box|disk|ball|cross|dog|log|unsharp):")) {
      throw new IllegalArgumentException(
          "'"
              + value
              + "' has a unit of length, and "
              + flag.name()
              + " "
              + name
              + " takes no length");
    }
    String rising =
        IntStream.rangeClosed(1, sizes(value).size())
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(","));
    return new PhysicalStep(flag.name(), value, flag.parser().parse(name + rising, reader));
  }

  @Override
  public Effect effect() {
    return sample.effect();
  }

  @Override
  public boolean removesConstant() {
    return sample.removesConstant();
  }

  /** A disk is flat, and so is a shape with two sizes. */
  @Override
  public boolean wantsDepth() {
    return !value.regionMatches(true, 0, "disk:", 0, 5)
        && !(hasSizeForEachAxis() && sizes(value).size() == 2);
  }

  private boolean hasSizeForEachAxis() {
    return value.matches("(?i)(gaussian:|fwhm:|box:|)[^:]*") || sample instanceof MorphologyStep;
  }

  private static boolean isEven(double[] steps) {
    return Arrays.stream(steps).allMatch(step -> Math.abs(step / steps[0] - 1) < 1e-4);
  }

  private static double finest(double[] steps) {
    return Arrays.stream(steps).min().orElseThrow();
  }

  @Override
  public Prepared prepare(StepContext context) {
    String inSamples = inSamples(context.spacing());
    context.task().note(value + " is " + inSamples + " in samples");
    StepReader reader =
        new StepReader(
            TableOptions.NONE, context.task().settings().limits(), false, context.task()::warn);
    StepFlag named =
        Steps.FLAGS.stream().filter(step -> step.name().equals(flag)).findFirst().orElseThrow();
    try {
      Step step = named.parser().parse(inSamples, reader);
      double[] steps = context.spacing().steps();
      double[] stretch = Arrays.stream(steps).map(each -> finest(steps) / each).toArray();
      return (isEven(steps) ? step : step.stretched(stretch, context.task().settings().limits()))
          .prepare(context);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String inSamples(Spacing spacing) {
    List<Size> sizes = sizes(value);
    double[] steps = spacing.steps();
    if (steps.length == 0) {
      throw new IllegalArgumentException(
          value
              + " needs to know how far apart the samples lie, and the file does not say; give the size in samples");
    }
    if (sizes.stream()
        .anyMatch(
            size -> !size.unit.isEmpty() && Spacing.isAngle(size.unit) != spacing.angular())) {
      throw new IllegalArgumentException(
          "the file's spacing is "
              + (spacing.angular() ? "an angle" : "a length")
              + ", and "
              + value
              + " is not");
    }
    String name = value.substring(0, value.indexOf(':') + 1);

    boolean perAxis = hasSizeForEachAxis();
    boolean oneSize = isEven(steps) || !perAxis;
    if (perAxis && sizes.size() > 1 && sizes.size() != steps.length) {
      throw new IllegalArgumentException(
          value + " has " + sizes.size() + " sizes, and this data has " + steps.length + " axes");
    }
    boolean whole = name.matches("(?i)box:|cross:");
    return name
        + IntStream.range(0, oneSize ? sizes.size() : steps.length)
            .mapToObj(
                i -> {
                  Size size = sizes.get(i % sizes.size());
                  double samples =
                      size.unit.isEmpty()
                          ? size.number
                          : size.number
                              * Spacing.size(size.unit)
                              / (oneSize ? finest(steps) : steps[i]);
                  BigDecimal rounded =
                      BigDecimal.valueOf(whole ? Math.max(1, Math.rint(samples)) : samples)
                          .round(new MathContext(7));
                  return rounded.stripTrailingZeros().toPlainString();
                })
            .collect(Collectors.joining(","));
  }
}
