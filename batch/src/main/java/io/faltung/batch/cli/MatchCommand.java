package io.faltung.batch.cli;

import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.job.Colours;
import io.faltung.batch.internal.job.Inputs;
import io.faltung.core.Grid;
import io.faltung.image.Matching;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Finds the best places of a template in a picture, or the shift between two pictures.",
    footer = {
      "%nA place is printed as the template's first corner, from 0, slowest axis first, and its score.",
      "Two colour pictures are compared in colour, and a template's alpha is its mask."
    })
final class MatchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private final ReadingOptions reading = new ReadingOptions();

  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "A picture, an array, a table or inline numbers.")
  private String first = "";

  @Parameters(
      index = "1",
      paramLabel = "B",
      description = "The template, or the picture that has moved.")
  private String second = "";

  @Option(
      names = "--shift",
      description = "Print the shift on each axis that moves B onto A, and its score.")
  private boolean shift;

  @Option(names = "--top", paramLabel = "N", description = "At most this many places (default: 5).")
  private int top = 5;

  @Override
  public Integer call() throws IOException {
    if (top < 1) {
      throw new IllegalArgumentException("--top is at least 1, not " + top);
    }
    Inputs inputs = reading.inputs(spec.commandLine().getErr()::println);
    Colours a = inputs.colours(first);
    Colours b = inputs.colours(second);
    boolean inColour = a != null && b != null && a.bands() > 1 && b.bands() > 1;
    double[] mask = shift || b == null ? null : b.alpha();
    Grid<double[]> picture = a == null ? grid(inputs.read(first)) : a.opaque().grid(inColour);
    Grid<double[]> other =
        b == null ? grid(inputs.read(second)) : (mask == null ? b.opaque() : b).grid(inColour);
    if (!inColour) {
      Numbers one = Numbers.of(picture.shape(), picture.data(), "f8");
      Numbers two = Numbers.of(other.shape(), other.data(), "f8");
      int rank = one.isVector() && two.isVector() ? 1 : Math.max(picture.rank(), other.rank());
      picture = Grid.of(picture.data(), one.shapeAt(rank));
      other = Grid.of(other.data(), two.shapeAt(rank));
    }
    Matching<double[]> matching = inColour ? Matching.ofDoubles().channels() : Matching.ofDoubles();
    int[] window = Arrays.copyOf(other.shape(), other.rank() - (inColour ? 1 : 0));
    PrintWriter out = spec.commandLine().getOut();
    if (shift) {
      double[] found = matching.shift(picture, other);
      out.println(
          Arrays.stream(found)
                  .mapToObj(each -> Decimals.format(each + 0.0) + ",")
                  .collect(Collectors.joining())
              + String.format(Locale.ROOT, "%.4f", matching.score(picture, other, found)));
    } else if (printPlaces(
            mask == null
                ? matching.normalized(picture, other)
                : matching.normalized(picture, other, Grid.of(mask, window)),
            window,
            out)
        == 0) {
      throw new IOException("no place has a score above 0; a flat template matches nothing");
    }
    out.flush();
    return 0;
  }

  /**
   * Prints the highest peaks, leaving out each that lies within half a template of a higher one.
   */
  private int printPlaces(Grid<double[]> scores, int[] template, PrintWriter out) {
    double[] values = Arrays.stream(scores.data()).map(score -> score > 0 ? score : 0).toArray();
    int[] around = Arrays.stream(template).map(side -> side | 1).toArray();
    double[] highest =
        Morphology.ofDoubles()
            .dilate(Grid.of(values, scores.shape()), StructuringElement.box(around))
            .data();
    List<int[]> printed = new ArrayList<>();
    List<Integer> peaks =
        IntStream.range(0, values.length)
            .filter(i -> values[i] > 0 && values[i] == highest[i])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .toList();
    for (int i = 0; i < peaks.size() && printed.size() < top; i++) {
      int[] place = place(peaks.get(i), scores.shape());
      if (printed.stream()
          .allMatch(
              other ->
                  IntStream.range(0, place.length)
                      .anyMatch(axis -> Math.abs(place[axis] - other[axis]) > around[axis] / 2))) {
        printed.add(place);
        out.println(
            Arrays.stream(place).mapToObj(index -> index + ",").collect(Collectors.joining())
                + String.format(Locale.ROOT, "%.4f", values[peaks.get(i)]));
      }
    }
    return printed.size();
  }

  private static int[] place(int number, int[] shape) {
    int[] place = new int[shape.length];
    for (int axis = shape.length - 1, rest = number; axis >= 0; rest /= shape[axis--]) {
      place[axis] = rest % shape[axis];
    }
    return place;
  }

  private static Grid<double[]> grid(Numbers numbers) {
    if (numbers.imaginaries() != null) {
      throw new IllegalArgumentException("complex numbers cannot be matched");
    }
    return Grid.of(numbers.reals(), numbers.shapeAt(Math.max(1, numbers.shape().length)));
  }
}
