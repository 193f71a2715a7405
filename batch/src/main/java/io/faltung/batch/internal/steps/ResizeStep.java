package io.faltung.batch.internal.steps;

import io.faltung.Interpolation;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.core.Grid;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A change of size, by {@link Pipeline#resize}.
 *
 * @param share of the old length, on every axis; 0 if lengths are given instead
 * @param lengths the width, the height and perhaps the depth; 0 for one that keeps the proportions
 * @param method how the samples are weighed
 */
public record ResizeStep(double share, List<Integer> lengths, Interpolation method)
    implements Step {
  /** The command line's flag for this step. */
  public static final StepFlag FLAG =
      new StepFlag(
          "--resize",
          "SIZE[,METHOD]",
          "Resize to WIDTHxHEIGHT, WIDTHx, xHEIGHT, WIDTHxHEIGHTxDEPTH or a percentage; by lanczos (default), cubic, linear, area or nearest.",
          (value, arguments) -> parse(value));

  private static final Pattern LENGTHS = Pattern.compile("(\\d{0,9})x(\\d{0,9})(?:x(\\d{1,9}))?");

  /** No method's overshoot takes a value past this many times the largest, on one axis. */
  private static final double GAIN = 1.6;

  /** Lanczos's kernel reaches this many outputs, or samples if there are more outputs, each way. */
  private static final int RADIUS = 3;

  /** The most samples that one row of outputs may read, if all axes are resized together. */
  private static final int MOST_UNDER_A_ROW = 1 << 21;

  private static ResizeStep parse(String value) {
    String text = value.toLowerCase(Locale.ROOT).replaceAll("\\s", "").replace('×', 'x');
    // The method follows the last comma, since a percentage may have a decimal one.
    int comma = text.matches(".*,\\p{L}\\w*") ? text.lastIndexOf(',') : text.length();
    String size = text.substring(0, comma);
    Interpolation method =
        comma == text.length() ? Interpolation.LANCZOS3 : method(text.substring(comma + 1));
    if (size.matches("\\d{1,9}([.,]\\d+)?%")) {
      double percent = Double.parseDouble(size.replace(',', '.').replace("%", ""));
      if (percent > 0) {
        return new ResizeStep(percent / 100, List.of(), method);
      }
    }
    Matcher parts = LENGTHS.matcher(size);
    if (!parts.matches()
        || size.equals("x")
        || size.matches("(.*x)?0+(x.*)?")
        || (parts.group(3) != null && size.matches("x.*|.*xx.*"))) {
      throw new IllegalArgumentException(
          "--resize needs a size above zero, as in 1024x768, 1024x, x768 or 50%, not '"
              + value
              + "'");
    }
    return new ResizeStep(
        0,
        Arrays.stream(size.split("x", -1))
            .map(length -> length.isEmpty() ? 0 : Integer.parseInt(length))
            .toList(),
        method);
  }

  private static Interpolation method(String name) {
    return switch (name) {
      case "lanczos", "lanczos3" -> Interpolation.LANCZOS3;
      case "cubic", "bicubic" -> Interpolation.CUBIC;
      case "linear", "bilinear" -> Interpolation.LINEAR;
      case "area" -> Interpolation.AREA;
      case "nearest" -> Interpolation.NEAREST;
      default ->
          throw new IllegalArgumentException(
              "--resize knows lanczos, cubic, linear, area and nearest, not '" + name + "'");
    };
  }

  @Override
  public Effect effect() {
    return method == Interpolation.NEAREST ? Effect.SELECTS : Effect.SUMS;
  }

  @Override
  public boolean resizes() {
    return true;
  }

  @Override
  public boolean wantsDepth() {
    return lengths.size() == 3;
  }

  /** Returns the new length on each of the step's axes. */
  private int[] resolve(StepContext context) {
    int[] from = context.lengths();
    int rank = from.length;
    if (rank == 1) {
      throw new IllegalArgumentException(
          "--resize is for pictures, and arrays of two or more axes; --resample changes the rate of a signal");
    }
    if (lengths.size() > rank
        || (share == 0 && lengths.size() < rank && context.task().from().kind() == Kind.ARRAY)) {
      throw new IllegalArgumentException(
          "--resize has "
              + lengths.size()
              + " sizes, and this data has "
              + rank
              + " axes"
              + (lengths.size() > rank
                  ? "; --stack makes a picture's slices one more"
                  : "; --axes picks those to resize"));
    }
    double scale = share;
    for (int i = 0; i < lengths.size(); i++) {
      scale = lengths.get(i) > 0 ? (double) lengths.get(i) / from[rank - 1 - i] : scale;
    }
    int[] to = from.clone();
    for (int i = 0; i < (share > 0 ? rank : lengths.size()); i++) {
      int axis = rank - 1 - i;
      to[axis] =
          share == 0 && lengths.get(i) > 0
              ? lengths.get(i)
              : Rows.length(Math.max(1, Math.floor(scale * from[axis] + 0.5)));
    }

    return to;
  }

  @Override
  public Prepared prepare(StepContext context) {
    int[] from = context.lengths();
    int[] to = resolve(context);
    boolean overshoots = method == Interpolation.CUBIC || method == Interpolation.LANCZOS3;
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) throws IOException {
        context.task().settings().limits().requirePixels(to[to.length - 1], to[to.length - 2]);
        double zoom = context.rowAxis() < 0 ? 1 : map(context.rowAxis()).zoom();
        double overlap = zoom == 1 ? 0 : 2 * RADIUS * Math.max(1, 1 / zoom);
        if (isIdentity()) {
          return source;
        }
        Rows rows = source;
        if (source.bytes() == null && overlap * source.width() > MOST_UNDER_A_ROW) {
          // Each output row then reads very many rows, so those are made narrow first, one by one.
          int[] narrow = to.clone();
          narrow[context.rowAxis()] = from[context.rowAxis()];
          rows = resized(source, narrow, 0, 1);
          rows = Derived.reshaped(rows, rows.shape());
        }
        return resized(rows, to, overlap, zoom);
      }

      private Rows resized(Rows source, int[] shape, double overlap, double zoom) {
        return Piped.after(
            source,
            input -> input.axes(context.axes()).gaps(context.gaps()).resize(method, shape),
            overlap,
            zoom,
            !overshoots);
      }

      @Override
      public boolean isIdentity() {
        return Arrays.equals(from, to);
      }

      @Override
      public AxisMap map(int axis) {
        return AxisMap.resized(from[axis], to[axis]);
      }

      @Override
      public long length(int axis, int samples) {
        return to[axis];
      }

      @Override
      public double gain() {
        return overshoots && !isIdentity() ? Math.pow(GAIN, to.length) : 1;
      }

      @Override
      public boolean keepsIntegers() {
        return method == Interpolation.NEAREST || isIdentity();
      }

      @Override
      public Grid<BigInteger[]> applyExactly(Grid<BigInteger[]> source) {
        return isIdentity() ? source : Prepared.super.applyExactly(source);
      }
    };
  }
}
