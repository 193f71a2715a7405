package io.faltung.internal.layer;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.KernelForm;
import io.faltung.internal.plan.PreparedJob;
import io.faltung.internal.plan.Spacing;
import io.faltung.simd.internal.Providers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The gradient of a layer's weights, as a mix in which the roles change: each input channel is a
 * picture, and the outputs' gradient is the kernel. It goes in chunks that stay in cache, and that
 * keep each running sum short.
 *
 * @param <A> doubles or floats
 * @param domain sums of products
 * @param taps the kernel's shape, which like the stride, padding and dilation has an entry for each
 *     axis of space
 * @param stride the layer's
 * @param padding the layer's
 * @param dilation the layer's
 * @param groups the layer's
 */
public record WeightGradient<A>(
    Domain<A> domain, int[] taps, int[] stride, int[] padding, int[] dilation, int groups) {
  /** The pixels of a chunk. */
  private static final int CHUNK = 2048;

  /**
   * Returns the gradient, of shape [outputs, inputs / groups, taps…], from grids of shape [batch,
   * space…, channels].
   */
  public Grid<A> of(Grid<A> input, Grid<A> gradient, int threads) {
    RealStorage<A> type = Objects.requireNonNull(domain.reals());
    int inputs = Shapes.width(input.shape()) / groups;
    int outputs = Shapes.width(gradient.shape()) / groups;
    int count = Shapes.size(taps);
    int size = Shapes.size(inputs, count, outputs);
    A sums = type.allocate(Shapes.size(groups, size));
    List<int[][]> chunks = chunks(Shapes.withoutLast(gradient.shape()));
    // Threads work on neighbouring tasks, whose results are then added in order.
    for (long first = 0, tasks = (long) chunks.size() * groups; first < tasks; first += threads) {
      long from = first;
      List<A> parts =
          new ArrayList<>(Collections.nCopies((int) Math.min(threads, tasks - first), sums));
      Workers.share(
          parts.size(),
          threads,
          scratch ->
              i ->
                  parts.set(
                      i,
                      part(
                          type,
                          input,
                          gradient,
                          chunks.get((int) ((from + i) / groups)),
                          (int) ((from + i) % groups),
                          scratch)));
      for (int i = 0; i < parts.size(); i++) {
        int at = (int) ((first + i) % groups) * size;
        Providers.forScanOf(size)
            .sumProduct(type)
            .addScaled(parts.get(i), 0, 1, sums, at, at, size);
      }
    }
    A weights = type.allocate(groups * size);
    int[] shape = {groups, outputs, inputs * count};
    type.moveBox(
        shape,
        sums,
        size - outputs,
        new int[] {size, 1, -outputs},
        weights,
        0,
        Shapes.strides(shape));
    return Grid.of(weights, Shapes.prepend(groups * outputs, Shapes.prepend(inputs, taps)));
  }

  /** Returns the corner and the shape of each chunk of pixels. */
  private static List<int[][]> chunks(int[] pixels) {
    List<int[][]> chunks = new ArrayList<>();
    if (Shapes.volume(pixels) == 0) {
      return chunks;
    }
    int[] counts = new int[pixels.length];
    for (int axis = pixels.length - 1, room = CHUNK; axis >= 0; axis--) {
      counts[axis] = Shapes.ceilDiv(pixels[axis], room);
      room = Math.max(1, room / pixels[axis]);
    }
    int[] index = new int[pixels.length];
    do {
      int[][] box = new int[2][pixels.length];
      Arrays.setAll(box[0], axis -> (int) ((long) pixels[axis] * index[axis] / counts[axis]));
      Arrays.setAll(
          box[1], axis -> (int) (pixels[axis] * (index[axis] + 1L) / counts[axis]) - box[0][axis]);
      chunks.add(box);
    } while (Shapes.advance(index, counts));
    return chunks;
  }

  /**
   * Returns one group's sums over a chunk, of shape [inputs, taps…, outputs], with all but the
   * outputs reversed.
   */
  private A part(
      RealStorage<A> type,
      Grid<A> input,
      Grid<A> gradient,
      int[][] chunk,
      int group,
      Scratch scratch) {
    int[] pixels = chunk[1];
    int inputs = Shapes.width(input.shape()) / groups;
    int outputs = Shapes.width(gradient.shape()) / groups;
    int[] apart = Shapes.prepend(1, stride);
    int[] steps = Shapes.prepend(1, dilation);
    int[] results = Shapes.prepend(1, taps);
    int[] start = new int[pixels.length];
    int[] extent = new int[pixels.length];
    long[] from = new long[pixels.length];
    Arrays.setAll(start, axis -> (pixels[axis] - 1) * apart[axis]);
    Arrays.setAll(extent, axis -> start[axis] + (results[axis] - 1) * steps[axis] + 1);
    Arrays.setAll(
        from, axis -> (long) chunk[0][axis] * apart[axis] - (axis == 0 ? 0 : padding[axis - 1]));
    // No output reaches the boundary. Under ZERO, the planner would take care of a gradient that is
    // not finite.
    Geometry geometry =
        new Geometry(
                Shapes.prepend(inputs, extent),
                Shapes.prepend(1, pixels),
                Shapes.prepend(0, start),
                Shapes.prepend(1, steps),
                Shapes.prepend(inputs, results),
                Boundary.NEAREST)
            .withChannels(1, outputs);
    int[] box = Shapes.append(pixels, outputs);
    int[] strides = Shapes.strides(gradient.shape());
    A kernel = scratch.get(Slot.RIGHT_FACTOR, type, Shapes.size(box));
    type.moveBox(
        box,
        gradient.data(),
        Arrays.stream(Shapes.times(Shapes.append(chunk[0], group * outputs), strides)).sum(),
        strides,
        kernel,
        0,
        Shapes.strides(box));
    Spacing spacing =
        new Spacing(Shapes.append(Shapes.prepend(1, apart), 1), Shapes.ones(geometry.rank()));
    // With vectors full of outputs, weighing the other algorithms would cost more than they could
    // save.
    Job<A> job =
        new Job<>(
            outputs >= Providers.lanes(type.bytes())
                ? domain.keeping(algorithm -> algorithm instanceof PackedLayer)
                : domain,
            geometry,
            spacing,
            new KernelForm.Channels<>(kernel, 1, outputs, false),
            Approach.DIRECT,
            0,
            null);
    A sums = type.allocate(geometry.outputs());
    PreparedJob.of(job, 1)
        .convolve(reversedPlanes(type, input, group * inputs, inputs, from, extent, scratch), sums);
    return sums;
  }

  /**
   * Returns a box of some channels as planes, zero outside the input, with every axis reversed: a
   * convolution with it is a correlation.
   */
  private static <A> A reversedPlanes(
      RealStorage<A> type,
      Grid<A> input,
      int first,
      int channels,
      long[] from,
      int[] extent,
      Scratch scratch) {
    int rank = extent.length;
    int plane = Shapes.size(extent);
    int[] source = Shapes.strides(input.shape());
    int[] target = Shapes.strides(extent);
    // The channels come just before the rows' axis, so that a row of pixels is read while it is in
    // cache.
    int[] shape = Shapes.with(new int[rank + 1], rank - 1, channels);
    int[] sourceStrides = Shapes.with(new int[rank + 1], rank - 1, -1);
    int[] targetStrides = Shapes.with(new int[rank + 1], rank - 1, plane);
    A planes = scratch.get(Slot.LEFT_FACTOR, type, Shapes.size(channels, plane));
    type.clear(planes, 0, channels * plane);
    int at = first + channels - 1;
    int to = 0;
    for (int axis = 0; axis < rank; axis++) {
      long end = Math.min(input.shape()[axis], from[axis] + extent[axis]);
      int place = axis < rank - 1 ? axis : rank;
      shape[place] = (int) Math.max(0, end - Math.max(0, from[axis]));
      sourceStrides[place] = -source[axis];
      targetStrides[place] = target[axis];
      at += (int) (end - 1) * source[axis];
      to += (int) (from[axis] + extent[axis] - end) * target[axis];
    }
    if (Shapes.volume(shape) > 0) {
      type.moveBox(shape, input.data(), at, sourceStrides, planes, to, targetStrides);
    }
    return planes;
  }
}
