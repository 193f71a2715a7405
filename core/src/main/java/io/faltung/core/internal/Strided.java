package io.faltung.core.internal;

/**
 * Movers for strided views. They split a range of row-major indices into pieces that are evenly
 * spaced in memory.
 */
final class Strided {
  private Strided() {}

  private static int place(Layout box, int element) {
    return box.offset() + Shapes.offset(element, box.shape(), box.strides());
  }

  /** Returns how many whole rows of the box a run covers from its start, within one plane. */
  private static int wholeRows(Layout box, int element, int count) {
    int last = box.shape().length - 1;
    int width = box.shape()[last];
    if (last == 0 || count < 2L * width || element % width != 0) {
      return 0;
    }
    int height = box.shape()[last - 1];
    return Math.min(count / width, height - element / width % height);
  }

  /** Reads a strided view as if its elements followed one another. */
  record Gather<A, B>(Layout box, Mover<A, B> mover) implements Mover<A, B> {
    @Override
    public void move(A source, int from, int step, B target, int to, int count) {
      int[] shape = box.shape();
      int[] strides = box.strides();
      // The run goes along the outermost axis that it takes whole steps on.
      int axis = shape.length - 1;
      int inner = 1;
      while (axis > 0 && step != 0 && step % (inner * shape[axis]) == 0) {
        inner *= shape[axis--];
      }
      int along = step / inner;
      for (int done = 0, run; done < count; done += run) {
        int element = from + done * step;
        int rows = step == 1 ? wholeRows(box, element, count - done) : 0;
        if (rows > 0) {
          run = rows * shape[axis];
          mover.moveRows(
              source,
              place(box, element),
              strides[axis - 1],
              strides[axis],
              target,
              to + done,
              shape[axis],
              rows,
              shape[axis]);
          continue;
        }
        int index = element / inner % shape[axis];
        int left = along == 0 ? count : (along > 0 ? shape[axis] - 1 - index : -index) / along + 1;
        run = Math.min(count - done, left);
        mover.move(source, place(box, element), along * strides[axis], target, to + done, run);
      }
    }

    /** Parts of successive rows of a picture, as a tile reads them, take one call. */
    @Override
    public void moveRows(
        A source,
        int from,
        int sourceStride,
        int step,
        B target,
        int to,
        int targetStride,
        int rows,
        int count) {
      int[] shape = box.shape();
      if (shape.length == 2
          && sourceStride == shape[1]
          && step == 1
          && count <= shape[1] - from % shape[1]) {
        int[] strides = box.strides();
        mover.moveRows(
            source,
            place(box, from),
            strides[0],
            strides[1],
            target,
            to,
            targetStride,
            rows,
            count);
      } else {
        Mover.super.moveRows(
            source, from, sourceStride, step, target, to, targetStride, rows, count);
      }
    }
  }

  /** Writes to a strided view as if its elements followed one another. */
  record Scatter<A, B>(Layout box, Mover<A, B> mover) implements Mover<A, B> {
    @Override
    public void move(A source, int from, int step, B target, int to, int count) {
      int last = box.shape().length - 1;
      int width = box.shape()[last];
      int stride = box.strides()[last];
      for (int done = 0, run; done < count; done += run) {
        int at = from + done * step;
        int place = place(box, to + done);
        int rows = stride == 1 ? wholeRows(box, to + done, count - done) : 0;
        run = rows > 0 ? rows * width : Math.min(count - done, width - (to + done) % width);
        if (rows > 0) {
          mover.moveRows(
              source, at, width * step, step, target, place, box.strides()[last - 1], rows, width);
        } else if (stride == 1) {
          mover.move(source, at, step, target, place, run);
        } else {
          mover.moveRows(source, at, step, 1, target, place, stride, run, 1);
        }
      }
    }
  }
}
