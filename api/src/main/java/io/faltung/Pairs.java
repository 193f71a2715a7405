package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.layer.LinePairs;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@link Convolution#paired}. The series are put in the order [groups, members, samples…]: within a
 * group, every signal meets every kernel. The results are [groups, signals, kernels, outputs…],
 * until they are put back.
 */
final class Pairs<A> {
  /** The work that makes one more thread worth waking, and one task of it, in terms. */
  private static final int TASK = 1 << 20;

  private final Convolution<A> convolution;
  private final Storage<A> storage;
  private final A signals;
  private final A kernels;
  private final int[] series;
  private final int[] taps;
  private final int groups;
  private final int signalsEach;
  private final int kernelsEach;
  private final int[] order;
  private final int[] shape;

  /** The geometry and the options of a group's signals by one kernel. */
  private final Job<A> job;

  Pairs(Convolution<A> any, Axes axes, Grid<A> signalGrid, Grid<A> kernelGrid) {
    int[] along = axes.along();
    int[] a = signalGrid.shape();
    int[] b = kernelGrid.shape();
    int[] convolved = axes.lift("axes", Shapes.ones(along.length), new int[a.length]);
    int[] others = IntStream.range(0, a.length).filter(axis -> convolved[axis] == 0).toArray();
    if (Arrays.stream(others)
        .anyMatch(axis -> a[axis] != b[axis] && a[axis] != 1 && b[axis] != 1)) {
      throw new IllegalArgumentException(
          "signals of shape "
              + Arrays.toString(a)
              + " and kernels of shape "
              + Arrays.toString(b)
              + " do not broadcast outside the axes "
              + Arrays.toString(along));
    }
    int[] shared = Arrays.stream(others).filter(axis -> a[axis] == b[axis]).toArray();
    int[] ofSignals = Arrays.stream(others).filter(axis -> a[axis] != 1 && b[axis] == 1).toArray();
    int[] ofKernels = Arrays.stream(others).filter(axis -> a[axis] == 1 && b[axis] != 1).toArray();
    order = Stream.of(shared, ofSignals, ofKernels, along).flatMapToInt(Arrays::stream).toArray();
    storage = any.domain().storage();
    convolution = any.axes(IntStream.rangeClosed(1, along.length).toArray());
    groups = count(a, shared);
    signalsEach = count(a, ofSignals);
    kernelsEach = count(b, ofKernels);
    series = Shapes.prepend(signalsEach, picked(a, along));
    taps = picked(b, along);
    signals = transposed(signalGrid.data(), a, order);
    kernels = transposed(kernelGrid.data(), b, order);
    job = convolution.job(convolution.geometry(series, taps), new KernelForm.Written<>(kernels));
    shape = new int[a.length];
    Arrays.setAll(shape, axis -> a[axis] == 1 ? b[axis] : a[axis]);
    for (int i = 0; i < along.length; i++) {
      shape[along[i]] = job.geometry().output()[i + 1];
    }
    any.domain().requireRoom(shape);
  }

  private static int[] picked(int[] values, int[] axes) {
    return IntStorage.INSTANCE.picked(values, axes);
  }

  private static int count(int[] shape, int[] axes) {
    return Arrays.stream(axes).map(axis -> shape[axis]).reduce(1, Math::multiplyExact);
  }

  /** Returns an array with its axes in another order; the same array if no element would move. */
  private A transposed(A data, int[] lengths, int[] axes) {
    int[] moving = Arrays.stream(axes).filter(axis -> lengths[axis] > 1).toArray();
    if (Shapes.size(lengths) == 0
        || IntStream.range(1, moving.length).allMatch(i -> moving[i - 1] < moving[i])) {
      return data;
    }
    int[] turned = picked(lengths, moving);
    A copy = storage.allocateLike(data, Shapes.size(lengths));
    storage.moveBox(
        turned, data, 0, picked(Shapes.strides(lengths), moving), copy, 0, Shapes.strides(turned));
    return copy;
  }

  Grid<A> convolve(int threads) {
    A out = storage.allocateLike(signals, Shapes.size(shape));
    if (Shapes.size(shape) > 0) {
      Geometry g = job.geometry();
      int inTask =
          (int) Math.max(1, TASK / Math.max(1, (double) g.outputs() * g.taps() * kernelsEach));
      int tasks = Shapes.ceilDiv(groups, inTask);
      // Neighbouring bits share a word.
      int outer = tasks < threads || out instanceof BitSet ? 1 : threads;
      Convolution<A> inner = convolution.threads(threads / outer);
      LinePairs<A> lines = LinePairs.of(job, convolution.correlates());
      int samples = Shapes.size(series);
      int weights = kernelsEach * g.taps();
      int results = kernelsEach * g.outputs();
      Workers.share(
          tasks,
          outer,
          scratch ->
              task -> {
                int end = (int) Math.min(groups, (task + 1L) * inTask);
                for (int group = task * inTask; group < end; group++) {
                  if (lines == null
                      || !lines.convolve(
                          signals,
                          group * samples,
                          kernels,
                          group * weights,
                          kernelsEach,
                          out,
                          group * results,
                          end * results,
                          threads / outer,
                          scratch)) {
                    byPlan(inner, group, out, group * results);
                  }
                }
              });
    }
    int[] back = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      back[order[i]] = i;
    }
    return Grid.of(transposed(out, picked(shape, order), back), shape);
  }

  /** A bank transforms each signal and each kernel once. */
  private void byPlan(Convolution<A> inner, int group, A out, int to) {
    List<Grid<A>> own =
        IntStream.range(0, kernelsEach)
            .mapToObj(kernel -> part(kernels, group * kernelsEach + kernel, taps))
            .toList();
    Grid<A> signal = part(signals, group, series);
    A results =
        (kernelsEach == 1 ? inner.apply(signal, own.get(0)) : inner.bank(own, series).apply(signal))
            .data();
    int each = job.geometry().outputs() / signalsEach;
    int[] box = {signalsEach, kernelsEach, each};
    storage.moveBox(
        box, results, 0, new int[] {each, signalsEach * each, 1}, out, to, Shapes.strides(box));
  }

  private Grid<A> part(A all, int index, int[] lengths) {
    int size = Shapes.size(lengths);
    A part = storage.allocateLike(all, size);
    storage.move(all, index * size, 1, part, 0, size);
    return Grid.of(part, lengths);
  }
}
