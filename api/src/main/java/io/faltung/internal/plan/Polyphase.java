package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Lattice;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Dilation and upsampling in any semiring, as ordinary convolutions on views. Each takes one {@link
 * Phase} on each axis, so no absent term is ever made, and every algorithm serves.
 */
final class Polyphase {
  /**
   * Up to this many elements in a pixel, lanes are interleaved with them, so that rows stay whole.
   */
  private static final int SHORT_PIXEL = 8;

  private Polyphase() {}

  /** One ordinary convolution, and the views that it runs on. */
  private record Part<A>(
      Planner.Choice<A> choice, @Nullable Lattice samples, UnaryOperator<Layout> outputs) {}

  /** An axis of such a convolution. */
  private record Axis(Lattice.Axis samples, int taps, int stride, int outputs, long outputStep) {}

  /**
   * Plans a job.
   *
   * @param padded whether each part reads the extended signal as samples, so that it needs no
   *     boundary; taps that lie apart need that, and so do outputs outside the full result
   */
  static <A> Planner.Choice<A> plan(Job<A> job, boolean padded) {
    Geometry g = job.geometry();
    List<List<Phase>> phases =
        IntStream.range(0, g.rank()).mapToObj(axis -> Phase.of(g, job.spacing(), axis)).toList();
    int[] counts = phases.stream().mapToInt(List::size).toArray();
    Planner.Choice<A> zeros = Planner.nothing(job);
    if (Shapes.volume(counts) == 0) {
      return zeros;
    }
    int[] index = new int[g.rank()];
    List<Part<A>> parts = new ArrayList<>();
    do {
      Workers.checkInterrupt();
      List<Phase> chosen =
          IntStream.range(0, index.length)
              .mapToObj(axis -> phases.get(axis).get(index[axis]))
              .toList();
      parts.add(part(job, chosen, padded));
    } while (Shapes.advance(index, counts));
    boolean servesAll =
        IntStream.range(0, g.rank())
            .allMatch(
                axis ->
                    phases.get(axis).stream().mapToInt(phase -> phase.count() * phase.lanes()).sum()
                        == g.output()[axis]);
    Runner<A> runner =
        (signal, sink, threads) -> {
          if (!servesAll) {
            zeros.runner().convolve(signal, sink, threads);
          }
          for (Part<A> part : parts) {
            part.choice
                .runner()
                .convolve(
                    part.samples == null ? signal : part.samples.of(signal),
                    sink.view(g.output(), part.outputs),
                    threads);
          }
        };
    return new Planner.Choice<>(
        runner,
        () ->
            parts.get(0).choice.explanation().get()
                + "\nthat is the first of "
                + parts.size()
                + " phases, in each of which taps and samples are adjacent");
  }

  /** Plans the ordinary convolution for one phase on each axis. */
  private static <A> Part<A> part(Job<A> job, List<Phase> phases, boolean padded) {
    Geometry g = job.geometry();
    int[] places = new int[g.rank()];
    List<Axis> axes = axes(job, phases, places);
    int[] taps = axes.stream().mapToInt(Axis::taps).toArray();
    int[] stride = axes.stream().mapToInt(Axis::stride).toArray();
    int[] output = axes.stream().mapToInt(Axis::outputs).toArray();
    UnaryOperator<Layout> outputs = all -> layout(all, phases, axes, output);
    Lattice lattice = null;
    Geometry geometry;
    if (padded) {
      lattice =
          new Lattice(
              g.signal(),
              g.boundary(),
              phases.stream().mapToLong(Phase::firstSample).toArray(),
              axes.stream().map(Axis::samples).toList());
      geometry =
          new Geometry(
              lattice.shape(),
              taps,
              Arrays.stream(taps).map(m -> m - 1).toArray(),
              stride,
              output,
              Boundary.ZERO);
    } else {
      geometry =
          new Geometry(
              g.signal(),
              taps,
              phases.stream().mapToInt(phase -> (int) phase.sample()).toArray(),
              stride,
              output,
              g.boundary());
    }
    KernelForm<A> kernel =
        job.form()
            .select(
                job.domain().storage(),
                g.kernel(),
                phases.stream().map(Phase::taps).toList(),
                places);
    return new Part<>(Planner.planAdjacent(job.on(geometry, kernel)), lattice, outputs);
  }

  /**
   * Returns the axes of a part, and notes where the taps of each of the job's axes lie among them.
   */
  private static List<Axis> axes(Job<?> job, List<Phase> phases, int[] places) {
    Geometry g = job.geometry();
    List<Axis> axes = new ArrayList<>();
    for (int axis = 0; axis < g.rank(); axis++) {
      Phase phase = phases.get(axis);
      boolean mixed = axis == g.rank() - 1 && job.form() instanceof KernelForm.Channels;
      int samples = mixed ? g.signal()[axis] : phase.samples();
      places[axis] = axes.size();
      axes.add(
          new Axis(
              new Lattice.Axis(axis, samples, phase.spacing()),
              phase.taps().count(),
              phase.count() > 1 ? phase.stride() : 1,
              phase.count(),
              phase.outputStep()));
      if (phase.lanes() > 1) {
        boolean interleaved = Shapes.strides(g.signal())[axis] <= SHORT_PIXEL;
        axes.add(
            interleaved ? axes.size() : places[axis]++,
            new Axis(
                new Lattice.Axis(axis, phase.lanes(), phase.laneSpacing()),
                1,
                1,
                phase.lanes(),
                phase.laneStep()));
      }
    }
    return axes;
  }

  /** Returns where a part's outputs lie among all of the job's. */
  private static Layout layout(Layout all, List<Phase> phases, List<Axis> axes, int[] shape) {
    int offset = all.offset();
    for (int axis = 0; axis < phases.size(); axis++) {
      offset += phases.get(axis).output() * all.strides()[axis];
    }
    return new Layout(
        offset,
        shape,
        axes.stream()
            .mapToInt(axis -> (int) (axis.outputStep * all.strides()[axis.samples.along()]))
            .toArray());
  }
}
