package io.faltung.internal.linear;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * For a kernel much longer than the signal on some axis. Beyond the edges the samples repeat, so
 * the taps that always meet one sample are added up first, which leaves a short kernel.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record WrappedTaps<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (g.clipped() || !job.wants(Approach.AUTO, Cost.PREPARE_TAP.nanos() * g.taps())) {
      return null;
    }
    Fold[] folds = new Fold[g.rank()];
    Arrays.setAll(folds, axis -> Fold.of(g, axis));
    int[] shape = Arrays.stream(folds).mapToInt(Fold::length).toArray();
    A kernel = 2 * Shapes.volume(shape) > g.taps() ? null : folded(job, folds, shape);
    if (kernel == null) {
      return null;
    }
    int[] start = Arrays.stream(folds).mapToInt(Fold::start).toArray();
    Candidate<A> inner =
        Planner.cheapest(
            job.on(
                new Geometry(g.signal(), shape, start, g.stride(), g.output(), g.boundary()),
                kernel));
    return new Candidate<>(
        inner.approach(),
        () -> "with the taps beyond the edges added up: " + inner.description().get(),
        inner.nanos(),
        inner.prepare());
  }

  /** Returns null unless the taps of each sum have one sign, without which ∞ − ∞ would be lost. */
  private @Nullable A folded(Job<A> job, Fold[] folds, int[] shape) {
    double[] sums = new double[Shapes.size(shape)];
    int[] index = new int[shape.length];
    int tap = 0;
    do {
      int at = 0;
      for (int axis = 0; axis < shape.length; axis++) {
        at = at * shape[axis] + folds[axis].place.applyAsInt(index[axis]);
      }
      double weight = type.get(job.kernel(), tap++);
      if (weight == 0 || Math.signum(weight) * sums[at] < 0) {
        return null;
      }
      sums[at] += weight;
    } while (Shapes.advance(index, job.geometry().kernel()));
    A kernel = type.narrowed(sums);
    return Magnitudes.isFinite(type, kernel) ? kernel : null;
  }

  /** The short kernel's length and start on one axis, and where each of the taps goes in it. */
  private record Fold(int length, int start, IntUnaryOperator place) {
    static Fold of(Geometry g, int axis) {
      int n = g.signal()[axis];
      int m = g.kernel()[axis];
      int start = g.start()[axis];
      long reach = (g.output()[axis] - 1L) * g.stride()[axis];
      long period = period(g.boundary(), n);
      if (period == 0) {
        int first = (int) Math.min(m - 1, Math.max(0, (long) start - n));
        int last = (int) Math.min(m - 1, start + reach + 1);
        return new Fold(
            last - first + 1, start - first, tap -> Math.min(last, Math.max(first, tap)) - first);
      }
      // The outputs must stay within the short kernel's full result.
      return period < m && start % period + reach < n + period - 1
          ? new Fold((int) period, (int) (start % period), tap -> (int) (tap % period))
          : new Fold(m, start, tap -> tap);
    }

    /** Returns after how many samples an axis repeats, or 0 if it ends in a constant. */
    private static long period(Boundary boundary, int n) {
      if (boundary.equals(Boundary.WRAP)) {
        return n;
      }
      if (boundary.equals(Boundary.MIRROR)) {
        return Math.max(1, 2L * n - 2);
      }
      return boundary.equals(Boundary.REFLECT) ? 2L * n : 0;
    }
  }
}
