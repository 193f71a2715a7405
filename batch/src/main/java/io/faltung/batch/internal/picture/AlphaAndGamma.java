package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.ValueRange;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Filters a picture's colours premultiplied by its alpha, and in linear light if a user asks for
 * that.
 */
final class AlphaAndGamma {
  /** Below this share of opaque, what is left of a colour is rounding. */
  private static final double CLEAR = 1e-9;

  private final Picture picture;
  private final Task task;
  private final double top;
  private final boolean givesDistances;
  private final boolean linear;

  AlphaAndGamma(Picture picture, NumberType type, Picture.Outcome outcome, Task task)
      throws IOException {
    this.picture = picture;
    this.task = task;
    top = picture.top(type);
    givesDistances = outcome == Picture.Outcome.DISTANCES;
    boolean asked = task.settings().pictures().linearLight() && !givesDistances;
    linear =
        asked
            && !type.isSigned()
            && picture.bits() <= 16
            && !picture.premultiplied()
            && (picture.colour() == Picture.Colour.GREY || picture.colour() == Picture.Colour.RGB);
    if (asked && !linear && !type.isFloat()) {
      throw new IOException(
          "--linear-light is for grey and RGB of up to 16 unsigned bits; leave it out to filter this as stored");
    }
  }

  Rows filter(Rows stored, Chain chain) throws IOException {
    if (chain.isIdentity()) {
      return stored;
    }
    Rows light = stored;
    if (linear) {
      double[] table =
          IntStream.rangeClosed(0, (int) top)
              .mapToDouble(value -> top * toLinear(value / top))
              .toArray();
      light = mapColours(stored, value -> Double.isNaN(value) ? value : table[(int) value]);
    }
    Rows filtered = picture.alpha() < 0 ? chain.apply(light) : withAlpha(light, chain);
    return linear ? mapColours(filtered, value -> top * fromLinear(value / top)) : filtered;
  }

  private Rows mapColours(Rows rows, DoubleUnaryOperator function) {
    int colours = picture.colour().bands;
    return Derived.mapPixels(
        rows,
        rows.last(),
        (values, at) -> {
          for (int i = at; i < at + colours; i++) {
            values.set(i, function.applyAsDouble(values.get(i)));
          }
        });
  }

  private Rows withAlpha(Rows rows, Chain chain) throws IOException {
    int alpha = picture.alpha();
    int[] others = IntStream.range(0, rows.last()).filter(band -> band != alpha).toArray();
    Rows opacity = Derived.bands(rows, alpha);
    ValueRange range = ValueRange.of(opacity, task);
    if (range.least() == top && range.greatest() == top) {
      return Derived.convert(
          chain.apply(Derived.bands(rows, others)),
          rows.last(),
          (in, from, out, to) -> {
            for (int i = 0; i < others.length; i++) {
              out.set(to + others[i], in.get(from + i));
            }
            out.set(to + alpha, top);
          });
    }
    boolean premultiplies = !picture.premultiplied();
    Rows colours =
        chain.apply(
            Derived.convert(
                rows,
                others.length,
                (in, from, out, to) -> {
                  double share = premultiplies ? in.get(from + alpha) / top : 1;
                  for (int i = 0; i < others.length; i++) {
                    out.set(to + i, in.get(from + others[i]) * share);
                  }
                }));
    // Pixels that come out wholly clear keep the colours that are filtered with no regard to alpha.
    Rows unweighted =
        premultiplies && !givesDistances ? chain.apply(Derived.bands(rows, others)) : null;
    return joined(colours, chain.applyToAlpha(opacity), unweighted, others);
  }

  /**
   * Puts the filtered colours and alpha together again, dividing the colours by that alpha.
   *
   * @param unweighted the colours for pixels that come out clear, or null if none is divided
   */
  private Rows joined(Rows colours, Rows opacity, @Nullable Rows unweighted, int[] others) {
    Rows[] sources =
        unweighted == null
            ? new Rows[] {colours, opacity}
            : new Rows[] {colours, opacity, unweighted};
    return new Derived(colours.with(-1, others.length + 1), sources) {
      @Override
      public void read(int first, int count, Values into, int at, Buffers buffers)
          throws IOException {
        Values weighted = fetch(colours, first, count, buffers);
        Values alphas = fetch(opacity, first, count, buffers);
        Values plain = null;
        double clear = top * (into.single ? 1e4 * CLEAR : CLEAR);
        for (int pixel = 0, to = at; pixel < alphas.length(); pixel++, to += last()) {
          double alpha = alphas.get(pixel);
          boolean isClear = unweighted != null && alpha <= clear;
          plain =
              unweighted != null && isClear && plain == null
                  ? fetch(unweighted, first, count, buffers)
                  : plain;
          Values source = isClear ? Objects.requireNonNull(plain) : weighted;
          double scale = unweighted == null || isClear ? 1 : top / alpha;
          for (int i = 0; i < others.length; i++) {
            into.set(to + others[i], scale * source.get(pixel * others.length + i));
          }
          into.set(to + picture.alpha(), alpha);
        }
      }
    };
  }

  private static double toLinear(double stored) {
    return stored <= 0.04045 ? stored / 12.92 : StrictMath.pow((stored + 0.055) / 1.055, 2.4);
  }

  private static double fromLinear(double light) {
    return light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * Math.pow(light, 1 / 2.4) - 0.055;
  }
}
