package io.faltung.batch.internal.steps;

import io.faltung.GapPolicy;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.signal.Iir;
import java.io.IOException;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A recursive filter along one axis, with no delay unless the mode is causal.
 *
 * @param kind which frequencies it keeps
 * @param order that of a Butterworth filter
 * @param low a cutoff, a notch's frequency or a band's lower edge, in Hz
 * @param high a band's upper edge
 */
public record IirStep(Kind kind, int order, double low, double high) implements Step {
  /** A notch's frequency over its width: 2 Hz at 60 Hz. */
  private static final double QUALITY = 30;

  /** Which frequencies a filter keeps. */
  public enum Kind {
    /** Those below a cutoff. */
    LOW,
    /** Those above it. */
    HIGH,
    /** Those in a band. */
    BAND,
    /** Those outside it. */
    STOP,
    /** All but one. */
    NOTCH
  }

  /** The command line's flag for a Butterworth filter. */
  public static final StepFlag BUTTERWORTH =
      new StepFlag(
          "--butterworth",
          "ORDER,KIND,HZ[,HZ]",
          "A Butterworth filter; KIND is low, high, band or stop. Zero phase, unless the mode is causal.",
          (value, arguments) -> butterworth(value));

  /** The command line's flag for a notch. */
  public static final StepFlag NOTCH =
      new StepFlag(
          "--notch",
          "HZ",
          "Remove one frequency, such as mains hum. Zero phase, unless the mode is causal.",
          (value, arguments) -> {
            double hertz = hertz(value);
            if (!(hertz > 0)) {
              throw new IllegalArgumentException(
                  "--notch needs a frequency in Hz above zero, not '" + value + "'");
            }
            return new IirStep(Kind.NOTCH, 2, hertz, hertz);
          });

  private static IirStep butterworth(String value) {
    Matcher parts =
        Pattern.compile(
                "(?i)\\s*(\\d{1,4})\\s*,\\s*(?:(low|high)(?:-?pass)?\\s*,([^,]+)|(?:(?:band-?)?(stop)|band(?:-?pass)?)\\s*,([^,]+),([^,]+))")
            .matcher(value);
    if (parts.matches()) {
      boolean oneEdge = parts.group(2) != null;
      double low = hertz(parts.group(oneEdge ? 3 : 5));
      double high = oneEdge ? Double.POSITIVE_INFINITY : hertz(parts.group(6));
      int order = Integer.parseInt(parts.group(1));
      Kind kind =
          oneEdge
              ? Kind.valueOf(parts.group(2).toUpperCase(Locale.ROOT))
              : parts.group(4) != null ? Kind.STOP : Kind.BAND;
      if (low > 0 && high > low && order >= 1 && order <= 40) {
        return new IirStep(kind, order, low, high);
      }
    }
    throw new IllegalArgumentException(
        "--butterworth needs an order from 1 to 40, a kind and its frequencies in Hz, as in 4,low,30 or 2,band,0.5,40, not '"
            + value
            + "'");
  }

  private static double hertz(String text) {
    String number = Spelling.canonical(text.strip().replaceFirst("(?i)\\s*hz$", ""), '.');
    return number == null ? Double.NaN : Double.parseDouble(number);
  }

  @Override
  public Effect effect() {
    return Effect.SUMS;
  }

  @Override
  public boolean needsRate() {
    return true;
  }

  @Override
  public boolean removesConstant() {
    return kind == Kind.HIGH || kind == Kind.BAND;
  }

  private Iir design(double rate) {
    return switch (kind) {
      case LOW -> Iir.butterworth(order).lowPass(low, rate);
      case HIGH -> Iir.butterworth(order).highPass(low, rate);
      case BAND -> Iir.butterworth(order).bandPass(low, high, rate);
      case STOP -> Iir.butterworth(order).bandStop(low, high, rate);
      case NOTCH -> Iir.notch(low, QUALITY, rate);
    };
  }

  @Override
  public Prepared prepare(StepContext context) {
    String flag = (kind == Kind.NOTCH ? NOTCH : BUTTERWORTH).name();
    if (context.axes().length != 1) {
      throw new IllegalArgumentException(flag + " runs along one axis; name it with --axes");
    }
    if (context.sampleRate() == 0) {
      throw new IllegalArgumentException(flag + " needs an even time column, or --sample-rate");
    }
    Iir filter = design(context.sampleRate());
    UnaryOperator<Rows> down =
        rows ->
            new Recursive(
                new Bridged(rows),
                filter,
                !context.edges().causal(),
                context.gaps() != GapPolicy.SKIP);
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) {
        return context.axes()[0] == 0
            ? down.apply(source)
            : new WithinRows(source, context.axes()[0], down);
      }

      /**
       * No small bound holds: the magnitudes of a sharp filter's response add up to far more than
       * 1.
       */
      @Override
      public double gain() {
        return 100;
      }

      @Override
      public boolean keepsIntegers() {
        return false;
      }
    };
  }

  /** Filters along a later axis, each of whose lines lies within one row. */
  private static final class WithinRows extends Rows {
    private final Rows source;
    private final int axis;
    private final UnaryOperator<Rows> down;

    WithinRows(Rows source, int axis, UnaryOperator<Rows> down) {
      super(source.shape());
      this.source = source;
      this.axis = axis;
      this.down = down;
    }

    @Override
    public long reach() {
      return source.reach();
    }

    @Override
    public double held(long count) {
      return source.held(count) + 5.0 * count * width();
    }

    @Override
    public void read(int first, int count, Values into, int at, Buffers buffers)
        throws IOException {
      if (size(count) == 0) {
        return;
      }
      Values strip = buffers.values(this, size(count));
      source.read(first, count, strip, 0, buffers);
      int[] shape = with(0, count);
      int[] there =
          IntStream.range(0, shape.length).map(i -> i == 0 ? axis : i == axis ? 0 : i).toArray();
      Grid<Object> turned = View.of(Grid.of(strip.array(), shape)).transpose(there).toGrid();
      Values filtered =
          down.apply(Rows.of(Values.of(turned.data()), turned.shape())).all(buffers.single);
      Values.of(View.of(Grid.of(filtered.array(), turned.shape())).transpose(there).toGrid().data())
          .copy(0, into, at, size(count));
    }
  }
}
