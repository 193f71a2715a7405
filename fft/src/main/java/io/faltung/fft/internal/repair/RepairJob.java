package io.faltung.fft.internal.repair;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.LevelLeaves;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the remedies of a {@link Repair} share: the outputs, the samples and taps that meet in the
 * box in hand, the accuracy that is asked for, and the account of work. An output is pending while
 * it is NaN.
 */
public final class RepairJob {
  /** Scanning a value takes about this long. */
  static final double SCAN_NANOS = 0.3;

  /** The outputs, which a caller lays over its own array or fills. */
  final Plane outputs;

  final PendingOutputs pending;
  final Plane samples;
  final Envelope envelope;

  /** After {@link #crop}, its boxes hold the samples, taps and outputs that matter. */
  final Tilt tilt;

  final DirectSums direct;

  /** How many times an output's own terms a transform's scale may be. */
  double slack;

  /** An absolute error that does not matter. */
  double tolerance;

  int threads;

  /** Whether terms may cancel, so that a small result does not show that they are small. */
  boolean signed;

  /** The greatest magnitude among the samples that were last loaded. */
  double largest;

  /** A bound on every pending output, and so on its terms if they have one sign. */
  double outputBound;

  /**
   * All the work that has been done, in nanoseconds as estimated from counts of elements and terms.
   * No clock is read, so the same call always takes the same steps.
   */
  double spent;

  private final LevelLeaves leaves = Providers.chosen().levels();
  private final ScanLeaves<double[]> scan = Providers.chosen().scan(DoubleStorage.INSTANCE);
  private final List<Transform<double[]>> transforms = new ArrayList<>();
  private final double[] range = new double[2];
  private final Box wanted;
  private @Nullable Scratch scratch;
  private @Nullable Samples source;
  private @Nullable RepairKernel kernel;

  /** The bound on terms under which {@link #samples} was loaded, or NaN if it holds nothing. */
  private double loadedFor;

  private boolean measured;

  /** Gives the samples. Position 0 is what the first tap of the first output lies on. */
  public interface Samples {
    /** May cut a box down to where there are any. */
    void clip(Box positions);

    /** Fills a plane. */
    void read(Plane into);
  }

  RepairJob(int rank) {
    outputs = new Plane(rank);
    pending = new PendingOutputs(rank);
    samples = new Plane(rank);
    envelope = new Envelope(samples);
    tilt = new Tilt(rank);
    direct = new DirectSums(rank);
    wanted = new Box(rank);
  }

  /** Starts on outputs of which the pending ones were computed to be below {@code floor}. */
  void start(Samples signal, RepairKernel taps, double floor, Scratch worker) {
    source = signal;
    kernel = taps;
    scratch = worker;
    loadedFor = Double.NaN;
    outputBound = 1.01 * floor;
    spent = 0;
  }

  /** Lets go of the caller's arrays. */
  void finish() {
    source = null;
    kernel = null;
  }

  int rank() {
    return wanted.last + 1;
  }

  RepairKernel kernel() {
    return Objects.requireNonNull(kernel);
  }

  Scratch scratch() {
    return Objects.requireNonNull(scratch);
  }

  void spend(double nanos) {
    spent += nanos;
  }

  /** Returns the transform of a size. */
  Transform<double[]> transform(int size) {
    for (int i = 0; i < transforms.size(); i++) {
      if (transforms.get(i).size == size) {
        return transforms.get(i);
      }
    }
    transforms.add(Transform.real(DoubleStorage.INSTANCE, size));
    return transforms.get(transforms.size() - 1);
  }

  /** Shrinks a box to its pending outputs, counts them, and tells whether there are any. */
  boolean findPending(Box box) {
    spend(SCAN_NANOS / 2 * box.volume());
    return pending.shrink(outputs, box);
  }

  /**
   * Loads the samples of a box, unless they are there. Those that are not finite, or too large for
   * a pending output, become zero.
   *
   * @param termBound no pending output of the box has terms that sum to more
   */
  void load(Box box, double termBound) {
    Samples signal = Objects.requireNonNull(source);
    signal.clip(wanted.setDifferences(box, kernel().taps.box));
    if (loadedFor == termBound && samples.box.contains(wanted)) {
      return;
    }
    signal.read(samples.own(wanted));
    spend(SCAN_NANOS * wanted.volume());
    loadedFor = termBound;
    measured = false;
    if (termBound < Double.POSITIVE_INFINITY) {
      dropSamplesOver(termBound);
    }
    scanSamples();
    if (!Double.isFinite(largest)) {
      dropSamplesOver(Double.POSITIVE_INFINITY);
      scanSamples();
    }
    // Once samples have been dropped, those that are left no longer show the signs of the first
    // result's terms.
    if (!signed
        && termBound == Double.POSITIVE_INFINITY
        && largest > outputBound / kernel().least()) {
      dropSamplesOver(outputBound);
      scanSamples();
    }
  }

  private void dropSamplesOver(double termBound) {
    double limit =
        termBound < Double.POSITIVE_INFINITY
            ? Math.nextUp(termBound / kernel().least())
            : termBound;
    leaves.keepBelow(samples.data, 0, limit, false, samples.data, 0, samples.box.volume());
  }

  private void scanSamples() {
    int count = samples.box.volume();
    if (kernel().hasBothSigns) {
      largest = scan.peak(samples.data, 0, count);
      signed = true;
      return;
    }
    scan.range(samples.data, 0, Math.max(1, count), range);
    largest = count == 0 ? 0 : Ranges.peak(DoubleStorage.INSTANCE, range);
    signed = Ranges.hasBothSigns(DoubleStorage.INSTANCE, range);
  }

  /** Finds the loaded samples and the taps that meet in a box, and tells whether any do. */
  boolean crop(Box box) {
    if (largest == 0) {
      return false;
    }
    if (!measured) {
      envelope.measure(kernel().envelope.shift);
      measured = true;
    }
    return tilt.crop(box, samples, envelope, kernel());
  }

  /** Returns about how long direct sums take for the pending outputs, as they were last cropped. */
  double directNanos() {
    return directNanos(tilt.taps, tilt.samples);
  }

  private double directNanos(Box taps, Box met) {
    return direct.nanos(
        pending.count, pending.runs, taps.rows(), Math.min(taps.width(), met.width()));
  }

  /** Computes the pending outputs that were last cropped, term by term. */
  void sumDirectly() {
    spend(directNanos());
    direct.compute(outputs, tilt.reached, samples, kernel(), tilt.taps, pending);
  }

  /** Does the same with all taps if that is quicker than to crop, and tells whether it was. */
  boolean sumIfFew(Box box) {
    Box taps = wanted.setDifferences(box, samples.box).intersect(kernel().taps.box);
    double nanos = directNanos(taps, samples.box);
    if (measured || nanos > SCAN_NANOS * samples.box.volume()) {
      return false;
    }
    spend(nanos);
    direct.compute(outputs, box, samples, kernel(), taps, pending);
    return true;
  }

  /**
   * Sets to zero the pending outputs of a cropped box that no term reaches, and leaves the rest.
   */
  void clearUnreached(Box box) {
    for (int axis = 0; axis <= box.last; axis++) {
      wanted.set(box).to[axis] = tilt.reached.from[axis];
      pending.clear(outputs, wanted);
      wanted.set(box).from[axis] = tilt.reached.to[axis];
      pending.clear(outputs, wanted);
      box.from[axis] = tilt.reached.from[axis];
      box.to[axis] = tilt.reached.to[axis];
    }
  }
}
