package io.faltung.batch.internal.steps;

import io.faltung.GapPolicy;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Edges;
import io.faltung.batch.internal.spec.RateRatio;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepContext;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.signal.Resampler;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * A change of sample rate.
 *
 * @param rate the new one, in Hz
 */
public record ResampleStep(double rate) implements Step {
  /** The command line's flag for this step. */
  public static final StepFlag FLAG =
      new StepFlag(
          "--resample",
          "RATE",
          "Change the sample rate of audio, or of a table with an even time column, to RATE Hz.",
          (value, arguments) -> {
            String number = Spelling.canonical(value.strip(), '.');
            double rate = number == null ? 0 : Double.parseDouble(number);
            if (!(rate > 0 && rate <= Integer.MAX_VALUE)) {
              throw new IllegalArgumentException(
                  "--resample needs a rate in Hz above zero, not '" + value + "'");
            }
            return new ResampleStep(rate);
          });

  @Override
  public Effect effect() {
    return Effect.SUMS;
  }

  @Override
  public boolean needsRate() {
    return true;
  }

  @Override
  public Prepared prepare(StepContext context) {
    if (!Arrays.equals(context.axes(), new int[1])) {
      throw new IllegalArgumentException(
          "--resample is for audio, tables, and arrays whose one filtered axis is the first");
    }
    if (context.sampleRate() == 0) {
      throw new IllegalArgumentException("--resample needs an even time column, or --sample-rate");
    }
    if (context.audio() && rate != Math.rint(rate)) {
      throw new IllegalArgumentException(
          "a recording's rate is a whole number, not " + Decimals.format(rate));
    }
    RateRatio ratio = RateRatio.of(context.sampleRate(), rate);
    return new Prepared() {
      @Override
      public Rows wrap(Rows source, double tolerance) {
        return isIdentity() ? source : new Resampled(source, ratio, context);
      }

      @Override
      public boolean isIdentity() {
        return ratio.up() == ratio.down();
      }

      @Override
      public AxisMap map(int axis) {
        return new AxisMap(0, (double) ratio.up() / ratio.down());
      }

      @Override
      public long length(int axis, int samples) {
        return ratio.outputsOf(samples);
      }

      @Override
      public double gain() {
        return isIdentity() ? 1 : 4;
      }

      @Override
      public boolean keepsIntegers() {
        return false;
      }
    };
  }

  /**
   * Each strip resamples a piece of the signal that starts where a sample and an output coincide.
   */
  private static final class Resampled extends Rows {
    private final Rows source;
    private final RateRatio ratio;
    private final Edges edges;
    private final GapPolicy gaps;
    private final Resampler<double[]> resampler;

    Resampled(Rows source, RateRatio ratio, StepContext context) {
      super(source.with(0, length((double) ratio.outputsOf(source.rows()))));
      this.source = source;
      this.ratio = ratio;
      edges = context.edges();
      gaps = context.gaps();
      resampler = ratio.resampler().threads(1);
    }

    /** Draws a straight line across each gap. */
    private static void bridge(double[] samples) {
      for (int from = 0, to; from < samples.length; from = to + 1) {
        to = from;
        while (to < samples.length && Double.isNaN(samples[to])) {
          to++;
        }
        if (to == from) {
          continue;
        }

        double before = samples[from > 0 ? from - 1 : Math.min(to, samples.length - 1)];
        double after = to < samples.length ? samples[to] : before;
        for (int i = from; i < to; i++) {
          samples[i] = before + (after - before) * (i - from + 1) / (to - from + 1);
        }
      }
    }

    /** In rows of the output. */
    @Override
    public long reach() {
      return ratio.outputsOf(source.reach() + 2L * resampler.reach() + ratio.down());
    }

    @Override
    public double held(long count) {
      long samples = (count + reach()) * ratio.down() / ratio.up();
      return source.held(samples) + (double) samples * (width() + 1) + count;
    }

    @Override
    public void read(int first, int count, Values into, int at, Buffers buffers)
        throws IOException {
      long period =
          Math.floorDiv((long) first * ratio.down() / ratio.up() - resampler.reach(), ratio.down());
      long top = period * ratio.down();
      long end = ((long) first + count) * ratio.down() / ratio.up() + resampler.reach() + 1;
      Values in = buffers.values(this, source.size(end - top));
      readExtended(top, end, in, buffers);
      double[] channel = new double[length((double) (end - top))];
      int skipped = (int) (first - period * ratio.up());
      for (int column = 0; column < width(); column++) {
        for (int i = 0; i < channel.length; i++) {
          channel[i] = in.get(i * width() + column);
        }
        if (gaps != GapPolicy.SPREAD) {
          bridge(channel);
        }
        double[] out = resampler.apply(channel);
        for (int i = 0; i < count; i++) {
          long nearest = Math.round((first + i) / ((double) ratio.up() / ratio.down()));
          boolean gap =
              gaps == GapPolicy.KEEP
                  && nearest < source.rows()
                  && Double.isNaN(in.get(source.size(nearest - top) + column));
          into.set(at + i * width() + column, gap ? Double.NaN : out[skipped + i]);
        }
      }
    }

    /** Reads rows that may lie beyond the source's ends, where the boundary says what stands. */
    private void readExtended(long top, long end, Values into, Buffers buffers) throws IOException {
      int from = (int) Math.max(0, top);
      int to = (int) Math.min(source.rows(), end);
      source.read(from, to - from, into, source.size(from - top), buffers);
      readMargin(top, from, into, 0, buffers);
      readMargin(to, end, into, source.size(to - top), buffers);
    }

    private void readMargin(long top, long end, Values into, int at, Buffers buffers)
        throws IOException {
      int[] rows =
          LongStream.range(top, end)
              .mapToInt(row -> BoundaryRuns.index(edges.boundary(), row, source.rows()))
              .toArray();
      int least = Arrays.stream(rows).min().orElse(-1);
      if (least < 0) {
        into.fill(at, source.size(rows.length), edges.constant());
        return;
      }
      int count = Arrays.stream(rows).max().orElseThrow() - least + 1;
      Values near = new Values(into.single, source.size(count));
      source.read(least, count, near, 0, buffers);
      for (int i = 0; i < rows.length; i++) {
        near.copy(source.size(rows[i] - least), into, at + source.size(i), width());
      }
    }
  }
}
