package io.faltung.core.internal;

import io.faltung.core.Boundary;
import java.util.ArrayList;
import java.util.List;

/**
 * Evenly spaced positions of a signal and of what lies beyond its edges, as a box. It is how a
 * dilated kernel sees the signal: on it the taps are adjacent, and no boundary is left.
 *
 * @param signal the signal's shape
 * @param boundary the signal beyond its edges
 * @param first the first position on each of the signal's axes
 * @param axes the box's axes; those along one axis of the signal follow one another, in the
 *     signal's order
 */
public record Lattice(int[] signal, Boundary boundary, long[] first, List<Axis> axes) {

  /**
   * One axis of the box.
   *
   * @param along the signal's axis that it runs along
   * @param length how many positions it has
   * @param spacing how far apart they lie
   */
  public record Axis(int along, int length, long spacing) {}

  /** Returns the samples that a job reads, with no stride or spacing. */
  public static Lattice readBy(Geometry g) {
    int[] patch = g.patch(g.output());
    long[] first = new long[g.rank()];
    List<Axis> axes = new ArrayList<>();
    for (int axis = 0; axis < first.length; axis++) {
      first[axis] = -g.before(axis);
      axes.add(new Axis(axis, patch[axis], 1));
    }
    return new Lattice(g.signal(), g.boundary(), first, axes);
  }

  /** Returns the box's shape. */
  public int[] shape() {
    return axes.stream().mapToInt(Axis::length).toArray();
  }

  /** Returns the box as a signal of its own. */
  public <A> Signal<A> of(Signal<A> samples) {
    return samples.through(
        new Signal.Source<>() {
          @Override
          public <B> Mover<A, B> into(Mover<A, B> mover) {
            return new Reader<>(Lattice.this, samples, mover);
          }
        });
  }

  /**
   * Reads the box in rows of pixels, where a pixel is all the last axes that the box takes whole.
   */
  private static final class Reader<A, B> implements Mover<A, B> {
    private final Lattice lattice;
    private final Signal<A> signal;
    private final Mover<A, B> mover;
    private final Mover<A, B> samples;
    private final int[] signalStrides;
    private final Axis[] outer;
    private final Axis row;
    private final int pixel;

    Reader(Lattice lattice, Signal<A> signal, Mover<A, B> mover) {
      this.lattice = lattice;
      this.signal = signal;
      this.mover = mover;
      samples = signal.into(mover);
      signalStrides = Shapes.strides(lattice.signal);
      List<Axis> axes = lattice.axes;
      int last = axes.size() - 1;
      while (last > 0
          && axes.get(last - 1).along != axes.get(last).along
          && isWhole(axes.get(last))) {
        last--;
      }
      Axis inner = axes.get(last);
      if (last > 0
          && axes.get(last - 1).along == inner.along
          && axes.get(last - 1).spacing == inner.length * inner.spacing) {
        inner = new Axis(inner.along, inner.length * axes.get(--last).length, inner.spacing);
      }
      row = inner;
      outer = axes.subList(0, last).toArray(new Axis[0]);
      pixel = signalStrides[row.along];
    }

    private boolean isWhole(Axis axis) {
      return lattice.first[axis.along] == 0
          && axis.spacing == 1
          && axis.length == lattice.signal[axis.along];
    }

    @Override
    public void move(A source, int from, int step, B target, int to, int count) {
      for (int done = 0, run; done < count; done += run) {
        int element = from + done * step;
        int within = element % pixel;
        int x = element / pixel % row.length;
        int rest = element / pixel / row.length;
        long position = lattice.first[row.along] + x * row.spacing;
        int a = outer.length - 1;
        for (; a >= 0 && outer[a].along == row.along; rest /= outer[a--].length) {
          position += rest % outer[a].length * outer[a].spacing;
        }
        int start = rowStart(rest, a);
        if (step == 1 && within == 0 && count - done >= pixel) {
          int pixels = Math.min((count - done) / pixel, row.length - x);
          moveLine(start, position, row.spacing, pixels, pixel, target, to + done);
          run = pixels * pixel;
        } else {
          int apart = step > 0 && step % pixel == 0 ? step / pixel : 0;
          run = apart == 0 ? 1 : Math.min(count - done, (row.length - 1 - x) / apart + 1);
          moveLine(
              start < 0 ? start : start + within,
              position,
              Math.max(1, apart) * row.spacing,
              run,
              1,
              target,
              to + done);
        }
      }
    }

    /**
     * Returns the number of the sample that starts a row, or −1 if the row lies where there are
     * none.
     */
    private int rowStart(int index, int lastAxis) {
      int start = 0;
      for (int a = lastAxis, rest = index; a >= 0; ) {
        int along = outer[a].along;
        long position = lattice.first[along];
        for (; a >= 0 && outer[a].along == along; rest /= outer[a--].length) {
          position += rest % outer[a].length * outer[a].spacing;
        }
        int source = BoundaryRuns.index(lattice.boundary, position, lattice.signal[along]);
        if (source < 0) {
          return -1;
        }
        start += source * signalStrides[along];
      }
      return start;
    }

    /** Moves {@code size} elements from each of some evenly spaced positions of a row. */
    private void moveLine(
        int start, long first, long spacing, int count, int size, B target, int to) {
      int n = lattice.signal[row.along];
      for (int done = 0, run; done < count; done += run) {
        long position = first + done * spacing;
        int source = start < 0 ? -1 : BoundaryRuns.index(lattice.boundary, position, n);
        int direction = BoundaryRuns.direction(lattice.boundary, position, n);
        long left =
            (BoundaryRuns.length(lattice.boundary, position, n, direction) - 1) / spacing + 1;
        run = (int) Math.min(count - done, left);
        int stride = run == 1 ? size : (int) (direction * spacing * pixel);
        if (source < 0) {
          mover.move(signal.fill(), 0, 0, target, to + done * size, run * size);
        } else if (stride == size) {
          samples.move(
              signal.data(), start + source * pixel, 1, target, to + done * size, run * size);
        } else if (size == 1) {
          samples.move(signal.data(), start + source * pixel, stride, target, to + done, run);
        } else {
          samples.moveRows(
              signal.data(),
              start + source * pixel,
              stride,
              1,
              target,
              to + done * size,
              size,
              run,
              size);
        }
      }
    }
  }
}
