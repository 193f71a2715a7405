package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Edge;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Stage;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * One axis of a picture brought to another length. Each output weighs the samples near its centre,
 * and the weights that lie within the axis are scaled to sum to one.
 *
 * @param <A> doubles or floats
 */
public final class Resize<A> implements Filter<A>, Resampling<A> {
  /** Weights are kept for axes up to this long, and computed anew for longer ones. */
  private static final int LONGEST_KEPT = 1 << 18;

  /** No kernel here overshoots by as much. */
  private static final double MASS = 1.9;

  private final RealStorage<A> type;
  private final int axis;
  private final long samples;
  private final int outputs;
  private final Footprint footprint;
  private final int power;
  private final boolean absolute;
  private final AtomicReferenceArray<A> kept;

  /** Which samples an output weighs, and how. */
  public enum Footprint {
    /** The sample under the output's centre. */
    NEAREST(0.5),
    /** A triangle. */
    LINEAR(1),
    /** Keys's cubic, with a = −1/2. */
    CUBIC(2),
    /** A sinc under the middle lobe of one three times as wide. */
    LANCZOS3(3),
    /** The share of each sample that the output covers. */
    AREA(0.5);

    private final double radius;

    Footprint(double radius) {
      this.radius = radius;
    }

    private double at(double x) {
      double d = Math.abs(x);
      if (d >= radius) {
        return 0;
      }
      return switch (this) {
        case LINEAR -> 1 - d;
        case CUBIC -> d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((-0.5 * d + 2.5) * d - 4) * d + 2;
        default -> sinc(d) * sinc(d / radius);
      };
    }

    private static double sinc(double x) {
      return x == 0 ? 1 : x == Math.rint(x) ? 0 : StrictMath.sin(Math.PI * x) / (Math.PI * x);
    }
  }

  /** Describes the change of an axis from one length to another; neither is zero. */
  public Resize(RealStorage<A> type, int axis, long samples, int outputs, Footprint footprint) {
    this(type, axis, samples, outputs, footprint, 0, false);
  }

  private Resize(
      RealStorage<A> type,
      int axis,
      long samples,
      int outputs,
      Footprint footprint,
      int power,
      boolean absolute) {
    this.type = type;
    this.axis = axis;
    this.samples = samples;
    this.outputs = outputs;
    this.footprint = footprint;
    this.power = power;
    this.absolute = absolute;
    kept = new AtomicReferenceArray<>(Math.max(samples, outputs) <= LONGEST_KEPT ? outputs : 0);
  }

  /** Returns the same change, in which each output is the sample under its centre. */
  public Resize<A> nearest() {
    return new Resize<>(type, axis, samples, outputs, Footprint.NEAREST);
  }

  /** Returns the whole samples before a place that is given in halves of an output. */
  private long before(long halves) {
    return halves * (samples / (2L * outputs))
        + Math.multiplyExact(halves, samples % (2L * outputs)) / (2L * outputs);
  }

  /** Returns the share of a sample that is left over at such a place. */
  private double leftOver(long halves) {
    return (double) (halves * (samples % (2L * outputs)) % (2L * outputs)) / (2.0 * outputs);
  }

  private double centre(long output) {
    return ((double) output + 0.5) * ((double) samples / outputs);
  }

  /** A kernel widens when the picture shrinks, so that every sample counts. */
  private double width() {
    return Math.max(1, (double) samples / outputs);
  }

  @Override
  public long first(long output) {
    return switch (footprint) {
      case NEAREST -> before(2 * output + 1);
      case AREA -> before(2 * output);
      default -> Math.max(0, (long) (centre(output) - footprint.radius * width() + 0.5));
    };
  }

  @Override
  public long end(long output) {
    return switch (footprint) {
      case NEAREST -> first(output) + 1;
      case AREA -> before(2 * output + 2) + (leftOver(2 * output + 2) > 0 ? 1 : 0);
      default -> Math.min(samples, (long) (centre(output) + footprint.radius * width() + 0.5));
    };
  }

  @Override
  public A weights(long output) {
    if (kept.length() == 0) {
      return computeWeights(output);
    }
    A weights = kept.get((int) output);
    if (weights == null) {
      weights = computeWeights(output);
      kept.set((int) output, weights);
    }
    return weights;
  }

  private A computeWeights(long output) {
    long first = first(output);
    double[] weights = new double[Shapes.length(end(output) - first)];
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] =
          switch (footprint) {
            case NEAREST -> 1;
            case AREA -> covered(output, i == 0, i == weights.length - 1);
            default -> footprint.at(((double) (first + i) + 0.5 - centre(output)) / width());
          };
      sum += weights[i];
    }
    double scale = Math.scalb(1 / sum, power);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = scale * (absolute ? Math.abs(weights[i]) : weights[i]);
    }
    return type.narrowed(weights);
  }

  private double covered(long output, boolean isFirst, boolean isLast) {
    double end = isLast && leftOver(2 * output + 2) > 0 ? leftOver(2 * output + 2) : 1;
    return end - (isFirst ? leftOver(2 * output) : 0);
  }

  @Override
  public int period() {
    return 0;
  }

  @Override
  public Stage<A> on(Graph<A> graph, Stage<A> input, Edge<A> edge, double tolerance) {
    return graph.shared(
        List.of(input, axis, outputs, footprint, power, absolute),
        () -> new Resample<>(type, input, axis, outputs, this, null));
  }

  @Override
  public Edge<A> after(Edge<A> edge) {
    return edge;
  }

  private boolean hasNegative() {
    return footprint.radius > 1;
  }

  @Override
  public double mass() {
    return hasNegative() ? MASS : 1;
  }

  @Override
  public Filter<A> scaled(int more) {
    return new Resize<>(type, axis, samples, outputs, footprint, power + more, absolute);
  }

  @Override
  public Filter<A> magnitudes() {
    return hasNegative()
        ? new Resize<>(type, axis, samples, outputs, footprint, power, true)
        : this;
  }
}
